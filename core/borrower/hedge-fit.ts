/** Where a loan's hedges do not match it, or what its lender requires, over the periods that are still to end. */
import { attempt, InputError } from '../basics/errors';
import { writeNumber, type DecimalMark } from '../basics/numbers';
import { counted } from '../basics/text';
import { toIso, type Day } from '../dates/day';
import { formatWholeAmount } from '../dealing/mid';
import type { MarketDay } from '../indices/indices';
import { capOnLoan, loanDates, type Loan } from '../lending/loan';
import { DATE_TOLERANCE_DAYS, loanStages } from '../lending/stages';
import { range } from '../math/arrays';
import { inPeriod, type TradeDates } from '../products/terms';
import { tradeDates } from '../trades/dates';
import { indexStrike, payoffGearing } from '../trades/loan-rate';
import { isStripProduct, PRODUCTS } from '../trades/products';
import type { Trade } from '../trades/schema';
import { remainingShare } from '../trades/unwinds';

export interface FitContext extends MarketDay {
  decimal: DecimalMark;
}

/** One period in which a deal limits the loan's rate. */
interface HedgedPeriod {
  start: Day;
  end: Day;
  notional: number;
  /** On the index. */
  strike: number;
}

/** Less than a unit of currency is rounding. */
const NOTIONAL_TOLERANCE = 1;

function whyNotAHedge(loan: Loan, trade: Trade, { indices }: FitContext): string | undefined {
  const { strikes, digital, onAverage, contractDates } = PRODUCTS[trade.product];
  const { label } = PRODUCTS[trade.product].wording;
  const currency = indices.currencyOf(loan.terms.index);
  if (indices.currencyOf(trade.index) !== currency) return `It is on ${trade.index}, and the loan is in ${currency}.`;
  const paysEachPeriod = isStripProduct(trade.product) && !onAverage && !contractDates;
  if (!paysEachPeriod || digital || !strikes.some((field) => field === 'capStrike' || field === 'fixedRate'))
    return `This ${label.toLowerCase()} does not limit each period’s rate, so it is not counted as cover.`;
  if (trade.side === 'sell') return 'The borrower is its seller, so it does not protect the loan.';
  return undefined;
}

const hedgedPeriods = (trade: Trade, { dates, skipped }: TradeDates): HedgedPeriod[] =>
  range(dates.length - 1)
    .slice(skipped)
    .map((n) => ({
      start: dates[n],
      end: dates[n + 1],
      notional: inPeriod(trade.notional, n) * payoffGearing(trade, n) * remainingShare(trade, dates[n + 1]),
      strike: indexStrike(trade, n, inPeriod(trade.capStrike ?? trade.fixedRate ?? 0, n)),
    }))
    .filter(({ notional }) => notional > 0);

function dealMismatches(
  loan: Loan,
  dates: Day[],
  trade: Trade,
  protection: HedgedPeriod[],
  context: FitContext,
): string[] {
  const { asOf, decimal } = context;
  const percent = (rate: number): string => writeNumber(Number(rate.toFixed(7)), decimal, 'percent');
  const end = dates[dates.length - 1];
  const mismatches: string[] = [];
  const unexpired = protection.filter((period) => period.end > asOf);
  const inTerm = unexpired.filter(({ start }) => start < end - DATE_TOLERANCE_DAYS && start >= dates[0]);
  if (trade.index !== loan.terms.index)
    mismatches.push(`It is on ${trade.index}, and the loan is on ${loan.terms.index}.`);
  for (const stage of loanStages(loan, context)) {
    const within = unexpired.filter(
      ({ start, end }) => start < stage.end - DATE_TOLERANCE_DAYS && end > stage.start + DATE_TOLERANCE_DAYS,
    );
    const highest = Math.max(...within.map(({ strike }) => strike));
    const when = stage.extension > 0 ? ` in extension ${stage.extension}` : '';
    if (stage.allowedStrike !== undefined && highest > stage.allowedStrike + 1e-12)
      mismatches.push(
        `Its strike on the index, ${percent(highest)}, is above the lender’s ${percent(stage.allowedStrike)}${when}.`,
      );
  }
  if (trade.upperStrike !== undefined) mismatches.push('It stops protecting above its upper strike.');
  const misaligned = inTerm.find(
    (period) => !dates.includes(period.start) || (period.end < end && !dates.includes(period.end)),
  );
  if (misaligned)
    mismatches.push(`Its period from ${toIso(misaligned.start)} to ${toIso(misaligned.end)} is not one of the loan’s.`);
  const last = unexpired.at(-1)?.end;
  if (last !== undefined && last > end + DATE_TOLERANCE_DAYS && !loan.extensions?.length)
    mismatches.push(`It runs to ${toIso(last)}, past the loan’s end on ${toIso(end)}.`);
  return mismatches;
}

