import { roundToCurrency } from '../basics/currency';
import type { Day } from '../dates/day';

/** The days from `start` up to, but not including, `end`. */
export interface DateRange {
  start: Day;
  end: Day;
}

export const overlaps = (a: DateRange, b: DateRange): boolean => a.start < b.end && b.start < a.end;

/** What falls in `within` of amounts that accrue evenly by day. Running totals are rounded, so the parts add up. */
export function apportionByDay(
  amounts: readonly (DateRange & { amount: number })[],
  within: DateRange,
  currency: string,
): number {
  const accruedBefore = (day: Day): number =>
    roundToCurrency(
      amounts.reduce(
        (total, { start, end, amount }) => total + amount * Math.min(Math.max((day - start) / (end - start), 0), 1),
        0,
      ),
      currency,
    );
  return roundToCurrency(accruedBefore(within.end) - accruedBefore(within.start), currency) + 0;
}
