/** Means over a strip's periods. */
import type { ProjectedPeriod, StripPeriod } from '../instruments/caplet-strip';
import { sum } from '../math/arrays';
import { loanRate } from '../trades/loan-rate';
import type { Trade } from '../trades/schema';

/** Weighted by notional × accrual, if the index stays at `rate`. */
export function meanPayoff(periods: readonly StripPeriod[], rate: number): number {
  const weight = sum(periods.map(({ loanAmount }) => loanAmount));
  return weight > 0 ? sum(periods.map((period) => period.amount * period.payoff(rate))) / weight : 0;
}

/** The loan's own rate, weighted alike. */
export function meanLoanRate(terms: Trade, periods: readonly StripPeriod[], rate: number): number {
  const weight = sum(periods.map(({ loanAmount }) => loanAmount));
  const interest = sum(periods.map(({ loanAmount, ordinal }) => loanAmount * loanRate(terms, ordinal, rate)));
  return weight > 0 ? interest / weight : rate;
}

/** The mean of a quantity over unpaid periods, each weighted by its amount × discount factor; 0 if there are none. */
export function annuityWeighted(
  periods: readonly ProjectedPeriod[],
  valueOf: (period: ProjectedPeriod) => number,
): number {
  const annuity = sum(periods.map(({ amount, discount }) => amount * discount));
  return annuity > 0 ? sum(periods.map((period) => period.amount * period.discount * valueOf(period))) / annuity : 0;
}
