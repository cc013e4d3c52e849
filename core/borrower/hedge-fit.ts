/** Where a loan's hedges do not match it, or what its lender requires, over the periods that are still to end. */
import { attempt, InputError } from '../basics/errors';
import { writeNumber, type DecimalMark } from '../basics/numbers';
import { counted } from '../basics/text';
import { toIso, type Day } from '../dates/day';
import { amountInFull } from '../dealing/mid';
import type { MarketDay } from '../indices/indices';
import { capOnLoan, type Loan } from '../lending/loan';
import { SLACK_DAYS, stagesOf } from '../lending/stages';
import { range } from '../math/arrays';
import { inPeriod, type TradeDates } from '../products/terms';
import { tradeDates } from '../trades/dates';
import { indexStrike, payoffGearing } from '../trades/loan-rate';
import { PRODUCTS } from '../trades/products';
import type { Trade } from '../trades/schema';
import { remainingShare } from '../trades/unwinds';
import { loanDates } from './loan-form';

export interface Judging extends MarketDay {
  decimal: DecimalMark;
}

/** One period in which a deal limits the loan's rate. */
interface Cover {
  start: Day;
  end: Day;
  notional: number;
  /** On the index. */
  strike: number;
}

/** Less than a unit of currency is rounding. */
const ROUNDING = 1;

function whyNoCover(loan: Loan, trade: Trade, { indices }: Judging): string | undefined {
  const { strikes, digital, onAverage, contractDates, label } = PRODUCTS[trade.product];
  const currency = indices.currencyOf(loan.terms.index);
  if (indices.currencyOf(trade.index) !== currency) return `It is on ${trade.index}, and the loan is in ${currency}.`;
  if (digital || onAverage || contractDates || !strikes.some((field) => field === 'capStrike' || field === 'fixedRate'))
    return `This ${label.toLowerCase()} does not limit each period’s rate, so it is not counted as cover.`;
  if (trade.side === 'sell') return 'The borrower is its seller, so it does not protect the loan.';
  return undefined;
}

const coverOf = (trade: Trade, { dates, skipped }: TradeDates): Cover[] =>
  range(dates.length - 1)
    .slice(skipped)
    .map((n) => ({
      start: dates[n],
      end: dates[n + 1],
      notional: inPeriod(trade.notional, n) * payoffGearing(trade, n) * remainingShare(trade, dates[n + 1]),
      strike: indexStrike(trade, n, inPeriod(trade.capStrike ?? trade.fixedRate ?? 0, n)),
    }))
    .filter(({ notional }) => notional > 0);

function dealFaults(loan: Loan, dates: Day[], trade: Trade, cover: Cover[], judging: Judging): string[] {
  const { asOf, decimal } = judging;
  const percent = (rate: number): string => writeNumber(Number(rate.toFixed(7)), decimal, 'percent');
  const end = dates[dates.length - 1];
  const faults: string[] = [];
  const toCome = cover.filter((period) => period.end > asOf);
  const inTerm = toCome.filter(({ start }) => start < end - SLACK_DAYS && start >= dates[0]);
  if (trade.index !== loan.terms.index) faults.push(`It is on ${trade.index}, and the loan is on ${loan.terms.index}.`);
  for (const stage of stagesOf(loan, judging)) {
    const within = toCome.filter(({ start, end }) => start < stage.end - SLACK_DAYS && end > stage.start + SLACK_DAYS);
    const highest = Math.max(...within.map(({ strike }) => strike));
    const when = stage.extension > 0 ? ` in extension ${stage.extension}` : '';
    if (stage.allowedStrike !== undefined && highest > stage.allowedStrike + 1e-12)
      faults.push(
        `Its strike on the index, ${percent(highest)}, is above the lender’s ${percent(stage.allowedStrike)}${when}.`,
      );
  }
  if (trade.upperStrike !== undefined) faults.push('It stops protecting above its upper strike.');
  const stray = inTerm.find(
    (period) => !dates.includes(period.start) || (period.end < end && !dates.includes(period.end)),
  );
  if (stray) faults.push(`Its period from ${toIso(stray.start)} to ${toIso(stray.end)} is not one of the loan’s.`);
  const last = toCome.at(-1)?.end;
  if (last !== undefined && last > end + SLACK_DAYS && !loan.extensions?.length)
    faults.push(`It runs to ${toIso(last)}, past the loan’s end on ${toIso(end)}.`);
  return faults;
}

function notionalFaults(loan: Loan, dates: Day[], cover: Cover[], { asOf, indices, decimal }: Judging): string[] {
  const amount = (value: number): string => amountInFull(indices.currencyOf(loan.terms.index), value, decimal);
  const end = dates[dates.length - 1];
  if (end <= asOf) return [`The loan’s term ended on ${toIso(end)}, so there is nothing left to compare.`];
  const hedgedTo = cover.reduce((latest, period) => Math.max(latest, period.end), -Infinity);
  if (hedgedTo <= asOf) return ['No deal limits the loan’s rate from now on.'];
  const endsEarly = hedgedTo < end - SLACK_DAYS;
  const cap = capOnLoan(loan, 0);
  const periods = range(dates.length - 1)
    .map((n) => ({ n, middle: (dates[n] + dates[n + 1]) / 2 }))
    .filter(({ n, middle }) => dates[n + 1] > asOf && (!endsEarly || middle < hedgedTo))
    .map(({ n, middle }) => ({
      start: dates[n],
      owed: inPeriod(cap.notional, n) * payoffGearing(cap, n),
      hedged: cover.reduce((sum, held) => (held.start <= middle && middle < held.end ? sum + held.notional : sum), 0),
    }));
  const gap = (way: string, found: typeof periods): string[] =>
    found
      .slice(0, 1)
      .map(
        ({ start, owed, hedged }) =>
          `The hedged notional is ${way} the balance in ${counted(found.length, 'period')}, first from ${toIso(start)}, with ${amount(hedged)} against ${amount(owed)}.`,
      );
  return [
    ...(endsEarly ? [`The hedges end on ${toIso(hedgedTo)}, and the loan on ${toIso(end)}.`] : []),
    ...gap(
      'below',
      periods.filter(({ owed, hedged }) => hedged < owed - ROUNDING),
    ),
    ...gap(
      'above',
      periods.filter(({ owed, hedged }) => hedged > owed + ROUNDING),
    ),
  ];
}

/** The faults of each deal, given from the borrower's side, and of them all together: two caps may share a balance, or follow one another. */
export function hedgeFit(loan: Loan, trades: Trade[], judging: Judging): { each: string[][]; together: string[] } {
  const { dates } = loanDates(loan, judging.indices);
  const covers: Cover[] = [];
  const each = trades.map((trade) => {
    const schedule = attempt(() => tradeDates(trade, judging));
    if (schedule instanceof InputError) return [`Its periods cannot be worked out: ${schedule.message}.`];
    const idle = whyNoCover(loan, trade, judging);
    if (idle) return [idle];
    const cover = coverOf(trade, schedule);
    covers.push(...cover);
    return dealFaults(loan, dates, trade, cover, judging);
  });
  return { each, together: trades.length > 0 ? notionalFaults(loan, dates, covers, judging) : [] };
}
