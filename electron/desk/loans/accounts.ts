/** For each hedge of a loan, its value rolled forward and its premium released. */
import { cashIn } from '../../../core/basics/currency';
import { attempt, InputError } from '../../../core/basics/errors';
import { basisPoints, percent } from '../../../core/basics/text';
import { isMaterial } from '../../../core/basics/warnings';
import { columns, scheduleWarnings, trySchedule, type LoanSchedule } from '../../../core/borrower/schedule';
import { fromIso, toIso, type Day } from '../../../core/dates/day';
import type { MarketDay } from '../../../core/indices/indices';
import { tradeWarnings } from '../../../core/instruments/strip/deal-warnings';
import {
  periodEnds,
  releaseSchedule,
  rollForward,
  valueHedge,
  type CreditTerms,
  type HedgeValuation,
} from '../../../core/lending/accounts';
import { periodPayouts, sumIfKnown } from '../../../core/lending/payouts';
import { premiumRelease } from '../../../core/lending/release';
import { groupBy, sum } from '../../../core/math/arrays';
import { pinDates } from '../../../core/trades/dates';
import { premiumPayments } from '../../../core/trades/premium';
import { productOf } from '../../../core/trades/products';
import { sideSign, type Trade } from '../../../core/trades/schema';
import type { Desk } from '../shared/desk';
import { loanOf } from '../shared/loan';
import { loanHedges, oppositeSide, reversedSideNotes, type LoanHedge } from '../shared/loan-hedges';
import { workingMarket } from '../shared/working-market';
import { tradeDateMarket, valueAtClose, withUnwindsBy, type Sourced } from './past-values';

export interface Accounting {
  months: number;
  yearEnd: number;
  release: 'caplet' | 'straight';
  credit: CreditTerms | undefined;
}

type Figures = Omit<LoanSchedule, 'title' | 'currency'>;
type Point = HedgeValuation & { source: Sourced['source'] | 'Ended'; market?: Sourced['market'] };

const NOT_ADVICE = 'This is a schedule, not accounting advice.';

/** Before any unwind or restructure. A deal that was imported after its restructure has no earlier terms. */
function asDealt(desk: Desk, { id, terms, reversed }: LoanHedge): Trade {
  const versions = terms.restructures ? desk.store.deals.versionsOf(id) : [];
  const earlier = versions.findLast((version) => !version.terms.restructures)?.terms;
  const dealt = earlier && {
    ...(reversed ? oppositeSide(earlier) : earlier),
    tradeDate: terms.tradeDate,
    start: terms.start ?? earlier.start,
  };
  return withUnwindsBy(dealt ?? terms, '');
}

/** A deal that a novation created opens on the day of the novation. */
function fromItsNovation(hedge: LoanHedge, market: MarketDay): LoanHedge {
  const { terms } = hedge;
  return terms.novatedFrom
    ? { ...hedge, terms: { ...pinDates(terms, market), tradeDate: terms.novatedFrom.date } }
    : hedge;
}

const premiumOf = (terms: Trade): number => sideSign(terms) * sum(premiumPayments(terms).map(({ amount }) => amount));

/** Values on the trade date, at each period's end and today, and why any is lacking. */
function valuations(
  desk: Desk,
  hedge: LoanHedge,
  life: { from: Day; to: Day },
  { months, yearEnd, credit }: Accounting,
): { points: Point[]; gaps: string[] } {
  const { asOf } = workingMarket(desk);
  const points: Point[] = [];
  const lacking: { date: string; why: string }[] = [];
  const dealt = attempt(() => {
    const found = tradeDateMarket(desk, hedge);
    return { ...valueHedge(asDealt(desk, hedge), found.market, credit), ...found };
  });
  if (!(dealt instanceof InputError)) points.push(dealt);
  const ends = periodEnds(life.from, life.to, months, yearEnd).map((end) => Math.min(end, asOf));
  for (const date of new Set(ends.filter((end) => end >= life.from))) {
    const point: Point | InputError =
      date >= life.to
        ? { date, value: 0, intrinsic: 0, credit: credit ? 0 : null, source: 'Ended' }
        : attempt(() => valueAtClose(desk, hedge, date, credit));
    if (point instanceof InputError) lacking.push({ date: toIso(date), why: point.message });
    else if (point.date > (points.at(-1)?.date ?? -Infinity)) points.push(point);
  }
  const gaps = [...groupBy(lacking, ({ why }) => why)].map(
    ([why, some]) =>
      `No value for ${some.map(({ date }) => date).join(', ')}, as ${why}. A row runs on to the next value.`,
  );
  if (dealt instanceof InputError) gaps.unshift(`It opens at the first stored value, as ${dealt.message}.`);
  return { points, gaps };
}

