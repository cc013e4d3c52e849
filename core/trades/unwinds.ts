import { fromIso, type Day } from '../dates/day';
import type { Trade } from './schema';

/** What unwinds have left of a payment due on `pay`; with no date, of the deal from now on. */
export function shareLeft({ unwinds = [] }: Trade, pay: Day = Infinity): number {
  let left = 1;
  for (const { date, share } of unwinds) if (fromIso(date) < pay) left *= 1 - share;
  return left;
}
