/** On a server, reads that a change is about to make are sent together. One that is left out only costs a round trip. */
import { prefetchBooks } from './books';
import { isServer, type Db } from './connection';
import { prefetchDealNumber } from './deals';
import { prefetchLimits } from './limits';
import { prefetchLastNumbers } from './query';

/** What checking and storing deals in these books reads. Call inside the transaction. */
export function prefetchForBooking(db: Db, books: readonly string[]): void {
  if (!isServer(db)) return;
  prefetchLimits(db);
  prefetchBooks(db, books);
  prefetchDealNumber(db);
  prefetchLastNumbers(db, ['books', 'deal_versions', 'quotes', 'quote_outcomes', 'record_versions']);
}
