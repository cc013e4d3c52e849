import type { Observation } from '../indices/observation';
import { daysOf, type Period } from '../indices/period';
import type { Trade } from '../trades/schema';

const dailyAccruals = new WeakMap<Observation, number[]>();

/** The period's rate if every one of its days sets at `level`. Compounded, it is a little more. */
function periodRateAtFlatFixing(period: Period, level: number): number {
  if (period.rate.simple) return level;
  let accruals = dailyAccruals.get(period.rate);
  if (!accruals) dailyAccruals.set(period.rate, (accruals = daysOf(period).map(({ accrual }) => accrual)));
  return (accruals.reduce((growth, accrual) => growth * (1 + accrual * level), 1) - 1) / period.rate.tau;
}

/** The strike as a period rate: a daily strike is compounded over the period. */
export const effectiveStrike = ({ optionOn }: Trade, period: Period, strike: number): number =>
  optionOn === 'each-day' ? periodRateAtFlatFixing(period, strike) : strike;
