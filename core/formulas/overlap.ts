/**
 * How a deal's rates move together under one factor. A rate's exposure gᵢ(t) is 1 until its first fixing and decays
 * linearly to 0 at its last. Two rates' covariance, per unit of each one's vol, is Cᵢⱼ = ∫ gᵢ gⱼ dt from today.
 * Cᵢᵢ is the caplet's own variance time, and no choice of vols can make a variance negative.
 */
import { yearsBetween, type Day } from '../dates/day';
import type { Observation } from '../indices/observation';
import { range } from '../math/arrays';
import { gaussLegendre } from '../math/quadrature';
import type { CapletBatch } from './batch';

/** A rate's first and last fixings, in years from today. */
interface Window {
  first: number;
  last: number;
}

export interface Overlap {
  /** For each row i, Σ Cᵢⱼ xⱼ over the rows before it. */
  earlier(x: readonly number[]): number[];
  /** The same over the rows after it. */
  later(x: readonly number[]): number[];
}

const exposureAt = ({ first, last }: Window, t: number): number => (t <= first ? 1 : (last - t) / (last - first));

/** ∫ g dt, which is Cᵢⱼ for any later rate that has not begun to fix by the time that this one is set. */
function exposureIntegral({ first, last }: Window): number {
  const ahead = Math.max(first, 0);
  return last > ahead ? ahead + (last - ahead) ** 2 / (2 * (last - first)) : Math.max(last, 0);
}

const windowOf = ({ firstFixing, lastFixing }: Observation, today: Day): Window => ({
  first: yearsBetween(today, firstFixing),
  last: yearsBetween(today, lastFixing),
});

/** ∫ g dt for one rate. */
export const exposureTime = (rate: Observation, today: Day): number => exposureIntegral(windowOf(rate, today));

/** ∫ g dt less Cᵢⱼ, where the two fixing windows overlap. */
function shortfall(early: Window, late: Window): number {
  let total = 0;
  gaussLegendre(Math.max(late.first, 0), early.last, [early.first], 100, (t, weight) => {
    total += weight * exposureAt(early, t) * (1 - exposureAt(late, t));
  });
  return total;
}

export function overlapOf(batch: CapletBatch, today: Day): Overlap {
  const windows = range(batch.count).map((row) => windowOf(batch.periodAt(row).rate, today));
  const integrals = windows.map(exposureIntegral);
  const overlapping: { early: number; late: number; correction: number }[] = [];
  windows.forEach((window, early) => {
    for (let late = early + 1; late < windows.length && Math.max(windows[late].first, 0) < window.last; late++)
      overlapping.push({ early, late, correction: shortfall(window, windows[late]) });
  });
  return {
    earlier(x) {
      const sums = x.map(() => 0);
      for (let row = 1; row < x.length; row++) sums[row] = sums[row - 1] + integrals[row - 1] * x[row - 1];
      for (const { early, late, correction } of overlapping) sums[late] -= correction * x[early];
      return sums;
    },
    later(x) {
      const sums = x.map(() => 0);
      let after = 0;
      for (let row = x.length - 1; row >= 0; row--) {
        sums[row] = integrals[row] * after;
        after += x[row];
      }
      for (const { early, late, correction } of overlapping) sums[early] -= correction * x[late];
      return sums;
    },
  };
}
