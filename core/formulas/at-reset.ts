/**
 * Payment at the start of the period (Merrill and Babbel, 1996): E[(1 + τL) × payoff] / (1 + τF), which is the
 * deferred value plus τ × Cov(L, payoff) / (1 + τF). The covariance has a closed form:
 *   normal      s² × delta
 *   lognormal   F × (V(F e^(s²)) − V(F)), with F shifted and V the deferred value
 */
import type { CapletBatch, Formula } from './batch';
import { blackFormula } from './black';
import { withDifferences } from './differences';
import { normalFormula } from './normal';

const variance = (batch: CapletBatch, row: number): number => (batch.vol[row] * batch.rootTime[row]) ** 2;

function addCovariance(batch: CapletBatch, covariance: (row: number) => number): void {
  for (let row = batch.from; row < batch.count; row++) {
    const { tau } = batch.periodAt(row).rate;
    batch.value[row] += (tau * covariance(row)) / (1 + tau * batch.forward[row]);
  }
}

export const normalAtReset: Formula = withDifferences((batch) => {
  normalFormula(batch);
  addCovariance(batch, (row) => variance(batch, row) * batch.delta[row]);
});

export const blackAtReset: Formula = withDifferences((batch) => {
  const forward = batch.forward.slice(0, batch.count);
  batch.forward.set(forward.map((rate, row) => rate + (rate + batch.shift[row]) * Math.expm1(variance(batch, row))));
  blackFormula(batch);
  const valueAtAdjustedForward = batch.value.slice(0, batch.count);
  batch.forward.set(forward);
  blackFormula(batch);
  addCovariance(batch, (row) => (forward[row] + batch.shift[row]) * (valueAtAdjustedForward[row] - batch.value[row]));
});
