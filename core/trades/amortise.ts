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

/** The balance during each period. Under level payments, repayments grow at the loan's rate. */
export function amortise({ opening, balloon, ratePerPeriod, periods }: Amortisation, currency = 'USD'): number[] {
  const repaid = (n: number): number => (ratePerPeriod === 0 ? n : Math.expm1(n * Math.log1p(ratePerPeriod)));
  return range(periods).map((n) =>
    roundToCurrency(opening - ((opening - balloon) * repaid(n)) / repaid(periods), currency),
  );
}
