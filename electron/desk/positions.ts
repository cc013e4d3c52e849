/** Stored deals, resolved into caplets once and kept until a deal changes. */
import { resolveBook, type Book } from '../../core/pricing/book';
import { existingBook } from '../../db/books';
import { listDeals, type DealVersion } from '../../db/deals';
import { cached, type Desk } from './desk';

export interface Positions {
  /** In the order of `book.deals`. */
  versions: DealVersion[];
  book: Book;
}

/** A stored trade has its own start or trade date, so no market's date is needed. */
export const resolved = (versions: DealVersion[]): Positions => ({
  versions,
  book: resolveBook(
    versions.map(({ terms }) => terms),
    0,
  ),
});

/** Every deal as it stands, cancelled ones too. */
export const allDeals = (desk: Desk): Positions => cached(desk, 'deals', ['deals'], () => resolved(listDeals(desk.db)));

/** Some of the deals, sharing the columns that are already resolved. */
export function subset({ versions, book }: Positions, wanted: (version: DealVersion) => boolean): Positions {
  const kept = versions.map(wanted);
  return {
    versions: versions.filter((_, n) => kept[n]),
    book: { ...book, deals: book.deals.filter((_, n) => kept[n]) },
  };
}

/** The deals that count: those not cancelled, in one book or in all. */
export function standing(desk: Desk, bookName?: string | null, all: Positions = allDeals(desk)): Positions {
  const bookId = bookName ? existingBook(desk.db, bookName).id : undefined;
  return subset(all, (version) => !version.cancelled && (bookId === undefined || version.bookId === bookId));
}
