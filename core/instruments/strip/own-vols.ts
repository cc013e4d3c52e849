import type { InputError } from '../../basics/errors';
import type { VolModel } from '../../checks/fields';
import { yearsBetween } from '../../dates/day';
import type { CapletBatch } from '../../formulas/batch';
import { eachDeal, firstUnpaid, modelOf, presentValue, type Pricer } from './kernel';

/** Each deal's value with the vols that do not come from the market moved too. `years` is the deal's remaining term. */
export function valuesWithOwnVolsMoved(
  pricer: Pricer,
  move: (vol: number, unit: VolModel, years: number, batch: CapletBatch, row: number) => number,
): (number | InputError)[] {
  const { resolved, market } = pricer;
  return eachDeal(resolved, (deal) => {
    if (deal.usualIndex) return presentValue(pricer, deal);
    if (firstUnpaid(pricer, deal) === deal.to) return 0;
    const model = modelOf(pricer, deal);
    if (!model.ownRows && (model.surface || model.calibrated)) return presentValue(pricer, deal, { model });
    const years = yearsBetween(market.asOf, resolved.periods[resolved.period[deal.to - 1]].end);
    const tweak = (batch: CapletBatch): void => {
      const { count, vol } = batch;
      if (model.surface || model.calibrated)
        for (const row of model.ownRows?.(batch) ?? []) vol[row] = move(vol[row], model.volUnit, years, batch, row);
      else for (let row = 0; row < count; row++) vol[row] = move(vol[row], model.volUnit, years, batch, row);
    };
    return presentValue(pricer, deal, { model, tweak });
  });
}
