/** Number formatting that round-trips through the parsers. */

export type DecimalMark = '.' | ',';

export const UNITS = ['percent', 'bp', 'decimal'] as const;

export type Unit = (typeof UNITS)[number];

export const PLACES: Record<Unit, number> = { percent: -2, bp: -4, decimal: 0 };

/** Moves the decimal point in the digits, so that 3.415% is exactly the number written 0.03415. */
export function shiftDecimal(value: number, places: number): number {
  const [mantissa, exponent] = value.toExponential().split('e');
  return Number(`${mantissa}e${Number(exponent) + places}`);
}

const SUFFIXES: Record<Unit, string> = { percent: '%', bp: 'bp', decimal: '' };

function withPoint(digits: string, point: number, mark: DecimalMark): string {
  if (point <= 0) return `0${mark}${'0'.repeat(-point)}${digits}`;
  return point >= digits.length ? digits.padEnd(point, '0') : `${digits.slice(0, point)}${mark}${digits.slice(point)}`;
}

/** Writes a number so that parsing it gives the same double. */
export function writeNumber(value: number, mark: DecimalMark, unit: Unit = 'decimal'): string {
  const [mantissa, exponent] = Math.abs(value).toExponential().split('e');
  const digits = mantissa.replace('.', '');
  const point = value === 0 ? 1 : Number(exponent) - PLACES[unit] + 1;
  const text = withPoint(digits, point, mark);
  return `${value < 0 ? '-' : ''}${text}${SUFFIXES[unit]}`;
}

export const writeAmount = (value: number, mark: DecimalMark): string =>
  Math.abs(value) >= 1e6 && value % 1e4 === 0
    ? `${writeNumber(shiftDecimal(value, -6), mark)}m`
    : writeNumber(value, mark);
