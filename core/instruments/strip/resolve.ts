/** Strips resolved once into dated caplets, held as columns. Nothing here depends on a quote. */
import type { Day } from '../../dates/day';
import type { Indices, MarketDay } from '../../indices/indices';
import { periodOf, spanKey, type Period } from '../../indices/period';
import { range } from '../../math/arrays';
import type { Leg } from '../../products/legs';
import type { PeriodMaker } from '../../products/strip-pricing';
import { inPeriod, paidOnSetting, type TradeDates } from '../../products/terms';
import { hasConvexity } from '../../trades/convexity';
import { checkLists, tradeDates } from '../../trades/dates';
import { gearingIn, indexStrike, isStruckAllIn, payoffGearing } from '../../trades/loan-rate';
import { legsOf, productOf, stripPricingOf } from '../../trades/products';
import { hasOwnVols, sideSign, type Trade } from '../../trades/schema';
import { precedesNovation, remainingShare } from '../../trades/unwinds';
import { withLoanTerms } from './loan-periods';
import { sharedModelKey, type SharedModelKey } from './shared-model';

export interface Strip {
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
  /** Set for an option on the surface that is paid after each period: deals with one key share one model. */
  shared: SharedModelKey | undefined;
}

export interface StripColumns {
  /** Each distinct period once, so that its forward and discount factor are computed once. */
  periods: Period[];
  /** Per caplet: its index in `periods`, its notional × accrual × gearing, and its one or two strikes on the index. */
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

function contractualStrikes(trade: Trade, schedule: TradeDates): [PerPeriod, PerPeriod] {
  const product = productOf(trade);
  const fixedLeg = product.fixedLeg?.(trade, schedule);
  if (fixedLeg) return [fixedLeg.strikes, fixedLeg.perUnit];
  const second = product.strikes.at(1);
  return [trade[product.strikes[0]] ?? 0, (second && trade[second]) ?? 0];
}

function strikesOf(trade: Trade, schedule: TradeDates): [PerPeriod, PerPeriod] {
  const contractual = contractualStrikes(trade, schedule);
  if (!isStruckAllIn(trade)) return contractual;
  const periods = range(schedule.dates.length - 1);
  const onIndex = (strike: PerPeriod): number[] => periods.map((n) => indexStrike(trade, n, inPeriod(strike, n)));
  const [first, second] = contractual;
  if (!productOf(trade).fixedLeg) return [onIndex(first), onIndex(second)];
  return [onIndex(first), periods.map((n) => inPeriod(second, n) / gearingIn(trade, n))];
}

/** Whether every period has the same notional and the same strikes on the index. */
export function isLevel({ terms }: Strip): boolean {
  const { strikes, fixedLeg } = productOf(terms);
  const isScaled = terms.gearing !== undefined || terms.unwinds !== undefined || terms.strikeOn === 'all-in';
  return (
    !fixedLeg &&
    !isScaled &&
    typeof terms.notional === 'number' &&
    strikes.every((field) => typeof terms[field] === 'number')
  );
}

const gearedNotional = (trade: Trade, { dates }: TradeDates): PerPeriod =>
  trade.gearing === undefined
    ? trade.notional
    : range(dates.length - 1).map((n) => inPeriod(trade.notional, n) * payoffGearing(trade, n));

/** A caplet's notional × accrual, without its gearing. */
export const loanAmount = (columns: StripColumns, deal: Strip, caplet: number): number =>
  columns.amount[caplet] / payoffGearing(deal.terms, deal.skipped + caplet - deal.from);

function periodMaker(trade: Trade, schedule: TradeDates): PeriodMaker {
  const key = conventionsKey(trade);
  const own = stripPricingOf(trade).periods?.(trade, schedule);
  if (own) return { key: `${key}|${own.key}`, make: own.make };
  return { key, make: (start, end) => periodOf(schedule.index, start, end, trade, schedule.calendar) };
}

export function stripOf(terms: Trade, from: number, to: number, skipped: number, indices: Indices): Strip {
  const { model, onSurface } = stripPricingOf(terms);
  const legs = legsOf(terms);
  const hasOwnModel = hasOwnVols(terms) || model !== undefined || onSurface !== undefined;
  const isPlainOption = !paidOnSetting(terms) && terms.optionOn !== 'each-day' && legs[0].omega !== 0;
  const convex = hasConvexity(terms, indices);
  const shared = isPlainOption && !hasOwnModel ? sharedModelKey(terms, convex) : undefined;
  return { terms, from, to, skipped, sign: sideSign(terms), legs, convex, shared };
}

const emptyColumns = (capacity: number, indices: Indices): StripColumns => ({
  indices,
  periods: [],
  period: new Int32Array(capacity),
  amount: new Float64Array(capacity),
  strikes: [new Float64Array(capacity), new Float64Array(capacity)],
});

function ensureCapacity(columns: StripColumns, needed: number): void {
  if (needed <= columns.period.length) return;
  const size = Math.max(needed, 2 * columns.period.length);
  const grown = <T extends Int32Array | Float64Array>(column: T, larger: T): T => {
    larger.set(column);
    return larger;
  };
  columns.period = grown(columns.period, new Int32Array(size));
  columns.amount = grown(columns.amount, new Float64Array(size));
  columns.strikes = [
    grown(columns.strikes[0], new Float64Array(size)),
    grown(columns.strikes[1], new Float64Array(size)),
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

/** Resolves strips one after another into one set of columns, with initial capacity for `count` of them. */
export function stripResolver(
  count: number,
  indices: Indices,
): { columns: StripColumns; add: (terms: Trade, schedule: TradeDates) => Strip } {
  const columns = emptyColumns(24 * count, indices);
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
    const { periods, period, amount } = columns;
    let idBySpan = known.get(key);
    if (!idBySpan) known.set(key, (idBySpan = new Map<number, number>()));
    let caplet = used;
    for (let n = skipped; n < dates.length - 1; n++, caplet++) {
      const span = spanKey(dates[n], dates[n + 1]);
      let id = idBySpan.get(span);
      if (id === undefined) {
        idBySpan.set(span, (id = periods.push(make(dates[n], dates[n + 1])) - 1));
        accruals.push(periods[id].accrual);
      }
      period[caplet] = id;
      const outstandingShare = terms.unwinds ? remainingShare(terms, periods[id].pay) : 1;
      if (outstandingShare === 0) break;
      amount[caplet] = outstandingShare * inPeriod(notional, n) * accruals[id];
    }
    return caplet;
  }

  function add(terms: Trade, schedule: TradeDates): Strip {
    const { dates } = schedule;
    const strikes = strikesOf(terms, schedule);
    const notional = gearedNotional(terms, schedule);
    const plain = periodMaker(terms, schedule);
    const maker = terms.paymentFrequency || terms.stubRate ? withLoanTerms(plain, terms, schedule, indices) : plain;
    const skipped = periodsSkipped(terms, schedule, maker);
    const from = used;
    ensureCapacity(columns, used + dates.length);
    used = addPeriods(terms, dates, skipped, maker, notional);
    fillColumn(columns.strikes[0], from, used, strikes[0], skipped);
    fillColumn(columns.strikes[1], from, used, strikes[1], skipped);
    return stripOf(terms, from, used, skipped, indices);
  }

  return { columns, add };
}

/** The strike columns of a strip that has its columns to itself, under `terms`. */
export function strikeColumns({ to, skipped }: Strip, terms: Trade, schedule: TradeDates): StripColumns['strikes'] {
  checkLists(terms, schedule.dates.length - 1);
  const strikes: StripColumns['strikes'] = [new Float64Array(to), new Float64Array(to)];
  strikesOf(terms, schedule).forEach((strike, n) => fillColumn(strikes[n], 0, to, strike, skipped));
  return strikes;
}

/** Some of the strips with only their own periods. */
export function compactColumns(
  columns: StripColumns,
  strips: readonly Strip[],
): { columns: StripColumns; strips: Strip[] } {
  const count = strips.reduce((total, { from, to }) => total + to - from, 0);
  const part = emptyColumns(count, columns.indices);
  const renumbered = new Int32Array(columns.periods.length).fill(-1);
  let used = 0;
  const moved = strips.map((strip) => {
    const from = used;
    for (let caplet = strip.from; caplet < strip.to; caplet++, used++) {
      const id = columns.period[caplet];
      if (renumbered[id] < 0) renumbered[id] = part.periods.push(columns.periods[id]) - 1;
      part.period[used] = renumbered[id];
      part.amount[used] = columns.amount[caplet];
      part.strikes[0][used] = columns.strikes[0][caplet];
      part.strikes[1][used] = columns.strikes[1][caplet];
    }
    return { ...strip, from, to: used };
  });
  return { columns: part, strips: moved };
}

/** One trade, with columns to itself. */
export function resolveAlone(terms: Trade, day: MarketDay): { columns: StripColumns; strip: Strip } {
  const { columns, add } = stripResolver(1, day.indices);
  return { columns, strip: add(terms, tradeDates(terms, day)) };
}
