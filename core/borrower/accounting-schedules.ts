/** For each hedge of a loan, its value rolled forward and its premium released. */
import { cashIn } from '../basics/currency';
import { attempt, inField, InputError } from '../basics/errors';
import type { DecimalMark } from '../basics/numbers';
import { basisPoints, percent } from '../basics/text';
import { isMaterial } from '../basics/warnings';
import { fromIso, toIso, type Day } from '../dates/day';
import { readTypedRate } from '../formats/text/typed-numbers';
import type { MarketDay } from '../indices/indices';
import {
  periodEnds,
  releaseSchedule,
  rollForward,
  valueHedge,
  type CreditTerms,
  type HedgeValuation,
} from '../lending/accounts';
import { oppositeSide, reversedSideNotes, type LoanHedge } from '../lending/loan-hedge';
import { periodPayouts, sumIfKnown } from '../lending/payouts';
import { premiumRelease } from '../lending/release';
import type { Market } from '../market/market';
import { groupBy, sum } from '../math/arrays';
import { tradeWarnings } from '../pricing/trade-warnings';
import { pinDates } from '../trades/dates';
import { premiumPayments } from '../trades/premium';
import { productOf } from '../trades/products';
import { sideSign, type Trade } from '../trades/schema';
import { columns, scheduleWarnings, trySchedule, type LoanSchedule } from './schedule';

export interface AccountingPolicy {
  months: number;
  yearEnd: number;
  release: 'caplet' | 'straight';
  credit: CreditTerms | undefined;
}

export interface SourcedMarket {
  market: Market;
  source: 'Quote' | 'Mark' | 'Snapshot' | 'Live';
}

/** What is on record about a hedge's past. A look-up of a market that was not stored throws an `InputError`. */
export interface HedgeHistory {
  /** As booked, oldest first. */
  termsByVersion(hedge: LoanHedge): Trade[];
  tradeDateMarket(hedge: LoanHedge): SourcedMarket;
  /** The closing market of a period's last day, with the deal's booked terms then, and its stored MTM if it has one. */
  atClose(hedge: LoanHedge, end: Day): SourcedMarket & { terms: Trade; mtm: number | undefined };
}

interface AccountsContext {
  market: Market;
  history: HedgeHistory;
}

type ScheduleBody = Omit<LoanSchedule, 'title' | 'currency'>;
type ValuationPoint = HedgeValuation & { source: SourcedMarket['source'] | 'Ended'; market?: Market };

const NOT_ADVICE = 'This is a schedule, not accounting advice.';

/** A blank spread asks for no credit adjustment. */
export function readCreditTerms(
  text: { spread: string; recovery: string },
  decimal: DecimalMark | undefined,
): CreditTerms | undefined {
  if (text.spread.trim() === '') return undefined;
  const spread = inField('spread', () => readTypedRate(text.spread, decimal, 'bp'));
  if (spread < 0 || spread > 0.5) throw new InputError('The credit spread must be from 0 to 5,000 bp', 'spread');
  const recovery = inField('recovery', () => readTypedRate(text.recovery, decimal));
  if (recovery < 0 || recovery >= 1) throw new InputError('Recovery must be at least 0 and below 100%', 'recovery');
  return { spread, recovery };
}

function withUnwindsBy({ unwinds = [], ...terms }: Trade, asOf: string): Trade {
  const done = unwinds.filter(({ date }) => date <= asOf);
  return done.length > 0 ? { ...terms, unwinds: done } : terms;
}

/** The deal as that day held it. A stored MTM is used as it is. */
function valueAtClose(history: HedgeHistory, hedge: LoanHedge, end: Day, credit?: CreditTerms): ValuationPoint {
  const { market, source, terms, mtm } = history.atClose(hedge, end);
  const held = withUnwindsBy(terms, market.data.asOf);
  const valued = valueHedge(hedge.reversed ? oppositeSide(held) : held, market, credit);
  if (mtm === undefined || held.unwinds?.length !== terms.unwinds?.length)
    return { ...valued, market, source: source === 'Mark' ? 'Snapshot' : source };
  return { ...valued, value: hedge.reversed ? -mtm : mtm, market, source };
}

/** Before any unwind or restructure. A deal that was imported after its restructure has no earlier terms. */
function asDealt(history: HedgeHistory, hedge: LoanHedge): Trade {
  const { terms, reversed } = hedge;
  const versions = terms.restructures ? history.termsByVersion(hedge) : [];
  const earlier = versions.findLast((version) => !version.restructures);
  const atInception = earlier && {
    ...(reversed ? oppositeSide(earlier) : earlier),
    tradeDate: terms.tradeDate,
    start: terms.start ?? earlier.start,
  };
  return withUnwindsBy(atInception ?? terms, '');
}

