import { fromIso } from '../../core/dates/day';
import { InputError } from '../../core/errors';
import { resolveOne } from '../../core/pricing/book';
import { parseTrade, type Trade } from '../../core/trades/schema';
import { ensureBook } from '../../db/books';
import { addVersions, nextDealId } from '../../db/deals';
import { signature, type Desk } from './desk';

/** A trade fit to store: valid, and with dates that do not depend on any market's. */
export function storable(value: unknown): Trade {
  const trade = parseTrade(value);
  const anchor = trade.start ?? trade.tradeDate ?? trade.dates?.[0];
  if (!anchor)
    throw new InputError('a stored trade needs a start or a tradeDate, so that its dates never move', 'start');
  resolveOne(trade, fromIso(anchor));
  return trade;
}

/** Books a new deal and returns its id. Call inside a transaction. */
export function bookDeal(desk: Desk, trade: Trade, book: string, reason: string): string {
  const id = nextDealId(desk.db);
  const terms = storable({ ...trade, id });
  addVersions(desk.db, [
    {
      id,
      version: 1,
      bookId: ensureBook(desk.db, book).id,
      cancelled: false,
      terms,
      action: 'booked',
      reason,
      ...signature(desk),
    },
  ]);
  return id;
}
