/** Which version of each deal a day holds. A marked day holds what its mark pinned; any other goes by business dates. */
import type { Market } from '../../../core/api/market';
import type { DealVersion, VersionEntry } from '../../../db/deals';
import type { Mark } from '../../../db/marks';
import type { Desk } from './desk';
import { marketAsOf, marketOf, workingMarket } from './working-market';

export type VersionFilter = (entry: VersionEntry) => boolean;

export const markOn = (desk: Desk, asOf: string): Mark | undefined =>
  desk.store.marks.latest().find((mark) => mark.asOf === asOf);

/** The versions that a mark valued, and the cancelled and matured ones that it passed over. */
function versionsInMark(desk: Desk, { id, asOf, at, lastSeq }: Mark): VersionFilter {
  const valued = desk.store.marks.valuedVersions(id);
  return (entry) => {
    const version = valued.get(entry.id);
    if (version !== undefined) return entry.version <= version;
    return lastSeq === null ? entry.at <= at : entry.seq <= lastSeq && entry.businessDate <= asOf;
  };
}

/** Marks older than business dates took every deal whatever its date, so the days after one keep what it pinned. */
function orInLegacyMark(desk: Desk, asOf: string, includes: VersionFilter): VersionFilter {
  const legacyMark = desk.store.marks.active().find((mark) => mark.lastSeq === null && mark.asOf <= asOf);
  const pinned = legacyMark && versionsInMark(desk, legacyMark);
  return pinned ? (entry) => includes(entry) || pinned(entry) : includes;
}

/** What a mark of this date would take now. */
export const versionsAsOf = (desk: Desk, asOf: string): VersionFilter =>
  orInLegacyMark(desk, asOf, ({ businessDate }) => businessDate <= asOf);

export function versionsAtClose(desk: Desk, asOf: string): VersionFilter {
  const mark = markOn(desk, asOf);
  return mark ? versionsInMark(desk, mark) : versionsAsOf(desk, asOf);
}

/**
 * What goes with a stored market: its mark's deals; its day's, if it is the last of a day that ended unmarked; or else
 * those of the moment it was saved. It never depends on the market compared with, so P&Ls add up.
 */
export function versionsForMarket(desk: Desk, marketId: number, asOf: string): VersionFilter {
  const mark = desk.store.marks.active().find((stored) => stored.marketId === marketId);
  if (mark) return versionsInMark(desk, mark);
  const snapshots = desk.store.markets.snapshots();
  const saved = snapshots.find((snapshot) => snapshot.marketId === marketId);
  const ended = workingMarket(desk).data.asOf !== asOf || snapshots.some((snapshot) => snapshot.asOf > asOf);
  const isClose = ended && !markOn(desk, asOf) && snapshots.find((snapshot) => snapshot.asOf === asOf) === saved;
  if (isClose || !saved) return versionsAsOf(desk, asOf);
  return orInLegacyMark(
    desk,
    asOf,
    ({ businessDate, at, action }) =>
      businessDate < asOf || (businessDate === asOf && (at <= saved.savedAt || action === 'imported')),
  );
}

/** The market that a past day is valued on: the latest stored by then, and its mark's if it has one. */
export function closingMarket(desk: Desk, asOf: string | null): Market {
  const market = marketAsOf(desk, asOf);
  const mark = asOf === null ? undefined : markOn(desk, market.data.asOf);
  return mark ? marketOf(desk, mark.marketId) : market;
}

/** The deals with a change that belongs to a marked day, or an earlier one, but was entered after its mark. */
export function changedSinceMark(desk: Desk, mark: Mark): DealVersion[] {
  const isAfterMark: VersionFilter = (entry) =>
    entry.businessDate <= mark.asOf && entry.action !== 'matured' && (mark.lastSeq !== null || entry.at > mark.at);
  return desk.store.deals.list(isAfterMark, mark.lastSeq ?? 0);
}
