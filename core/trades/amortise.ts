import { range } from '../math/arrays';

export const toCents = (amount: number): number => Math.round(amount * 100) / 100;

export interface Amortisation {
  opening: number;
  /** What is still owed after the last period's repayment. */
  balloon: number;
  /** The loan's rate per period for level payments; 0 repays in a straight line. */
  ratePerPeriod: number;
  periods: number;
}

/** The balance during each period. Under level payments, repayments grow at the loan's rate. */
export function amortise({ opening, balloon, ratePerPeriod, periods }: Amortisation): number[] {
  const repaid = (n: number): number => (ratePerPeriod === 0 ? n : Math.expm1(n * Math.log1p(ratePerPeriod)));
  return range(periods).map((n) => toCents(opening - ((opening - balloon) * repaid(n)) / repaid(periods)));
}