function notionalMismatches(
  loan: Loan,
  dates: Day[],
  protection: HedgedPeriod[],
  { asOf, indices, decimal }: FitContext,
): string[] {
  const amount = (value: number): string => formatWholeAmount(indices.currencyOf(loan.terms.index), value, decimal);
  const end = dates[dates.length - 1];
  if (end <= asOf) return [`The loan’s term ended on ${toIso(end)}, so there is nothing left to compare.`];
  const hedgedTo = protection.reduce((latest, period) => Math.max(latest, period.end), -Infinity);
  if (hedgedTo <= asOf) return ['No deal limits the loan’s rate from now on.'];
  const endsEarly = hedgedTo < end - DATE_TOLERANCE_DAYS;
  const cap = capOnLoan(loan, 0);
  const periods = range(dates.length - 1)
    .map((n) => ({ n, middle: (dates[n] + dates[n + 1]) / 2 }))
    .filter(({ n, middle }) => dates[n + 1] > asOf && (!endsEarly || middle < hedgedTo))
    .map(({ n, middle }) => ({
      start: dates[n],
      owed: inPeriod(cap.notional, n) * payoffGearing(cap, n),
      hedged: protection.reduce(
        (sum, held) => (held.start <= middle && middle < held.end ? sum + held.notional : sum),
        0,
      ),
    }));
  const gap = (direction: string, found: typeof periods): string[] =>
    found
      .slice(0, 1)
      .map(
        ({ start, owed, hedged }) =>
          `The hedged notional is ${direction} the balance in ${counted(found.length, 'period')}, first from ${toIso(start)}, with ${amount(hedged)} against ${amount(owed)}.`,
      );
  return [
    ...(endsEarly ? [`The hedges end on ${toIso(hedgedTo)}, and the loan on ${toIso(end)}.`] : []),
    ...gap(
      'below',
      periods.filter(({ owed, hedged }) => hedged < owed - NOTIONAL_TOLERANCE),
    ),
    ...gap(
      'above',
      periods.filter(({ owed, hedged }) => hedged > owed + NOTIONAL_TOLERANCE),
    ),
  ];
}

/** The mismatches of each deal, given from the borrower's side, and of them all together: two caps may share a balance, or follow one another. */
export function hedgeFit(loan: Loan, trades: Trade[], context: FitContext): { each: string[][]; together: string[] } {
  const { dates } = loanDates(loan, context.indices);
  const allPeriods: HedgedPeriod[] = [];
  const each = trades.map((trade) => {
    const schedule = attempt(() => tradeDates(trade, context));
    if (schedule instanceof InputError) return [`Its periods cannot be worked out: ${schedule.message}.`];
    const reason = whyNotAHedge(loan, trade, context);
    if (reason) return [reason];
    const protection = hedgedPeriods(trade, schedule);
    allPeriods.push(...protection);
    return dealMismatches(loan, dates, trade, protection, context);
  });
  return { each, together: trades.length > 0 ? notionalMismatches(loan, dates, allPeriods, context) : [] };
}
