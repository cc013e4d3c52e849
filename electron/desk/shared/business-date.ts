/** The day that a change belongs to. It follows the market in use and the deal's own dates, however late it is entered. */
import { later } from '../../../core/api/dates';
import type { Trade } from '../../../core/api/trades';
import { BEFORE_ALL_DATES } from '../../../db/deals';
import { today, type Desk } from './desk';
import { workingMarket } from './working-market';

const earlier = (a: string, b: string): string => (a < b ? a : b);

/** Dates a change by the trade date or unwind date that it states. One agreed for a day still to come belongs to today. */
export function businessDateResolver(desk: Desk): (stated?: string) => string {
  const marketDate = workingMarket(desk).data.asOf;
  const latest = later(marketDate, today(desk));
  return (stated) => (stated === undefined ? marketDate : earlier(stated, latest));
}

/** A trade with no trade date was dealt by its start. Until a market is loaded, the desk has no day of its own to give it. */
export function importDateResolver(desk: Desk): (trade: Trade) => string {
  const dated = businessDateResolver(desk);
  const marketDate = desk.store.markets.working() ? dated() : BEFORE_ALL_DATES;
  return ({ tradeDate, start, dates }) =>
    tradeDate ? dated(tradeDate) : earlier(start ?? dates?.[0] ?? marketDate, marketDate);
}
