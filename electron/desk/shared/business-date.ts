/** The day that a change belongs to. It follows the market in use and the deal's own dates, however late it is entered. */
import { later } from '../../../core/dates/day';
import type { Trade } from '../../../core/trades/schema';
import { FROM_THE_OUTSET } from '../../../db/deals';
import { today, type Desk } from './desk';
import { workingMarket } from './working-market';

const earlier = (a: string, b: string): string => (a < b ? a : b);

/** Dates a change by the trade date or unwind date that it states. One agreed for a day still to come belongs to today. */
export function businessDating(desk: Desk): (stated?: string) => string {
  const open = workingMarket(desk).data.asOf;
  const latest = later(open, today(desk));
  return (stated) => (stated === undefined ? open : earlier(stated, latest));
}

/** A trade with no trade date was dealt by its start. Until a market is loaded, the desk has no day of its own to give it. */
export function importDating(desk: Desk): (trade: Trade) => string {
  const dated = businessDating(desk);
  const open = desk.store.markets.working() ? dated() : FROM_THE_OUTSET;
  return ({ tradeDate, start, dates }) => (tradeDate ? dated(tradeDate) : earlier(start ?? dates?.[0] ?? open, open));
}
