/** How a simple average of daily rates differs from the compounded rate. */
import type { VolModel } from '../checks/fields';
import type { Observation } from '../indices/observation';
import type { CapletBatch } from './batch';

const dailySteps = new WeakMap<Observation, number>();

/**
 * The accrual δ over which a rate is simple interest: τ for a term or compounded rate, and the mean length of its
 * fixings, weighted by length, for a simple average. With X the integral of the short rate, the rate is (e^(Xδ/τ) − 1) / δ.
 */
export function compoundingStep(rate: Observation): number {
  if (!rate.simple || !rate.daily) return rate.tau;
  let step = dailySteps.get(rate);
  if (step === undefined) {
    step = rate.daily.reduce((total, { days }) => total + (days / rate.index.basis) ** 2, 0) / rate.tau;
    dailySteps.set(rate, step);
  }
  return step;
}

export interface VolScale {
  volScale: number;
  /** The sensitivity of its logarithm to the forward. */
  dLogScaleDForward: number;
}

/**
 * A row's vol as a share of the compounded rate's, which surfaces quote: e^(−(τ − δ) × rate), midway between forward and
 * strike. A lognormal vol is also a share of the compounded rate's forward, which is the higher.
 */
export function averageVolScale(
  batch: CapletBatch,
  row: number,
  model: VolModel,
  step = compoundingStep(batch.periodAt(row).rate),
): VolScale {
  const extra = batch.periodAt(row).rate.tau - step;
  const forward = batch.forward[row];
  const volScale = Math.exp((-extra * (forward + batch.strike[row])) / 2);
  const level = forward + batch.shift[row];
  if (model === 'normal' || !(level > 0)) return { volScale, dLogScaleDForward: -extra / 2 };
  const compounded = level + (extra * forward * forward) / 2;
  return {
    volScale: volScale * Math.sqrt(compounded / level),
    dLogScaleDForward: (-extra + (1 + extra * forward) / compounded - 1 / level) / 2,
  };
}
