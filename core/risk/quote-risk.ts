/** A book's delta to every curve quote and vega to every vol quote, by one pass forwards and one backwards. */
import { InputError } from '../basics/errors';
import type { VolModel } from '../checks/fields';
import type { CapletBatch } from '../formulas/batch';
import { BP } from '../instruments/strip/details';
import {
  eachDeal,
  firstUnpaid,
  modelOf,
  presentValue,
  presentValues,
  pricerFor,
  type Valuation,
} from '../instruments/strip/kernel';
import { ParameterSensitivities } from '../instruments/strip/parameter-risk';
import { withoutLatticeSteps, type ResolvedTrades } from '../instruments/strip/resolve';
import type { Market } from '../market/market';
import type { DealModel } from '../models/model';
import type { Leg } from '../products/legs';
import { addVegas } from '../vols/surface-adjoint';
import { MarketSensitivities } from '../vols/vol-sensitivities';
import { quoteRiskOf, type QuoteRisk } from './quote-sensitivities';

export interface BookRisk extends QuoteRisk {
  /** Each deal's value, or why it has none and so is in no figure here. */
  values: (number | InputError)[];
  /** Per 0.0001 of the vols that deals carry themselves, which no quote moves. */
  ownVega: Record<VolModel, number>;
}

export function bookRisk(
  resolved: ResolvedTrades,
  market: Market,
  progress: (share: number) => void = (): void => undefined,
): BookRisk {
  const smooth = withoutLatticeSteps(resolved);
  if (smooth !== resolved) return { ...bookRisk(smooth, market, progress), values: presentValues(resolved, market) };
  const pricer = pricerFor(resolved, market);
  const sensitivities = new MarketSensitivities(market);
  const inForward = new Float64Array(resolved.periods.length);
  const inLogDiscount = new Float64Array(resolved.periods.length);
  const ownVega = { normal: 0, black: 0 };
  const inParameters = new ParameterSensitivities();
  let model: DealModel;
  let lastSeen = -1;
  let position = 0;

  const inDailyRates = new Map<number, Float64Array>();
  function addDailyDeltas(id: number, weight: number, deltas: Float64Array): void {
    const soFar = inDailyRates.get(id);
    inDailyRates.set(
      id,
      deltas.map((delta, day) => (soFar?.[day] ?? 0) + weight * delta),
    );
  }

  function visit(batch: CapletBatch, _leg: Leg, size: number): void {
    lastSeen = position;
    if (model.surface) {
      if (!model.readings) addVegas(model.surface, batch, size, sensitivities, inForward);
      else for (const reading of model.readings()) addVegas(model.surface, reading, size, sensitivities, inForward);
      if (model.ownRows)
        for (const row of model.ownRows(batch))
          ownVega[model.volUnit] += size * batch.amount[row] * batch.discount[row] * batch.vega[row] * BP;
    } else if (!model.calibrated) ownVega[model.volUnit] += size * batch.total(batch.vega) * BP;
    const { period, amount, discount, delta, value } = batch;
    const discounted = model.undiscounted ? 0 : 1;
    for (let row = 0; row < batch.count; row++) {
      const weight = size * amount[row] * discount[row];
      if (model.dailyDeltas) addDailyDeltas(period[row], weight, model.dailyDeltas(row));
      if (model.onOwnCurve?.(batch, row)) continue;
      inForward[period[row]] += weight * (model.dailyDeltas ? (model.periodDelta?.(row) ?? 0) : delta[row]);
      inLogDiscount[period[row]] += discounted * weight * value[row];
    }
  }

  const run: Valuation = { visit };
  const halfCounted = new Set<number>();
  const values = eachDeal(resolved, (deal, n) => {
    if (n % 4096 === 0) progress(n / resolved.deals.length);
    if (firstUnpaid(pricer, deal) === deal.to) return 0;
    position = n;
    try {
      run.model = model = modelOf(pricer, deal);
      const value = presentValue(pricer, deal, run);
      if (model.parameters) inParameters.addDeal(pricer, deal, model.parameters);
      return value;
    } catch (error) {
      if (lastSeen === n) halfCounted.add(n);
      throw error;
    }
  });
  // A deal that failed on a later leg has left its first one in the sums, so they are made again without it.
  if (halfCounted.size > 0)
    return bookRisk(
      { ...resolved, deals: values.map((value, n) => (value instanceof InputError ? value : resolved.deals[n])) },
      market,
      progress,
    );

  resolved.periods.forEach((period, id) => sensitivities.addPeriod(period, inForward[id], inLogDiscount[id]));
  for (const [id, inRates] of inDailyRates)
    pricer.dailyRates(id).forEach(({ period }, day) => sensitivities.addRate(period.rate, inRates[day]));
  inParameters.passOn(sensitivities);
  return { ...quoteRiskOf(sensitivities, market), values, ownVega };
}
