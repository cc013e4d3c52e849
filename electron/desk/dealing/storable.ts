import { requireFixedSchedule } from '../../../core/api/dealing';
import type { Trade } from '../../../core/api/trades';
import type { Desk } from '../shared/desk';
import { publishedDatesCheck } from '../shared/unpublished';
import { indicesIn } from '../shared/working-market';

/** A trade is fit to store if it has a schedule, and one that does not depend on any market's date. */
export function storableCheck(desk: Desk): (trade: Trade) => void {
  const indices = indicesIn(desk);
  const checkPublished = publishedDatesCheck(desk, indices);
  return (trade) => checkPublished(trade, requireFixedSchedule(trade, indices));
}
