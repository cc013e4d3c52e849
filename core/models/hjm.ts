/**
 * One-factor HJM, after Carverhill (1990): 1 + τL is lognormal, so a caplet is Margrabe's option to exchange two bonds.
 * That is Black's formula with a shift of 1 / τ, and the variance from gaussian-factor.ts. Its two terms are the hedge.
 * A simple average of daily rates has the δ of compounding.ts in place of τ, and so is nearly normal.
 */
import type { Day } from '../dates/day';
import { verifyLognormal } from '../formulas/black';
import { compoundingStep } from '../formulas/compounding';
import { rateVariance, type Factor } from '../formulas/gaussian-factor';
import type { Observation } from '../indices/observation';
import type { DealModel } from './model';
import { fillTypedVols, formulaOf, LINEAR_MODEL } from './quoted';

export function hjmModel(factor: Factor, atReset: boolean): DealModel {
  // Legs and calibration targets share their periods, and an overnight rate's variance is an integral.
  const rootTimeCache = new Map<Day, { rate: Observation; today: Day; rootTime: number }>();
  return {
    volUnit: 'normal',
    factor,
    prepare(batch, today) {
      for (let row = 0; row < batch.count; row++) {
        const { rate } = batch.periodAt(row);
        batch.vol[row] = factor.vol;
        const step = compoundingStep(rate);
        batch.shift[row] = 1 / step;
        let found = rootTimeCache.get(rate.from);
        if (found?.today !== today || found.rate.to !== rate.to || found.rate.lastFixing !== rate.lastFixing)
          rootTimeCache.set(
            rate.from,
            (found = { rate, today, rootTime: Math.sqrt(rateVariance(factor, rate, today)) }),
          );
        batch.rootTime[row] = found.rootTime * (step / rate.tau);
      }
    },
    verify: verifyLognormal,
    formula: formulaOf('black', atReset),
    hedge({ amount, forward, shift, value, delta, rootTime }, row) {
      // Paid at reset, value is counted in the bond that matures at the period's start; deferred, in the other.
      const growth = 1 + forward[row] / shift[row];
      const deltaFace = rootTime[row] > 0 ? amount[row] * delta[row] * shift[row] : 0;
      const valueFace = amount[row] * value[row];
      return atReset
        ? { startBond: valueFace + deltaFace * growth, endBond: -deltaFace * growth ** 2 }
        : { startBond: deltaFace, endBond: valueFace - deltaFace * growth };
    },
  };
}

/** A forward, with the factor's vol for a convexity to read. */
export const forwardOnFactor = (factor: Factor): DealModel => ({
  ...LINEAR_MODEL,
  factor,
  prepare: (batch) => fillTypedVols(batch, factor.vol, 0),
});
