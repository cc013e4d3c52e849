/** Stored deals, resolved into caplets once and kept until a deal or a definition changes. */
import { attempt, InputError } from '../../../core/basics/errors';
import { fromIso, type Day } from '../../../core/dates/day';
import type { Indices } from '../../../core/indices/indices';
import { eachDeal, presentValue, pricerFor } from '../../../core/instruments/strip/kernel';
import { lastPayment, resolveTrades, type ResolvedTrades } from '../../../core/instruments/strip/resolve';
import type { Market } from '../../../core/market/market';
import { inPeriod } from '../../../core/products/terms';
import { premiumPayments } from '../../../core/trades/premium';
import type { Trade } from '../../../core/trades/schema';
import { remainingShare } from '../../../core/trades/unwinds';
import type { CurrentDeals } from '../../../db/current-deals';
import type { DealVersion } from '../../../db/deals';
import { cached, type Desk } from './desk';
import { closingMarket, versionsAtClose, type VersionFilter } from './version-filters';
import { indicesIn } from './working-market';

export interface Positions {
  /** In the order of `book.deals`. */
  versions: DealVersion[];
  resolved: ResolvedTrades;
}

/** A stored trade has its own start or trade date, so no market's date is needed. */
export const resolvePositions = (versions: DealVersion[], indices: Indices): Positions => ({
  versions,
  resolved: resolveTrades(
    versions.map(({ terms }) => terms),
    { asOf: 0, indices },
  ),
});

const LAST_READ = 'deals last read';

/** What a server has sent is kept, so that it need send only what is new. */
function currentVersions({ store, cache }: Desk): DealVersion[] {
  const current = store.deals.current(cache.get(LAST_READ)?.value as CurrentDeals | undefined);
  if (current.readTo) cache.set(LAST_READ, { key: '', value: current });
  return current.versions;
}

/** Every deal as it stands, cancelled ones too. */
export function allDeals(desk: Desk): Positions {
  const indices = indicesIn(desk);
  return cached(desk, 'deals', ['deals'], () => resolvePositions(currentVersions(desk), indices), indices.key);
}

/** Some of the deals, sharing the columns that are already resolved. */
export function filterPositions(
  { versions, resolved }: Positions,
  wanted: (version: DealVersion) => boolean,
): Positions {
  const kept = versions.map(wanted);
  return {
    versions: versions.filter((_, n) => kept[n]),
    resolved: { ...resolved, deals: resolved.deals.filter((_, n) => kept[n]) },
  };
}

/** With no name, every book. */
export function inBook(desk: Desk, bookName?: string | null): (version: DealVersion) => boolean {
  const bookId = typeof bookName === 'string' ? desk.store.books.existing(bookName).id : undefined;
  return (version) => bookId === undefined || version.bookId === bookId;
}

/** The deals that count: those not cancelled, in one book or in all. */
export function liveDeals(desk: Desk, bookName?: string | null, all: Positions = allDeals(desk)): Positions {
  const wanted = inBook(desk, bookName);
  return filterPositions(all, (version) => !version.cancelled && wanted(version));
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

/** The deals at the versions that `holds` accepts. If those are all the latest, nothing is resolved again. */
export function positionsMatching(desk: Desk, holds: VersionFilter, indices = indicesIn(desk)): Positions {
  const current = allDeals(desk);
  return current.resolved.indices.key === indices.key && current.versions.every(holds)
    ? current
    : resolvePositions(desk.store.deals.list(holds), indices);
}

/** The deals at the close of a date, on its market's definitions, or as they stand. */
export function dealsAsOf(desk: Desk, asOf: string | null): Positions {
  if (asOf === null) return allDeals(desk);
  const market = attempt(() => closingMarket(desk, asOf));
  const indices = market instanceof InputError ? indicesIn(desk) : market.indices;
  const compute = (): Positions => positionsMatching(desk, versionsAtClose(desk, asOf), indices);
  return cached(desk, 'past deals', ['deals', 'library'], compute, asOf + indices.key);
}

/** What is left of a deal at the close of a day. An unwind dated later has not happened yet. */
export const outstandingShare = (terms: Trade, on: Day): number => remainingShare(terms, on + 1);

/** The number, from 0, of the nth deal's period under way: its first if none has begun, and its last if all are over. */
export function currentPeriod({ resolved }: Positions, n: number, asOf: Day): number {
  const deal = resolved.deals[n];
  if (deal instanceof InputError || deal.to === deal.from) return 0;
  let caplet = deal.from;
  while (caplet < deal.to - 1 && resolved.periods[resolved.period[caplet]].end <= asOf) caplet++;
  return deal.skipped + caplet - deal.from;
}

/** The nth deal's notional in the period under way, less what has been unwound by `unwoundBy`. */
export function currentNotional(positions: Positions, n: number, asOf: Day, unwoundBy = asOf): number {
  const { terms } = positions.versions[n];
  return inPeriod(terms.notional, currentPeriod(positions, n, asOf)) * outstandingShare(terms, unwoundBy);
}

export function positionValues(desk: Desk, { resolved }: Positions, market: Market): (number | InputError)[] {
  const pricer = pricerFor(resolved, market);
  return eachDeal(resolved, (deal, n) => {
    if (n % 2048 === 0) desk.progress(n / resolved.deals.length);
    return presentValue(pricer, deal);
  });
}

/** When the nth deal's last payment falls, premiums and fees included, and whether it was unwound in full by the day `on`. */
export function maturityOf(
  { resolved, versions }: Positions,
  n: number,
  on: Day = Infinity,
): { lastPay: Day; unwound: boolean } {
  const deal = resolved.deals[n];
  const { terms } = versions[n];
  const premiums = premiumPayments(terms).map(({ date }) => date ?? -Infinity);
  const fees = (terms.unwinds ?? []).map(({ date }) => fromIso(date));
  return {
    lastPay: deal instanceof InputError ? Infinity : Math.max(lastPayment(resolved, deal), ...premiums, ...fees),
    unwound: outstandingShare(terms, on) === 0 && remainingShare(terms) === 0,
  };
}
