/** A loan's interest in each of its periods, with and without its hedges. */
import { roundToCurrency } from '../basics/currency';
import type { Market } from '../market/market';
import { inPeriod } from '../products/terms';
import { loanRate } from '../trades/loan-rate';
import { productOf } from '../trades/products';
import { sideSign, type Trade } from '../trades/schema';
import { apportioned, overlaps, type Span } from './apportion';
import { capOnLoan, type Loan } from './loan';
import { isFixed, knownSum, periodPayouts, type PeriodPayout } from './payouts';

export interface InterestPeriod extends Span {
  basis: 'fixings' | 'forwards' | 'unknown';
  balance: number;
  indexRate: number | null;
  /** What the loan's own floor adds. It is part of `unhedged`. */
  floor: number | null;
  unhedged: number | null;
  /** What the hedges pay the borrower for these days. */
  payouts: number | null;
  hedged: number | null;
  unhedgedRate: number | null;
  hedgedRate: number | null;
  lacks: string[];
}

type Accruing = Span & Pick<PeriodPayout, 'state' | 'amount' | 'lacks'>;

/** A swap's fixed payment accrues over its own period, which may span several floating ones. */
function accruing(hedge: Trade, market: Market): Accruing[] {
  const periods = periodPayouts(hedge, market);
  if (!productOf(hedge).fixedLeg || periods.length === 0) return periods;
  let since = periods[0].start;
  return periods.flatMap((period): Accruing[] => {
    const { n, notional, gearing, accrual, strikes, amount, end } = period;
    if (strikes[1] === 0) return [period];
    const fixed = sideSign(hedge) * notional * gearing * accrual * strikes[1] * inPeriod(hedge.fixedRate ?? 0, n);
    const start = since;
    since = end;
    return [
      { ...period, amount: amount === null ? null : amount + fixed },
      { start, end, state: 'due', amount: -fixed, lacks: '' },
    ];
  });
}

function payoutsIn(all: readonly Accruing[], span: Span, currency: string): number | null {
  if (all.some((part) => part.amount === null && overlaps(part, span))) return null;
  const amounts = all.map(({ start, end, amount }) => ({ start, end, amount: amount ?? 0 }));
  return apportioned(amounts, span, currency);
}

/**
 * `hedges` are in the loan's currency, from the borrower's side. Their payouts are shared among the loan's periods by
 * days; `outside` is what falls before or after the loan.
 */
export function loanInterest(
  loan: Loan,
  hedges: readonly Trade[],
  market: Market,
): { periods: InterestPeriod[]; outside: number | null } {
  const currency = market.indices.currencyOf(loan.terms.index);
  const floored = loan.terms.floorStrike !== undefined;
  const terms: Trade = floored
    ? { ...loan.terms, product: 'floor', side: 'buy', includeFirst: true }
    : capOnLoan(loan, 0);
  const paid = hedges.flatMap((hedge) => accruing(hedge, market));
  const periods = periodPayouts(terms, market).map((period): InterestPeriod => {
    const { n, start, end, notional, accrual, rate } = period;
    const parts = [period, ...paid.filter((part) => overlaps(part, period))];
    const lacks = [...new Set(parts.map((part) => part.lacks).filter(Boolean))];
    const size = notional * accrual;
    const floor = floored ? period.amount : 0;
    const floorRate = floored ? period.pays : 0;
    const byFloor = floorRate === null ? floor : size * period.gearing * floorRate;
    const unhedged =
      rate === null || byFloor === null ? null : roundToCurrency(size * loanRate(terms, n, rate) + byFloor, currency);
    const payouts = payoutsIn(paid, period, currency);
    const hedged = unhedged === null || payouts === null ? null : roundToCurrency(unhedged - payouts, currency);
    const asRate = (amount: number | null): number | null => (amount === null || size === 0 ? null : amount / size);
    const known = parts.every(isFixed) ? 'fixings' : 'forwards';
    return {
      start,
      end,
      basis: lacks.length > 0 ? 'unknown' : known,
      balance: notional,
      indexRate: rate,
      floor,
      unhedged,
      payouts,
      hedged,
      unhedgedRate: asRate(unhedged),
      hedgedRate: asRate(hedged),
      lacks,
    };
  });
  const beyond = [
    { start: -Infinity, end: periods[0].start },
    { start: periods[periods.length - 1].end, end: Infinity },
  ];
  const outside = beyond.map((span) => payoutsIn(paid, span, currency));
  return { periods, outside: knownSum(outside, currency) };
}
