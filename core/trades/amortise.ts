import { roundToCurrency } from '../basics/currency';
import { range } from '../math/arrays';

export interface Amortisation {
  opening: number;
  /** What is still owed after the last period's repayment. */
  balloon: number;
  /** The loan's rate per period for level payments; 0 repays in a straight line. */
  ratePerPeriod: number;
  periods: number;
}

/** The balance after `count` repayments. Under level payments, repayments grow at the loan's rate. */
export function balanceAfter(
  { opening, balloon, ratePerPeriod, periods }: Amortisation,
  count: number,
  currency: string,
): number {
  const repaid = (n: number): number => (ratePerPeriod === 0 ? n : Math.expm1(n * Math.log1p(ratePerPeriod)));
  return roundToCurrency(opening - ((opening - balloon) * repaid(count)) / repaid(periods), currency);
}

/** The balance during each period. */
export const amortise = (loan: Amortisation, currency = 'USD'): number[] =>
  range(loan.periods).map((n) => balanceAfter(loan, n, currency));
