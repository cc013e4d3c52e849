import { compact, date, dayAndMonth, month, formatEditable } from '../locale/format';

export interface Axis {
  label: string;
  /** `step` is the distance between ticks. */
  tick(value: number, step?: number): string;
  /** In a tooltip, where there is room for more digits. */
  exact?(value: number): string;
  /** Category labels at 0, 1, 2 and so on, in place of a scale. */
  categories?: string[];
  fromZero?: boolean;
}

export interface Series {
  label: string;
  points: [number, number | null][];
  style?: 'line' | 'dashed' | 'steps' | 'bars' | 'dots';
  /** One of the theme's six; by default, its index in the list. */
  colour?: number;
}

const YEAR = 365.25 * 86_400_000;
const rounded = (value: number): number => Number(value.toPrecision(6));

/** Dates are plotted as years, so that ticks fall on round ones. */
export const dateToX = (iso: string): number => 1970 + Date.parse(iso) / YEAR;

const xToDate = (year: number): string => new Date((year - 1970) * YEAR + 1000).toISOString().slice(0, 10);

export const dateAxis = (label: string): Axis => ({
  label,
  tick(year, step = 1) {
    if (step < 1 / 12) return dayAndMonth(xToDate(year));
    return Number.isInteger(year) ? String(year) : month((year - 1970) * YEAR + 86_400_000);
  },
  exact: (year) => date(xToDate(year)),
});

export const rateAxis = (label: string): Axis => ({ label, tick: (rate) => `${formatEditable(rounded(rate), 100)}%` });
export const bpAxis = (label: string): Axis => ({
  label: `${label}, bp`,
  tick: (rate) => formatEditable(rounded(rate), 1e4),
});
export const volAxis = (model: string): Axis => (model === 'normal' ? bpAxis('Normal vol') : rateAxis('Black vol'));
export const cashAxis = (label: string): Axis => ({ label, tick: compact, fromZero: true });
export const numberAxis = (label: string): Axis => ({ label, tick: (value) => formatEditable(rounded(value)) });
export const categoryAxis = (label: string, categories: string[]): Axis => ({
  label,
  categories,
  tick: (n) => categories[n] ?? '',
});
