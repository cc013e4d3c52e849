/** Numbers written as they could be typed back. */

export type DecimalMark = '.' | ',';

export const UNITS = ['percent', 'bp', 'decimal'] as const;

export type Unit = (typeof UNITS)[number];

export const PLACES: Record<Unit, number> = { percent: -2, bp: -4, decimal: 0 };

/** Moves the decimal point in the digits, so that 3.415% is exactly the number written 0.03415. */
export function shiftDecimal(value: number, places: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + places}`);
}

const SUFFIXES: Record<Unit, string> = { percent: '%', bp: 'bp', decimal: '' };

function withPoint(figures: string, point: number, mark: DecimalMark): string {
  if (point <= 0) return `0${mark}${'0'.repeat(-point)}${figures}`;
  return point >= figures.length
    ? figures.padEnd(point, '0')
    : `${figures.slice(0, point)}${mark}${figures.slice(point)}`;
}

/** Writes a number so that the readers above give it back exactly. */
export function writeNumber(value: number, mark: DecimalMark, unit: Unit = 'decimal'): string {
  const [digits, exponent] = Math.abs(value).toExponential().split('e');
  const figures = digits.replace('.', '');
  const point = value === 0 ? 1 : Number(exponent) - PLACES[unit] + 1;
  const text = withPoint(figures, point, mark);
  return `${value < 0 ? '-' : ''}${text}${SUFFIXES[unit]}`;
}

export const writeAmount = (value: number, mark: DecimalMark): string =>
  Math.abs(value) >= 1e6 && value % 1e4 === 0
    ? `${writeNumber(shiftDecimal(value, -6), mark)}m`
    : writeNumber(value, mark);