/** One line for each kind of warning, in the words of the latest value that has it. */
function valuationWarnings(terms: Trade, points: readonly Point[]): string[] {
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

function rolledForward(desk: Desk, hedge: LoanHedge, currency: string, accounting: Accounting): Figures {
  const { terms } = hedge;
  const market = workingMarket(desk);
  const cash = cashIn(currency);
  const credit = terms.product === 'cap' && terms.side !== 'sell' ? accounting.credit : undefined;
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
  const { points, gaps } = valuations(desk, hedge, { from, to }, { ...accounting, credit });
  const rows = rollForward(points, payments, currency);
  const first = points.at(0);
  const opens = first
    ? `On ${toIso(first.date)} it was worth ${cash(first.value)} at mid, of which ${cash(first.intrinsic)} was intrinsic${first.credit === null ? '' : `, before a credit adjustment of ${cash(first.credit)}`}; its premium is ${cash(premiumOf(asDealt(desk, hedge)))}. `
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
      ...(accounting.credit && !credit ? ['The credit adjustment is for a bought cap only.'] : []),
      ...(terms.unwinds ?? []).flatMap(({ date, novatedTo }) =>
        novatedTo ? [`The change over ${date} includes the value that was novated to ${novatedTo}.`] : [],
      ),
      ...reversedSideNotes([hedge]),
      ...valuationWarnings(terms, points),
    ],
    basis: `${opens}Intrinsic value is the payouts at forward rates, discounted. Payouts are those due, with any unwind fee${terms.restructures ? ' and less the net premium of each restructure' : ''}. A live value moves until its day is marked.${assumed} ${NOT_ADVICE}`,
  };
}

function premiumReleased(desk: Desk, hedge: LoanHedge, currency: string, accounting: Accounting): Figures {
  const terms = asDealt(desk, hedge);
  const premium = premiumOf(terms);
  if (premium === 0) throw new InputError(`${hedge.id} has no premium`);
  const periods = periodPayouts(terms, workingMarket(desk));
  const cover = { start: periods[0].start, end: periods[periods.length - 1].end };
  const dealt = accounting.release === 'caplet' ? tradeDateMarket(desk, hedge) : undefined;
  const shares = dealt
    ? premiumRelease(terms, dealt.market).map(({ start, end, amount }) => ({
        start: fromIso(start),
        end: fromIso(end),
        amount: sideSign(terms) * amount,
      }))
    : [{ ...cover, amount: premium }];
  if (shares.length === 0) throw new InputError(`${hedge.id} had nothing left to pay on its trade date`);
  const bought = terms.tradeDate ? fromIso(terms.tradeDate) : cover.start;
  const ends = periodEnds(bought, Math.max(bought, cover.end - 1), accounting.months, accounting.yearEnd);
  const rows = releaseSchedule(
    shares.map((share) => ({ ...share, start: Math.min(Math.max(share.start, bought), share.end - 1) })),
    ends,
    currency,
  );
  const method = dealt
    ? `Each caplet takes the share of the premium that it had of the value on ${dealt.market.data.asOf} (${dealt.source.toLowerCase()}), and releases it evenly over its own days.`
    : 'The premium is released evenly over the days that the hedge covers.';
  return {
    columns: [...columns('date', 'Period to'), ...columns('amount', 'Opening', 'Released', 'Closing')],
    rows: rows.map(({ to, opening, released, closing }) => [toIso(to), opening, released, closing]),
    total: ['Total', '', rows[0].opening, ''],
    warnings: [
      ...(dealt?.source === 'Live'
        ? ['The trade date’s market is not stored yet. Mark the day to fix these shares.']
        : []),
      ...(hedge.terms.unwinds ? ['This is the schedule as dealt. It takes no account of the unwind.'] : []),
      ...(terms.restructures ? [] : (hedge.terms.restructures ?? [])).map(
        ({ date, premium: net }) =>
          `It leaves out the restructure of ${date}, and its net premium of ${cashIn(currency)(sideSign(terms) * net)}.`,
      ),
      ...(dealt ? scheduleWarnings(tradeWarnings(terms, dealt.market)) : []),
    ],
    basis: `${method} ${NOT_ADVICE}`,
  };
}

export function accountSchedules(desk: Desk, id: string, accounting: Accounting): LoanSchedule[] {
  const market = workingMarket(desk);
  const { indices } = market;
  const method = accounting.release === 'caplet' ? 'by the caplet method' : 'in a straight line';
  return loanHedges(desk, loanOf(desk, id)).flatMap((held) => {
    const hedge = fromItsNovation(held, market);
    const currency = indices.currencyOf(hedge.terms.index);
    const name = `${productOf(hedge.terms).label} ${hedge.id}`;
    return [
      trySchedule(`${name}: value rolled forward`, currency, () => rolledForward(desk, hedge, currency, accounting)),
      trySchedule(`${name}: premium released ${method}`, currency, () =>
        premiumReleased(desk, hedge, currency, accounting),
      ),
    ];
  });
}
