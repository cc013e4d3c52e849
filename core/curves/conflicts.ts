/** Two quotes with nearly the same maturity put their whole disagreement into a forward of a few days. */
import type { CurveInstrument } from './instruments';

/** Ends are near within this many days, and within this share of the longer instrument's term. */
const NEAR_DAYS = 21;
const NEAR_SHARE = 0.1;
/** There is a spike if the forward between two near ends lies this far outside the forwards either side. */
const MAX_SPIKE = 0.001;
/** No quote is known more closely than this, so a pair that would spike on so small a move always conflicts. */
const QUOTE_PRECISION = 5e-6;

export const termOf = ({ start, end }: CurveInstrument): number => end - start;

/** The sensitivity of the forward between two neighbours to the longer quote; 0 unless they are near. */
function leverage(earlier: CurveInstrument, later: CurveInstrument): number {
  const gap = later.end - earlier.node;
  if (gap <= 0) return Infinity;
  const term = Math.max(termOf(earlier), termOf(later));
  const near = later.end - earlier.end <= Math.min(NEAR_DAYS, NEAR_SHARE * term);
  return near && later.start < earlier.end ? term / gap : 0;
}

/** How far forward `n` lies above both of its neighbours, or (negative) below both; 0 if it is between them. */
export function excess(forwards: readonly number[], n: number): number {
  const neighbours = [forwards[n - 1], forwards[n + 1]].filter(Number.isFinite);
  if (neighbours.length === 0) return 0;
  return Math.max(0, forwards[n] - Math.max(...neighbours)) + Math.min(0, forwards[n] - Math.min(...neighbours));
}

/** The flat forward up to each node after the first, continuously compounded. */
export const nodeForwards = (days: Int32Array, logDiscount: (node: number) => number): number[] =>
  Array.from(days.subarray(1), (day, n) => ((logDiscount(n) - logDiscount(n + 1)) * 365) / (day - days[n]));

/**
 * The first instrument, of those in order of node, that conflicts with the one before it; −1 if none.
 * Without `forwards`, one up to each instrument's node, it goes by their dates alone.
 */
export const firstConflict = (sorted: readonly CurveInstrument[], forwards?: readonly number[]): number =>
  sorted.findIndex((later, n) => {
    const amplification = n === 0 ? 0 : leverage(sorted[n - 1], later);
    return (
      amplification > 0 && amplification * QUOTE_PRECISION + (forwards ? Math.abs(excess(forwards, n)) : 0) > MAX_SPIKE
    );
  });

/** The nodes, counted from the market's date, of instruments that end near the one before. */
export const closeNodes = (sorted: readonly CurveInstrument[]): number[] =>
  sorted.flatMap((later, n) => (n > 0 && leverage(sorted[n - 1], later) > 0 ? [n + 1] : []));
