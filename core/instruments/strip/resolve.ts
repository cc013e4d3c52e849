/** Trades resolved once into dated caplets, held as columns. Nothing here depends on a quote. */
import { attempt, InputError } from '../../basics/errors';
import type { Day } from '../../dates/day';
import type { Indices, MarketDay } from '../../indices/indices';
import { periodOf, spanKey, type Period } from '../../indices/period';
import { range } from '../../math/arrays';
import type { Leg } from '../../products/legs';
import type { PeriodMaker } from '../../products/strip-pricing';
import { inPeriod, paidOnSetting, type TradeDates } from '../../products/terms';
import { bookDates } from '../../trades/book-dates';
import { hasConvexity } from '../../trades/convexity';
import { checkLists, tradeDates } from '../../trades/dates';
import { gearingIn, indexStrike, isStruckAllIn, payoffGearing } from '../../trades/loan-rate';
import { MODELS } from '../../trades/models';
import { legsOf, productOf, stripPricingOf } from '../../trades/products';
import { hasOwnVols, sideSign, type Trade } from '../../trades/schema';
import { precedesNovation, remainingShare } from '../../trades/unwinds';
import { withLoanTerms } from './loan-periods';

export interface ResolvedTrade {
  terms: Trade;
  /** Its covered periods are caplets `from` up to `to`. */
  from: number;
  to: number;
  /** How many scheduled periods come before the first covered one. */
  skipped: number;
  sign: number;
  legs: readonly Leg[];
  /** Whether it is on a simple average, or waits for a later period's payment. */
  convex: boolean;
  /** For an option on the surface, paid after each period: its index and any convexity, which settle its model. */
  usualIndex: string | undefined;
}

export interface ResolvedTrades {
  /** In the order given; a trade that could not be resolved leaves its reason. */
  deals: (ResolvedTrade | InputError)[];
  /** Each distinct period once, so that its forward and discount factor are computed once. */
  periods: Period[];
  /** Per caplet: its place in `periods`, its notional × accrual × gearing, and its one or two strikes on the index. */
  period: Int32Array;
  amount: Float64Array;
  strikes: [Float64Array, Float64Array];
  indices: Indices;
}

/** Everything besides its two dates that shapes a period. */
const CONVENTIONS = [
  'calendars',
  'dayCount',
  'payment',
  'paymentLag',
  'fixingLag',
  'fixingAt',
  'averaging',
  'lookback',
  'lockout',
  'observationShift',
] as const;

function conventionsKey(trade: Trade): string {
  let key = trade.index;
  for (const term of CONVENTIONS) if (trade[term] !== undefined) key += `|${term} ${String(trade[term])}`;
  return key;
}

type PerPeriod = number | readonly number[];

function strikesAsDealt(trade: Trade, schedule: TradeDates): [PerPeriod, PerPeriod] {
  const product = productOf(trade);
  const fixedLeg = product.fixedLeg?.(trade, schedule);
  if (fixedLeg) return [fixedLeg.strikes, fixedLeg.perUnit];
  const second = product.strikes.at(1);
  return [trade[product.strikes[0]] ?? 0, (second && trade[second]) ?? 0];
}

function strikesOf(trade: Trade, schedule: TradeDates): [PerPeriod, PerPeriod] {
  const dealt = strikesAsDealt(trade, schedule);
  if (!isStruckAllIn(trade)) return dealt;
  const periods = range(schedule.dates.length - 1);
  const onIndex = (strike: PerPeriod): number[] => periods.map((n) => indexStrike(trade, n, inPeriod(strike, n)));
  const [first, second] = dealt;
  if (!productOf(trade).fixedLeg) return [onIndex(first), onIndex(second)];
  return [onIndex(first), periods.map((n) => inPeriod(second, n) / gearingIn(trade, n))];
}

const gearedNotional = (trade: Trade, { dates }: TradeDates): PerPeriod =>
  trade.gearing === undefined
    ? trade.notional
    : range(dates.length - 1).map((n) => inPeriod(trade.notional, n) * payoffGearing(trade, n));

/** A caplet's notional × accrual, without its gearing: what a rate a year is paid on. */
export const loanAmount = (resolved: ResolvedTrades, deal: ResolvedTrade, caplet: number): number =>
  resolved.amount[caplet] / payoffGearing(deal.terms, deal.skipped + caplet - deal.from);

