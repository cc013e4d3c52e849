import { dailyPayoff } from '../../formulas/daily-options';
import { sum } from '../../math/arrays';
import { effectiveStrike } from '../effective-strike';
import type { Strip, StripColumns } from './resolve';

/** A rate this close to a digital's strike is at it, whatever rounding has done, and does not pay. */
export const STRIKE_TOLERANCE = 1e-13;

/**
 * What a caplet pays its buyer per unit of its amount if its rate sets at `rate`. Struck on each day, that is with
 * all its days alike.
 */
export function payoff(columns: StripColumns, deal: Strip, caplet: number, rate: number): number {
  let total = 0;
  for (const { strike, omega, size, offset } of deal.legs) {
    const gain =
      rate - effectiveStrike(deal.terms, columns.periods[columns.period[caplet]], columns.strikes[strike][caplet]);
    if (offset) total += omega * gain > STRIKE_TOLERANCE ? -size * omega * offset : 0;
    else total += size * (omega === 0 ? gain : Math.max(omega * gain, 0));
  }
  return total;
}

/** What a caplet struck on each day pays, likewise, if its days set at these rates. */
export function payoffOnDays(
  columns: StripColumns,
  deal: Strip,
  caplet: number,
  days: readonly { accrual: number; rate: number }[],
): number {
  const compounded = !columns.periods[columns.period[caplet]].rate.simple;
  return sum(
    deal.legs.map(
      ({ strike, omega, size }) => size * dailyPayoff(days, columns.strikes[strike][caplet], omega, compounded),
    ),
  );
}
