/** A model with vol overrides on some caplets. The others keep the model's, and their risk to its surface. */
import { fieldError } from '../../checks/terms';
import type { CapletBatch } from '../../formulas/batch';
import type { DealModel } from '../../models/model';
import { PRODUCTS } from '../../trades/products';
import type { Trade } from '../../trades/schema';

export function withCapletVols(model: DealModel, { product, capletVols = [] }: Trade): DealModel {
  const mismatched = capletVols.find((override) => override.model !== model.volUnit);
  if (mismatched)
    throw fieldError(
      'capletVols',
      `period ${mismatched.period} has a ${mismatched.model} vol, but the deal is priced on ${model.volUnit} vols`,
    );
  const byStrike = PRODUCTS[product].strikes.map((field) => capletVols.filter(({ strike }) => strike === field));
  const overrides = (batch: CapletBatch): { row: number; vol: number }[] =>
    byStrike[batch.strikeColumn]
      .map(({ period, vol }) => ({ row: period - 1 - batch.ordinal, vol }))
      .filter(({ row }) => row >= 0 && row < batch.count);
  let valued: CapletBatch;
  return {
    ...model,
    prepare(batch, today) {
      model.prepare(batch, today);
      for (const { row, vol } of overrides(batch)) batch.vol[row] = vol;
      valued = batch;
    },
    overriddenRows: (batch) => overrides(batch).map(({ row }) => row),
    surfaceLookups() {
      const onSurface = valued.copy();
      onSurface.vega.set(valued.vega.subarray(0, valued.count));
      for (const { row } of overrides(valued)) onSurface.vega[row] = 0;
      return [onSurface];
    },
  };
}
