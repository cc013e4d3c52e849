import { InputError } from '../../../core/basics/errors';
import { fromIso } from '../../../core/dates/day';
import { tradeDates, withDatesOfLists } from '../../../core/trades/dates';
import { productOf } from '../../../core/trades/products';
import { parseTrade, type Trade } from '../../../core/trades/schema';
import { businessDating } from './business-date';
import { signature, type Desk } from './desk';
import { publishedDatesCheck } from './unpublished';
import { indicesIn } from './working-market';

/** A trade is fit to store if it has a schedule, and one that does not depend on any market's date. */
export function storableCheck(desk: Desk): (trade: Trade) => void {
  const indices = indicesIn(desk);
  const checkPublished = publishedDatesCheck(desk, indices);
  return (trade) => {
    const anchor = trade.start ?? trade.tradeDate ?? trade.dates?.[0];
    if (!anchor)
      throw new InputError('a stored trade needs a start or a tradeDate, so that its dates never move', 'start');
    const schedule = tradeDates(trade, { asOf: fromIso(anchor), indices });
    productOf(trade).fixedLeg?.(trade, schedule);
    checkPublished(trade, anchor);
  };
}

/** Books a new deal and returns its id. Call inside a transaction. */
export function bookDeal(desk: Desk, trade: Trade, book: string, reason: string): string {
  const indices = indicesIn(desk);
  const id = desk.store.deals.nextId();
  const terms = parseTrade({ ...trade, id }, indices);
  storableCheck(desk)(terms);
  desk.store.deals.addVersions([
    {
      id,
      version: 1,
      bookId: desk.store.books.ensure(book).id,
      cancelled: false,
      terms: withDatesOfLists(terms, indices),
      action: 'booked',
      reason,
      businessDate: businessDating(desk)(terms.tradeDate),
      ...signature(desk),
    },
  ]);
  return id;
}
