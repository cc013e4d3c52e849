/** A strip's value with its caplets' vols moved after they have been looked up. */
import type { VolModel } from '../../checks/fields';
import { yearsBetween } from '../../dates/day';
import { CapletBatch } from '../../formulas/batch';
import { range } from '../../math/arrays';
import { productOf } from '../../trades/products';
import type { OwnVol, VolSpread } from '../instrument';
import { firstUnpaid, modelOf, presentValue, type KernelRun, type StripPricer } from './kernel';
import type { Strip } from './resolve';

/** With the vols that do not come from the market moved. */
export function valueWithOwnVolsMoved(pricer: StripPricer, deal: Strip, move: (own: OwnVol) => number): number {
  if (deal.shared) return presentValue(pricer, deal);
  if (firstUnpaid(pricer, deal) === deal.to) return 0;
  const model = modelOf(pricer, deal);
  const followsMarket = model.surface !== undefined || model.calibrated === true;
  if (followsMarket && !model.overriddenRows) return presentValue(pricer, deal, { model });
  const { periods, period } = pricer.columns;
  const years = yearsBetween(pricer.market.asOf, periods[period[deal.to - 1]].end);
  const bump = (batch: CapletBatch): void => {
    const { count, vol, forward, strike, shift, rootTime } = batch;
    const shiftOf = (row: number): number => (model.volUnit === 'black' ? shift[row] : 0);
    for (const row of followsMarket ? (model.overriddenRows?.(batch) ?? []) : range(count))
      vol[row] = move({
        vol: vol[row],
        model: model.volUnit,
        forward: forward[row] + shiftOf(row),
        strike: strike[row] + shiftOf(row),
        rootTime: rootTime[row],
        years,
      });
  };
  return presentValue(pricer, deal, { model, bump });
}

export function volSpreads(
  pricer: StripPricer,
  deal: Strip,
  halfSpreads: Record<VolModel, number>,
  run?: KernelRun,
): VolSpread[] {
  const half = halfSpreads[modelOf(pricer, deal).volUnit];
  const byStrike = (move: number): number[] => {
    const values = [0, 0];
    presentValue(pricer, deal, {
      ...run,
      bump({ count, vol }) {
        for (let row = 0; row < count; row++) vol[row] = Math.max(0, vol[row] + move);
      },
      visit: (batch, leg) => (values[leg.strike] += leg.size * batch.total(batch.value)),
    });
    return values;
  };
  const mid = byStrike(0);
  const down = half === 0 ? mid : byStrike(-half);
  const up = half === 0 ? mid : byStrike(half);
  return mid
    .map((value, n) => ({ value, down: down[n] - value, up: up[n] - value }))
    .slice(0, productOf(deal.terms).strikes.length);
}