function periodMaker(trade: Trade, schedule: TradeDates): PeriodMaker {
  const key = conventionsKey(trade);
  const own = stripPricingOf(trade).periods?.(trade, schedule);
  if (own) return { key: `${key}|${own.key}`, make: own.make };
  return { key, make: (start, end) => periodOf(schedule.index, start, end, trade, schedule.calendar) };
}

function dealOf(terms: Trade, from: number, to: number, skipped: number, indices: Indices): ResolvedTrade {
  const product = stripPricingOf(terms);
  const legs = legsOf(terms);
  const ownModel = hasOwnVols(terms) || product.model !== undefined || product.onSurface !== undefined;
  const usual = !ownModel && !paidOnSetting(terms) && terms.optionOn !== 'each-day' && legs[0].omega !== 0;
  const convex = hasConvexity(terms, indices);
  const key = convex ? `${terms.index} convex` : terms.index;
  return { terms, from, to, skipped, sign: sideSign(terms), legs, convex, usualIndex: usual ? key : undefined };
}

const emptyColumns = (room: number, indices: Indices): ResolvedTrades => ({
  indices,
  deals: [],
  periods: [],
  period: new Int32Array(room),
  amount: new Float64Array(room),
  strikes: [new Float64Array(room), new Float64Array(room)],
});

function makeRoom(resolved: ResolvedTrades, needed: number): void {
  if (needed <= resolved.period.length) return;
  const size = Math.max(needed, 2 * resolved.period.length);
  const grown = <T extends Int32Array | Float64Array>(column: T, larger: T): T => {
    larger.set(column);
    return larger;
  };
  resolved.period = grown(resolved.period, new Int32Array(size));
  resolved.amount = grown(resolved.amount, new Float64Array(size));
  resolved.strikes = [
    grown(resolved.strikes[0], new Float64Array(size)),
    grown(resolved.strikes[1], new Float64Array(size)),
  ];
}

/** A deal's strike in each of its covered periods. */
function fillColumn(column: Float64Array, from: number, to: number, term: PerPeriod, skipped: number): void {
  if (typeof term === 'number') column.fill(term, from, to);
  else for (let caplet = from; caplet < to; caplet++) column[caplet] = term[skipped + caplet - from];
}

/** The schedule's own, and those that were paid before the deal was novated to its counterparty. */
function periodsSkipped(terms: Trade, { dates, skipped }: TradeDates, { make }: PeriodMaker): number {
  if (!terms.novatedFrom) return skipped;
  let n: number = skipped;
  while (n < dates.length - 1 && precedesNovation(terms, make(dates[n], dates[n + 1]).pay)) n++;
  return n;
}

function resolveOn(
  trades: readonly (Trade | InputError)[],
  indices: Indices,
  datesOf: (trade: Trade) => TradeDates,
): ResolvedTrades {
  const resolved = emptyColumns(24 * trades.length, indices);
  const known = new Map<string, Map<number, number>>();
  const accruals: number[] = [];
  let used = 0;

  /** Lists the deal's periods from caplet `used` on, as far as any of it is left, and gives where they end. */
  function addPeriods(
    terms: Trade,
    dates: readonly Day[],
    skipped: number,
    { key, make }: PeriodMaker,
    notional: PerPeriod,
  ): number {
    const { periods, period, amount } = resolved;
    let alike = known.get(key);
    if (!alike) known.set(key, (alike = new Map<number, number>()));
    let caplet = used;
    for (let n = skipped; n < dates.length - 1; n++, caplet++) {
      const span = spanKey(dates[n], dates[n + 1]);
      let id = alike.get(span);
      if (id === undefined) {
        alike.set(span, (id = periods.push(make(dates[n], dates[n + 1])) - 1));
        accruals.push(periods[id].accrual);
      }
      period[caplet] = id;
      const left = terms.unwinds ? remainingShare(terms, periods[id].pay) : 1;
      if (left === 0) break;
      amount[caplet] = left * inPeriod(notional, n) * accruals[id];
    }
    return caplet;
  }

  function add(terms: Trade): ResolvedTrade {
    const schedule = datesOf(terms);
    const { dates } = schedule;
    const strikes = strikesOf(terms, schedule);
    const notional = gearedNotional(terms, schedule);
    const plain = periodMaker(terms, schedule);
    const maker = terms.paymentFrequency || terms.stubRate ? withLoanTerms(plain, terms, schedule, indices) : plain;
    const skipped = periodsSkipped(terms, schedule, maker);
    const from = used;
    makeRoom(resolved, used + dates.length);
    used = addPeriods(terms, dates, skipped, maker, notional);
    fillColumn(resolved.strikes[0], from, used, strikes[0], skipped);
    fillColumn(resolved.strikes[1], from, used, strikes[1], skipped);
    return dealOf(terms, from, used, skipped, indices);
  }

  for (const trade of trades) resolved.deals.push(trade instanceof InputError ? trade : attempt(() => add(trade)));
  return resolved;
}