/** A deal that a novation created opens on the day of the novation. */
function openingAtNovation(hedge: LoanHedge, market: MarketDay): LoanHedge {
  const { terms } = hedge;
  return terms.novatedFrom
    ? { ...hedge, terms: { ...pinDates(terms, market), tradeDate: terms.novatedFrom.date } }
    : hedge;
}

const premiumOf = (terms: Trade): number => sideSign(terms) * sum(premiumPayments(terms).map(({ amount }) => amount));

/** Values on the trade date, at each period's end and today, and why any is missing. */
function valuations(
  { market: { asOf }, history }: AccountsContext,
  hedge: LoanHedge,
  life: { from: Day; to: Day },
  { months, yearEnd, credit }: AccountingPolicy,
): { points: ValuationPoint[]; gaps: string[] } {
  const points: ValuationPoint[] = [];
  const missing: { date: string; why: string }[] = [];
  const atInception = attempt(() => {
    const found = history.tradeDateMarket(hedge);
    return { ...valueHedge(asDealt(history, hedge), found.market, credit), ...found };
  });
  if (!(atInception instanceof InputError)) points.push(atInception);
  const ends = periodEnds(life.from, life.to, months, yearEnd).map((end) => Math.min(end, asOf));
  for (const date of new Set(ends.filter((end) => end >= life.from))) {
    const point: ValuationPoint | InputError =
      date >= life.to
        ? { date, value: 0, intrinsic: 0, credit: credit ? 0 : null, source: 'Ended' }
        : attempt(() => valueAtClose(history, hedge, date, credit));
    if (point instanceof InputError) missing.push({ date: toIso(date), why: point.message });
    else if (point.date > (points.at(-1)?.date ?? -Infinity)) points.push(point);
  }
  const gaps = [...groupBy(missing, ({ why }) => why)].map(
    ([why, some]) =>
      `No value for ${some.map(({ date }) => date).join(', ')}, as ${why}. A row runs on to the next value.`,
  );
  if (atInception instanceof InputError) gaps.unshift(`It opens at the first stored value, as ${atInception.message}.`);
  return { points, gaps };
}

/** One line for each kind of warning, with the text of the latest value that has it. */
function valuationWarnings(terms: Trade, points: readonly ValuationPoint[]): string[] {
  const dated = points.flatMap(({ date, market }) =>
    (market ? tradeWarnings(terms, market) : []).filter(isMaterial).map((warning) => ({ date, warning })),
  );
  return scheduleWarnings(
    Array.from(
      groupBy(dated, ({ warning }) => warning.code),
      ([code, some]) => {
        const dates = [...new Set(some.map(({ date }) => toIso(date)))];
        return { code, text: `For ${dates.join(', ')}: ${some[some.length - 1].warning.text}` };
      },
    ),
  );
}

function rollForwardSchedule(
  context: AccountsContext,
  hedge: LoanHedge,
  currency: string,
  policy: AccountingPolicy,
): ScheduleBody {
  const { terms } = hedge;
  const { market, history } = context;
  const cash = cashIn(currency);
  const credit = terms.product === 'cap' && terms.side !== 'sell' ? policy.credit : undefined;
  const payouts = periodPayouts(terms, market);
  // The trade date's value is of the deal as dealt, so an unwind on that day comes after it.
  const afterDealing = terms.tradeDate ? fromIso(terms.tradeDate) + 1 : -Infinity;
  const payments = [
    ...payouts.map(({ pay, amount }) => ({ date: pay, amount })),
    ...(terms.unwinds ?? []).map(({ date, fee }) => ({
      date: Math.max(fromIso(date), afterDealing),
      amount: sideSign(terms) * fee,
    })),
    ...(terms.restructures ?? []).map(({ date, premium }) => ({
      date: Math.max(fromIso(date), afterDealing),
      amount: -sideSign(terms) * premium,
    })),
  ];
  const to = Math.max(...payments.map(({ date }) => date));
  const from = terms.tradeDate ? fromIso(terms.tradeDate) : (payouts.at(0)?.start ?? to);
  const { points, gaps } = valuations(context, hedge, { from, to }, { ...policy, credit });
  const rows = rollForward(points, payments, currency);
  const first = points.at(0);
  const opens = first
    ? `On ${toIso(first.date)} it was worth ${cash(first.value)} at mid, of which ${cash(first.intrinsic)} was intrinsic${first.credit === null ? '' : `, before a credit adjustment of ${cash(first.credit)}`}; its premium is ${cash(premiumOf(asDealt(history, hedge)))}. `
    : '';
  const assumed = credit
    ? ` The credit adjustment takes a spread of ${basisPoints(credit.spread)} and a recovery of ${percent(credit.recovery)} at every date.`
    : '';
  const unknown = payouts.filter(
    ({ missingData, pay }) => missingData && rows.some((row) => pay > row.from && pay <= row.to),
  );
  return {
    columns: [
      ...columns('date', 'From', 'To'),
      ...columns('text', 'Source'),
      ...columns('amount', 'Intrinsic opening', 'Intrinsic change', 'Less payouts', 'Intrinsic closing'),
      ...columns('amount', 'Time value opening', 'Time value change', 'Time value closing', 'Value'),
      ...(credit ? columns('amount', 'Credit adjustment', 'Adjusted value') : []),
    ],
    rows: rows.map(({ intrinsic, time, ...row }, n) => [
      toIso(row.from),
      toIso(row.to),
      points[n + 1].source,
      ...[intrinsic.opening, intrinsic.change, intrinsic.payouts, intrinsic.closing],
      ...[time.opening, time.change, time.closing, row.value],
      ...(credit ? [row.credit, sumIfKnown([row.value, row.credit], currency)] : []),
    ]),
    warnings: [
      ...gaps,
      ...unknown.map(({ pay, missingData }) => `The payout of ${toIso(pay)} is not known: ${missingData}.`),
      ...(policy.credit && !credit ? ['The credit adjustment is for a bought cap only.'] : []),
      ...(terms.unwinds ?? []).flatMap(({ date, novatedTo }) =>
        novatedTo ? [`The change over ${date} includes the value that was novated to ${novatedTo}.`] : [],
      ),
      ...reversedSideNotes([hedge]),
      ...valuationWarnings(terms, points),
    ],
    basis: `${opens}Intrinsic value is the payouts at forward rates, discounted. Payouts are those due, with any unwind fee${terms.restructures ? ' and less the net premium of each restructure' : ''}. A live value moves until its day is marked.${assumed} ${NOT_ADVICE}`,
  };
}

