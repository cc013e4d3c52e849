import { dailyPayoff } from '../../formulas/daily-options';
import { daysOf, type Period } from '../../indices/period';
import { sum } from '../../math/arrays';
import { loanRate } from '../../trades/loan-rate';
import { loanAmount, type ResolvedTrade, type ResolvedTrades } from './resolve';

/** A rate this close to a digital's strike is at it, whatever rounding has done, and does not pay. */
export const AT_THE_STRIKE = 1e-13;

const dailyAccruals = new WeakMap<Period, number[]>();

/** The period's rate if every one of its days sets at `level`. Compounded, it is a little more. */
function rateOfLevel(period: Period, level: number): number {
  if (period.rate.simple) return level;
  let accruals = dailyAccruals.get(period);
  if (!accruals) dailyAccruals.set(period, (accruals = daysOf(period).map(({ accrual }) => accrual)));
  return (accruals.reduce((grown, accrual) => grown * (1 + accrual * level), 1) - 1) / period.rate.tau;
}

/** The period's rate at which a strike holds the borrower. */
export const heldRate = (resolved: ResolvedTrades, deal: ResolvedTrade, caplet: number, strike: number): number =>
  deal.terms.optionOn === 'each-day' ? rateOfLevel(resolved.periods[resolved.period[caplet]], strike) : strike;

/**
 * What a caplet pays its buyer per unit of its amount if its rate sets at `rate`. Struck on each day, that is with
 * all its days alike.
 */
export function payoff(resolved: ResolvedTrades, deal: ResolvedTrade, caplet: number, rate: number): number {
  let total = 0;
  for (const { strike, omega, size, offset } of deal.legs) {
    const gain = rate - heldRate(resolved, deal, caplet, resolved.strikes[strike][caplet]);
    if (offset) total += omega * gain > AT_THE_STRIKE ? -size * omega * offset : 0;
    else total += size * (omega === 0 ? gain : Math.max(omega * gain, 0));
  }
  return total;
}

/** What a caplet struck on each day pays, likewise, if its days set at these rates. */
export function payoffOnDays(
  resolved: ResolvedTrades,
  deal: ResolvedTrade,
  caplet: number,
  days: readonly { accrual: number; rate: number }[],
): number {
  const compounded = !resolved.periods[resolved.period[caplet]].rate.simple;
  return sum(
    deal.legs.map(
      ({ strike, omega, size }) => size * dailyPayoff(days, resolved.strikes[strike][caplet], omega, compounded),
    ),
  );
}

/** The mean payoff over caplets `from` onwards, weighted by notional × accrual, if the rate stays at `rate`. */
export function meanPayoff(resolved: ResolvedTrades, deal: ResolvedTrade, from: number, rate: number): number {
  let paid = 0;
  let weight = 0;
  for (let caplet = from; caplet < deal.to; caplet++) {
    paid += resolved.amount[caplet] * payoff(resolved, deal, caplet, rate);
    weight += loanAmount(resolved, deal, caplet);
  }
  return weight > 0 ? paid / weight : 0;
}

/** The loan's own mean rate, weighted alike, if the index stays at `rate`. */
export function meanLoanRate(resolved: ResolvedTrades, deal: ResolvedTrade, from: number, rate: number): number {
  let paid = 0;
  let weight = 0;
  for (let caplet = from; caplet < deal.to; caplet++) {
    const amount = loanAmount(resolved, deal, caplet);
    paid += amount * loanRate(deal.terms, deal.skipped + caplet - deal.from, rate);
    weight += amount;
  }
  return weight > 0 ? paid / weight : rate;
}
