/** Two quotes that pin nearly the same date leave a few days' forward to make up all that they disagree by. */
import type { CurveInstrument } from './instruments';

/** Ends are near within this many days, and within this share of the longer instrument's term. */
const NEAR_DAYS = 21;
const NEAR_SHARE = 0.1;
/** The curve is bent if the forward between two near ends lies this far outside the forwards either side. */
const BEND = 0.001;
/** No quote is known more closely than this, so a pair that so small a move would bend is never met. */
const QUOTE_PRECISION = 5e-6;

export const termOf = ({ start, end }: CurveInstrument): number => end - start;

/** How many times over a move in the longer quote shows in the forward between two neighbours; 0 unless they are near. */
function leverage(earlier: CurveInstrument, later: CurveInstrument): number {
  const gap = later.end - earlier.node;
  if (gap <= 0) return Infinity;
  const term = Math.max(termOf(earlier), termOf(later));
  const near = later.end - earlier.end <= Math.min(NEAR_DAYS, NEAR_SHARE * term);
  return near && later.start < earlier.end ? term / gap : 0;
}

/** How far forward `n` lies above both of its neighbours, or (negative) below both; 0 if it is between them. */
export function excess(forwards: readonly number[], n: number): number {
  const beside = [forwards[n - 1], forwards[n + 1]].filter(Number.isFinite);
  if (beside.length === 0) return 0;
  return Math.max(0, forwards[n] - Math.max(...beside)) + Math.min(0, forwards[n] - Math.min(...beside));
}

/** The flat forward up to each node after the first, continuously compounded. */
export const nodeForwards = (days: Int32Array, logDiscount: (node: number) => number): number[] =>
  Array.from(days.subarray(1), (day, n) => ((logDiscount(n) - logDiscount(n + 1)) * 365) / (day - days[n]));

/**
 * The first instrument, of those in order of node, that cannot be met along with the one before it; −1 if none.
 * Without `forwards`, one up to each instrument's node, it goes by their dates alone.
 */
export const firstClash = (sorted: readonly CurveInstrument[], forwards?: readonly number[]): number =>
  sorted.findIndex((later, n) => {
    const times = n === 0 ? 0 : leverage(sorted[n - 1], later);
    return times > 0 && times * QUOTE_PRECISION + (forwards ? Math.abs(excess(forwards, n)) : 0) > BEND;
  });

/** The nodes, counted from the market's date, of instruments that end near the one before. */
export const closeNodes = (sorted: readonly CurveInstrument[]): number[] =>
  sorted.flatMap((later, n) => (n > 0 && leverage(sorted[n - 1], later) > 0 ? [n + 1] : []));
