/** Stored deals, resolved once and cached until a deal or a definition changes. */
import { attempt, InputError } from '../../../core/api/basics';
import type { DealFilter } from '../../../core/api/dealing';
import { filterPositions, resolvePositions, type Positions } from '../../../core/api/positions';
import type { Trade } from '../../../core/api/trades';
import type { CurrentDeals } from '../../../db/current-deals';
import type { DealVersion } from '../../../db/deals';
import { cached, type Desk } from './desk';
import { closingMarket, versionsAtClose, type VersionFilter } from './version-filters';
import { indicesIn } from './working-market';

const LAST_READ = 'deals last read';

const lastRead = ({ cache }: Desk): CurrentDeals | undefined => cache.get(LAST_READ)?.value as CurrentDeals | undefined;

/** If the deals have been read from a server before, they are likely to be again, and few versions are new. */
export function prefetchNewVersions(desk: Desk): void {
  const previous = lastRead(desk);
  if (previous) desk.store.deals.prefetchCurrent(previous);
}

/** Cached, so that a server need send only the versions that are new. */
function currentVersions(desk: Desk): DealVersion[] {
  const current = desk.store.deals.current(lastRead(desk));
  if (current.readTo) desk.cache.set(LAST_READ, { key: '', value: current });
  return current.versions;
}

/** The latest version of every deal, cancelled ones too. */
export function allDeals(desk: Desk): Positions {
  const indices = indicesIn(desk);
  return cached(desk, 'deals', ['deals'], () => resolvePositions(currentVersions(desk), indices), indices.key);
}

/** With no name, every book. */
export function inBook(desk: Desk, bookName?: string | null): DealFilter {
  const bookId = typeof bookName === 'string' ? desk.store.books.existing(bookName).id : undefined;
  return (version) => bookId === undefined || version.bookId === bookId;
}

/** The deals that are not cancelled, in one book or in all. */
export function liveDeals(desk: Desk, bookName?: string | null, all: Positions = allDeals(desk)): Positions {
  const isInBook = inBook(desk, bookName);
  return filterPositions(all, (version) => !version.cancelled && isInBook(version));
}

/** A book's deals, for a file. Nothing is resolved. */
export function bookDeals(desk: Desk, bookName: string | null, asOf?: string | null): DealVersion[] {
  return desk.store.deals
    .list(asOf ? versionsAtClose(desk, asOf) : undefined)
    .filter(inBook(desk, bookName))
    .filter(({ cancelled }) => !cancelled);
}

export const bookTrades = (desk: Desk, bookName: string | null, asOf?: string | null): Trade[] =>
  bookDeals(desk, bookName, asOf).map(({ terms }) => terms);

/** The deals at the versions that `filter` accepts. If those are all the latest, nothing is resolved again. */
export function positionsMatching(desk: Desk, filter: VersionFilter, indices = indicesIn(desk)): Positions {
  const current = allDeals(desk);
  return current.resolved.indices.key === indices.key && current.versions.every(filter)
    ? current
    : resolvePositions(desk.store.deals.list(filter), indices);
}

/** The deals at the close of a date, on its market's definitions; with no date, their latest versions. */
export function dealsAsOf(desk: Desk, asOf: string | null): Positions {
  if (asOf === null) return allDeals(desk);
  const market = attempt(() => closingMarket(desk, asOf));
  const indices = market instanceof InputError ? indicesIn(desk) : market.indices;
  const compute = (): Positions => positionsMatching(desk, versionsAtClose(desk, asOf), indices);
  return cached(desk, 'past deals', ['deals', 'library'], compute, asOf + indices.key);
}
