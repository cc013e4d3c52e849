/** The desk as the core's checks see it. */
import { memoise, type DecimalMark } from '../../../core/api/basics';
import { sameBook, type DeskState } from '../../../core/api/dealing';
import { today, type Desk } from '../shared/desk';
import { legsByDeal } from '../shared/packages';
import { dealsAsOf, prefetchNewVersions } from '../shared/positions';
import { scopeRisk } from '../shared/scope';
import { workingMarket } from '../shared/working-market';
import { quotesByDeal, quoteStatus } from './quote-status';

const RECENT_DEALS = 200;

function once<T>(compute: () => T): () => T {
  const known = memoise<null, T>(compute);
  return () => known(null);
}

/** Call first in a transaction that commits deals to these books, so that a server sends what it reads with the lock. */
export function prefetchForCommit(desk: Desk, books: readonly string[]): void {
  desk.store.deals.prefetchForBooking(books);
  desk.store.deals.prefetchRecent(RECENT_DEALS);
  prefetchNewVersions(desk);
}

/** It caches what it reads, so make a new one after a change. */
export function deskState(desk: Desk, decimal: DecimalMark = '.'): DeskState {
  const { store } = desk;
  const find = store.deals.finder();
  const packages = once(() => legsByDeal(desk));
  const findLeg = once(() => store.deals.finder([...packages().keys()]));
  const quotes = once(() => quotesByDeal(desk));
  const limits = once(() => store.limits.list());
  return {
    market: workingMarket(desk),
    today: today(desk),
    decimal,
    find,
    recent: once(() => store.deals.recent(RECENT_DEALS)),
    all: () => dealsAsOf(desk, null).versions,
    hedges: once(() => store.deals.hedges()),
    packageOf(deal) {
      const found = packages().get(deal);
      return found && { id: found.id, legs: found.deals.flatMap((leg) => findLeg()(leg) ?? []) };
    },
    quoteOf(deal) {
      const id = quotes().get(deal);
      return id === undefined ? undefined : quoteStatus(desk, store.quotes.read(id));
    },
    limitsOf(name, currency) {
      const inCurrency = limits().filter((entry) => entry.currency === currency);
      const book = inCurrency.length > 0 ? store.books.list().find((one) => sameBook(one.name, name)) : undefined;
      const entry = inCurrency.find(({ bookId }) => bookId === book?.id);
      return (
        book && entry && { limits: entry.limits, risk: scopeRisk(desk, { deal: null, book: book.name, currency }).net }
      );
    },
  };
}
