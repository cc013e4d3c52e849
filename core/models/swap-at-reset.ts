/**
 * A swap paid at reset is worth F − K + τ Var(L) / (1 + τF), and the variance is the rate's own, whatever K is. So on a
 * surface its caplets and floorlets are struck at the forward, and F − K is added to the caplets.
 */
import type { Day } from '../dates/day';
import type { CapletBatch } from '../formulas/batch';
import type { DealModel } from './model';

const STRIKE_STEP = 1e-7;

export function swapAtResetModel(onSurface: DealModel): DealModel {
  let moneyness = new Float64Array(0);
  let skew = new Float64Array(0);
  function volsAt(batch: CapletBatch, today: Day, offset: number): Float64Array {
    for (let row = 0; row < batch.count; row++) batch.strike[row] = batch.forward[row] + offset;
    onSurface.prepare(batch, today);
    return batch.vol.slice(0, batch.count);
  }
  return {
    ...onSurface,
    prepare(batch, today) {
      moneyness = batch.forward.slice(0, batch.count).map((forward, row) => forward - batch.strike[row]);
      const above = volsAt(batch, today, STRIKE_STEP);
      const below = volsAt(batch, today, -STRIKE_STEP);
      skew = volsAt(batch, today, 0).map((_, row) => (above[row] - below[row]) / (2 * STRIKE_STEP));
    },
    formula(batch) {
      onSurface.formula(batch);
      for (let row = batch.from; row < batch.count; row++) {
        if (batch.omega > 0) batch.value[row] += moneyness[row];
        // The vol is read at the forward, so it moves along the smile with it.
        batch.delta[row] += batch.vega[row] * skew[row];
      }
    },
  };
}