/** The market's date matters only to a trade with neither a start nor a trade date. */
export const resolveTrades = (trades: readonly (Trade | InputError)[], market: MarketDay): ResolvedTrades =>
  resolveOn(trades, market.indices, bookDates(market));

/** One trade, resolved by itself. */
export interface ResolvedAlone {
  resolved: ResolvedTrades;
  deal: ResolvedTrade;
  schedule: TradeDates;
}

export function resolveOne(trade: Trade, market: MarketDay): ResolvedAlone {
  const schedule = tradeDates(trade, market);
  const resolved = resolveOn([trade], market.indices, () => schedule);
  const [deal] = resolved.deals;
  if (deal instanceof InputError) throw deal;
  return { resolved, deal, schedule };
}

/** The same periods and amounts under `terms` that differ only in their strikes, model or premium. */
export function restated({ resolved, deal, schedule }: ResolvedAlone, terms: Trade): ResolvedAlone {
  checkLists(terms, schedule.dates.length - 1);
  const { to, skipped } = deal;
  const strikes: ResolvedTrades['strikes'] = [new Float64Array(to), new Float64Array(to)];
  strikesOf(terms, schedule).forEach((strike, n) => fillColumn(strikes[n], 0, to, strike, skipped));
  const next = dealOf(terms, 0, to, skipped, resolved.indices);
  return { resolved: { ...resolved, deals: [next], strikes }, deal: next, schedule };
}

/** The periods that these deals have. A subset of the trades keeps the whole list of periods, so some may be unused. */
export function periodsInUse(resolved: ResolvedTrades): Period[] {
  const used = new Uint8Array(resolved.periods.length);
  for (const deal of resolved.deals) {
    if (!(deal instanceof InputError))
      for (let caplet = deal.from; caplet < deal.to; caplet++) used[resolved.period[caplet]] = 1;
  }
  return resolved.periods.filter((_, id) => used[id]);
}

/** The deal's last payment date; −Infinity for one that was unwound before its first. */
export const lastPayment = (resolved: ResolvedTrades, deal: ResolvedTrade): Day =>
  deal.to > deal.from ? resolved.periods[resolved.period[deal.to - 1]].pay : -Infinity;

/** Some of the resolved deals with only their own periods, for work that values them in many markets. */
export function compacted(resolved: ResolvedTrades, deals: readonly (ResolvedTrade | InputError)[]): ResolvedTrades {
  const count = deals.reduce((total, deal) => total + (deal instanceof InputError ? 0 : deal.to - deal.from), 0);
  const part = emptyColumns(count, resolved.indices);
  const renumbered = new Int32Array(resolved.periods.length).fill(-1);
  let used = 0;
  part.deals = deals.map((deal) => {
    if (deal instanceof InputError) return deal;
    const from = used;
    for (let caplet = deal.from; caplet < deal.to; caplet++, used++) {
      const id = resolved.period[caplet];
      if (renumbered[id] < 0) renumbered[id] = part.periods.push(resolved.periods[id]) - 1;
      part.period[used] = renumbered[id];
      part.amount[used] = resolved.amount[caplet];
      part.strikes[0][used] = resolved.strikes[0][caplet];
      part.strikes[1][used] = resolved.strikes[1][caplet];
    }
    return { ...deal, from, to: used };
  });
  return part;
}

/** The trades with each lattice at its limit of many steps, for Greeks found by repricing. Unchanged if none has one. */
export function withoutLatticeSteps(resolved: ResolvedTrades): ResolvedTrades {
  const deals = resolved.deals.map((deal) => {
    if (deal instanceof InputError || !deal.terms.pricing) return deal;
    const { pricing } = deal.terms;
    const limit = MODELS[pricing.model].limit?.(pricing) ?? pricing;
    return limit === pricing ? deal : { ...deal, terms: { ...deal.terms, pricing: limit } };
  });
  return deals.some((deal, n) => deal !== resolved.deals[n]) ? { ...resolved, deals } : resolved;
}
