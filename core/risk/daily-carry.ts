/**
 * Daily carry: the change in value over one calendar day, with what is paid on that day, if rates set at their forwards and
 * the vol quotes stand. Unlike theta, it includes the roll down the vol surface. Like the value, it omits premiums.
 */
import { attempt, InputError } from '../basics/errors';
import type { CapletBatch } from '../formulas/batch';
import type { Observation } from '../indices/observation';
import type { Period } from '../indices/period';
import { cashFlowsIn } from '../instruments/strip/cash-flows';
import {
  eachDeal,
  firstUnpaid,
  modelOf,
  presentValue,
  presentValues,
  pricerFor,
  type Pricer,
} from '../instruments/strip/kernel';
import { valueWith } from '../instruments/strip/parameter-risk';
import type { ResolvedTrade, ResolvedTrades } from '../instruments/strip/resolve';
import type { Market } from '../market/market';
import { nextDay } from '../market/next-day';
import { sum } from '../math/arrays';
import type { ParameterValues } from '../models/model';
import { productOf } from '../trades/products';
import { isStepped } from '../vols/stripper';
import { fillVols, type Surface } from '../vols/surface';

type Values = (number | InputError)[];

const backdatedRate = (rate: Observation): Observation => ({
  ...rate,
  fixingDate: rate.fixingDate - 1,
  firstFixing: rate.firstFixing - 1,
  lastFixing: rate.lastFixing - 1,
  from: rate.from - 1,
  to: rate.to - 1,
  daily: rate.daily?.map(({ date, next, days }) => ({ date: date - 1, next: next - 1, days })) ?? null,
});

const backdatedPeriod = ({ start, end, pay, accrual, rate }: Period): Period => ({
  start: start - 1,
  end: end - 1,
  pay: pay - 1,
  accrual,
  rate: backdatedRate(rate),
});

/** The next day's forwards, discount factors and variances, with every date a day earlier to suit the backdated `market`. */
function backdatedPricer(pricer: Pricer, market: Market): Pricer {
  const earlier = (days: Int32Array): Int32Array => days.map((day) => day - 1);
  return {
    ...pricer,
    market,
    resolved: { ...pricer.resolved, periods: pricer.resolved.periods.map(backdatedPeriod) },
    pay: earlier(pricer.pay),
    fixing: earlier(pricer.fixing),
    volDay: earlier(pricer.volDay),
    // The kernel tells one projection from another by its forwards' identity.
    forward: pricer.forward.slice(),
    dailyRates: (id) => pricer.dailyRates(id).map((day) => ({ ...day, period: backdatedPeriod(day.period) })),
    usualModels: new Map(),
  };
}

/**
 * A stepped surface rises between two neighbouring caplets, and for a day or two each quarter a deal has two of its own on
 * that slope, or none. So its roll-down is the mean over this many days.
 */
const ROLL_DAYS = 14;

/** Replaces the day's roll that the batch's vols have taken with that mean. */
function averageRoll(batch: CapletBatch, surface: Surface, ownRows: number[]): void {
  const { count, vol, volDay } = batch;
  const asRead = vol.slice(0, count);
  const volsAfter = (days: number): Float64Array => {
    fillVols(
      surface,
      batch,
      0,
      volDay.slice(0, count).map((day) => day + 1 - days),
    );
    return vol.slice(0, count);
  };
  const [before, next, later] = [0, 1, ROLL_DAYS].map(volsAfter);
  for (let row = 0; row < count; row++) {
    const change = before[row] + (later[row] - before[row]) / ROLL_DAYS - next[row];
    vol[row] = ownRows.includes(row) ? asRead[row] : Math.max(0, asRead[row] + change);
  }
}

/** The deal's value on the next day; or, for a model with a curve of its own, that day's parameters. */
function backdatedValue(pricer: Pricer, deal: ResolvedTrade): number | ParameterValues {
  if (firstUnpaid(pricer, deal) === deal.to) return 0;
  const model = modelOf(pricer, deal);
  const { surface, parameters } = model;
  if (model.onOwnCurve && parameters) return parameters.values;
  if (!surface || surface.smooth || !isStepped(surface.data) || productOf(deal.terms).linear)
    return presentValue(pricer, deal, { model });
  return presentValue(pricer, deal, {
    model,
    tweak: (batch) => averageRoll(batch, surface, model.ownRows?.(batch) ?? []),
  });
}

/** A model with a curve of its own projects the rates itself, so it needs their true dates. It takes the backdated fit. */
function nextValues(dated: Pricer, backdated: Pricer): Values {
  const found = eachDeal(dated.resolved, (deal) => backdatedValue(backdated, deal));
  return eachDeal(dated.resolved, (deal, n) => {
    const outcome = found[n];
    if (outcome instanceof InputError) throw outcome;
    return typeof outcome === 'number' ? outcome : valueWith(dated, deal, outcome);
  });
}

/** Each deal's carry, or why it has none. `values` are the deals' today. */
export function dailyCarries(
  resolved: ResolvedTrades,
  market: Market,
  values = presentValues(resolved, market),
): Values {
  const { dated, backdated } = nextDay(market);
  const pricer = pricerFor(resolved, dated);
  const next = nextValues(pricer, backdatedPricer(pricer, backdated));
  const flowsOf = cashFlowsIn(resolved, dated);
  function paid(deal: ResolvedTrade): number {
    const last = firstUnpaid(pricer, deal) - 1;
    if (last < deal.from || pricer.pay[resolved.period[last]] !== dated.asOf) return 0;
    const flows = flowsOf(deal, { projected: 1 }).filter(({ kind, date }) => kind === 'period' && date === dated.asOf);
    if (flows.some(({ amount }) => amount === null))
      throw new InputError(`the market has no ${deal.terms.index} rate for the payment of ${dated.data.asOf}`);
    return sum(flows.map(({ amount }) => amount ?? 0));
  }
  return values.map((value, n) => {
    const deal = resolved.deals[n];
    const after = next[n];
    if (value instanceof InputError) return value;
    if (deal instanceof InputError) return deal;
    return after instanceof InputError ? after : attempt(() => after + paid(deal) - value);
  });
}

/** The total over the deals that have a value today; null if any of them has none on the next day. */
export function carryOf(resolved: ResolvedTrades, market: Market, values: Values): number | null {
  const carries = dailyCarries(resolved, market, values).filter((_, n) => typeof values[n] === 'number');
  return carries.every((carry) => typeof carry === 'number') ? sum(carries) : null;
}
