/** Coming fixings near a strike, where a small move in the rate turns the delta on or off. */
import type { InputError } from '../basics/errors';
import { unfixedShare } from '../curves/rates';
import { toIso, type Day } from '../dates/day';
import type { CapletBatch } from '../formulas/batch';
import type { IndexName } from '../indices/indices';
import { BP } from '../instruments/strip/details';
import { eachDeal, loadPeriods, pricerFor } from '../instruments/strip/kernel';
import type { ResolvedTrades } from '../instruments/strip/resolve';
import type { Market } from '../market/market';
import { range, sum } from '../math/arrays';
import { PRODUCTS } from '../trades/products';

export interface StrikeRisk {
  date: string;
  /** The last of a run of daily fixings that begins on `date`. */
  through?: string;
  index: IndexName;
  strike: number;
  forward: number;
  /** How the payment's delta per basis point changes as the rate rises through the strike. Negative where options are sold. */
  deltaJump: number;
  /** How digitals' payments change there. */
  cashJump: number;
  /** Their places among the resolved trades. */
  deals: number[];
}

/** A fixing, or a run of daily ones, with the notional × accrual that it sets. */
interface Setting {
  first: Day;
  last: Day;
  forward: number;
  amount: number;
}

/** The days of one period that are still to fix by `horizon`, and are within `reach` of the strike. */
function daysNear(batch: CapletBatch, row: number, horizon: Day, strike: number, reach: number): Setting | undefined {
  const near = batch
    .dailyRates(batch.period[row])
    .filter(({ period, rate, open }) => open && period.rate.fixingDate <= horizon && Math.abs(rate - strike) <= reach);
  if (near.length === 0) return undefined;
  const accrual = sum(near.map(({ period }) => period.accrual));
  return {
    first: near[0].period.rate.fixingDate,
    last: near[near.length - 1].period.rate.fixingDate,
    forward: sum(near.map(({ period, rate }) => period.accrual * rate)) / accrual,
    amount: (batch.amount[row] * accrual) / batch.periodAt(row).rate.tau,
  };
}

/**
 * Netted by fixing date, index and strike, for fixings within `days` whose forward is within `reach` of the strike.
 * Where the strike is on each day's rate, a period's days make one row. `faults` says, by deal, why any is left out.
 */
export function strikeRisk(
  resolved: ResolvedTrades,
  market: Market,
  days: number,
  reach: number,
): { rows: StrikeRisk[]; faults: (InputError | void)[] } {
  const pricer = pricerFor(resolved, market);
  const horizon = market.asOf + days;
  const found = new Map<string, StrikeRisk>();
  const faults = eachDeal(resolved, (deal, position) => {
    const { index, product, optionOn } = deal.terms;
    const { linear, onAverage } = PRODUCTS[product];
    if (linear) return;
    const eachDay = optionOn === 'each-day';
    const batch = loadPeriods(pricer, deal);
    function settingNear(row: number, strike: number): Setting | undefined {
      if (eachDay) return daysNear(batch, row, horizon, strike, reach);
      const rows = onAverage ? range(batch.count) : [];
      const amount = onAverage ? sum(rows.map((n) => batch.amount[n])) : batch.amount[row];
      const forward = onAverage
        ? sum(rows.map((n) => batch.amount[n] * batch.forward[n])) / amount
        : batch.forward[row];
      if (Math.abs(forward - strike) > reach) return undefined;
      return { first: batch.fixingAt(row), last: batch.fixingAt(row), forward, amount };
    }
    for (let row = onAverage ? Math.max(batch.count - 1, 0) : 0; row < batch.count; row++) {
      const { rate } = batch.periodAt(row);
      if ((eachDay ? rate.firstFixing : batch.fixingAt(row)) > horizon) break;
      if (unfixedShare(rate, market) === 0) continue;
      for (const { strike: which, size, offset } of deal.legs) {
        const strike = resolved.strikes[which][deal.to - batch.count + row];
        const setting = settingNear(row, strike);
        if (!setting) continue;
        const { first, last, forward, amount } = setting;
        const key = `${first} ${last} ${index} ${strike} ${forward.toFixed(5)}`;
        const entry = found.get(key) ?? {
          date: toIso(first),
          ...(last > first && { through: toIso(last) }),
          index,
          strike,
          forward,
          deltaJump: 0,
          cashJump: 0,
          deals: [],
        };
        found.set(key, entry);
        const held = deal.sign * size * amount;
        if (offset) entry.cashJump -= held * offset;
        else entry.deltaJump += held * BP;
        if (entry.deals.at(-1) !== position) entry.deals.push(position);
      }
    }
  });
  return { rows: [...found.values()].sort((a, b) => a.date.localeCompare(b.date) || a.strike - b.strike), faults };
}