function premiumReleaseSchedule(
  { market, history }: AccountsContext,
  hedge: LoanHedge,
  currency: string,
  policy: AccountingPolicy,
): ScheduleBody {
  const terms = asDealt(history, hedge);
  const premium = premiumOf(terms);
  if (premium === 0) throw new InputError(`${hedge.id} has no premium`);
  const periods = periodPayouts(terms, market);
  const term = { start: periods[0].start, end: periods[periods.length - 1].end };
  const atInception = policy.release === 'caplet' ? history.tradeDateMarket(hedge) : undefined;
  const shares = atInception
    ? premiumRelease(terms, atInception.market).map(({ start, end, amount }) => ({
        start: fromIso(start),
        end: fromIso(end),
        amount: sideSign(terms) * amount,
      }))
    : [{ ...term, amount: premium }];
  if (shares.length === 0) throw new InputError(`${hedge.id} had nothing left to pay on its trade date`);
  const bought = terms.tradeDate ? fromIso(terms.tradeDate) : term.start;
  const ends = periodEnds(bought, Math.max(bought, term.end - 1), policy.months, policy.yearEnd);
  const rows = releaseSchedule(
    shares.map((share) => ({ ...share, start: Math.min(Math.max(share.start, bought), share.end - 1) })),
    ends,
    currency,
  );
  const method = atInception
    ? `Each caplet takes the share of the premium that it had of the value on ${atInception.market.data.asOf} (${atInception.source.toLowerCase()}), and releases it evenly over its own days.`
    : 'The premium is released evenly over the days that the hedge covers.';
  return {
    columns: [...columns('date', 'Period to'), ...columns('amount', 'Opening', 'Released', 'Closing')],
    rows: rows.map(({ to, opening, released, closing }) => [toIso(to), opening, released, closing]),
    total: ['Total', '', rows[0].opening, ''],
    warnings: [
      ...(atInception?.source === 'Live'
        ? ['The trade date’s market is not stored yet. Mark the day to fix these shares.']
        : []),
      ...(hedge.terms.unwinds ? ['This is the schedule as dealt. It takes no account of the unwind.'] : []),
      ...(terms.restructures ? [] : (hedge.terms.restructures ?? [])).map(
        ({ date, premium: net }) =>
          `It leaves out the restructure of ${date}, and its net premium of ${cashIn(currency)(sideSign(terms) * net)}.`,
      ),
      ...(atInception ? scheduleWarnings(tradeWarnings(terms, atInception.market)) : []),
    ],
    basis: `${method} ${NOT_ADVICE}`,
  };
}

export function accountingSchedules(
  hedges: readonly LoanHedge[],
  policy: AccountingPolicy,
  context: AccountsContext,
): LoanSchedule[] {
  const { market } = context;
  const { indices } = market;
  const method = policy.release === 'caplet' ? 'by the caplet method' : 'in a straight line';
  return hedges.flatMap((held) => {
    const hedge = openingAtNovation(held, market);
    const currency = indices.currencyOf(hedge.terms.index);
    const name = `${productOf(hedge.terms).wording.label} ${hedge.id}`;
    return [
      trySchedule(`${name}: value rolled forward`, currency, () =>
        rollForwardSchedule(context, hedge, currency, policy),
      ),
      trySchedule(`${name}: premium released ${method}`, currency, () =>
        premiumReleaseSchedule(context, hedge, currency, policy),
      ),
    ];
  });
}
