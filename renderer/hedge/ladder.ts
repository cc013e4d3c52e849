import { categoryAxis, type Axis, type Series } from '../shared/axes';
import type { Exposure } from './types';

const TENOR_BUCKETS = [0.25, 0.5, 1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 50];
const nameOf = (years: number): string => (years < 1 ? `${12 * years}M` : `${years}Y`);

/** Quotes' deltas as bars, bucketed to the nearest standard tenor and summed over curves. */
export function ladderChart<T extends { years: number }>(
  nodes: T[],
  measures: Record<string, (node: T) => number>,
): { x: Axis; series: Series[] } {
  const nearest = ({ years }: T): number =>
    TENOR_BUCKETS.reduce((best, term) => (Math.abs(term - years) < Math.abs(best - years) ? term : best));
  const last = Math.max(
    5,
    ...nodes.filter((node) => Object.values(measures).some((of) => Math.abs(of(node)) >= 0.5)).map(nearest),
  );
  const terms = TENOR_BUCKETS.filter((term) => term <= last);
  const series = Object.entries(measures).map(([label, of], n, { length }): Series => ({
    label,
    style: 'bars',
    colour: n < length - 1 ? 5 : 0,
    points: terms.map((term, index) => [
      index,
      nodes.filter((node) => nearest(node) === term).reduce((total, node) => total + of(node), 0),
    ]),
  }));
  return { x: categoryAxis('Term of the quote', terms.map(nameOf)), series };
}

type Position = Pick<Exposure, 'hedges' | 'totals'>;

/** Without hedges, gross figures only repeat the net ones. */
export const showsGross = ({ hedges, totals }: Position): boolean => hedges > 0 && totals.gross !== null;

export const riskChart = (position: Position & Pick<Exposure, 'ladder'>): { x: Axis; series: Series[] } =>
  ladderChart(position.ladder, {
    ...(showsGross(position) && { Gross: ({ gross }) => gross }),
    [position.hedges > 0 ? 'Net of hedges' : 'DV01']: ({ net }: Exposure['ladder'][number]) => net,
  });
