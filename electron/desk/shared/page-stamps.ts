import type { Stamps } from '../../../db/stamps';
import { today, type Desk } from './desk';

/** `excelLink` is empty while there is none. */
export type PageStamps = Stamps & { excelLink: string };

/** Changes whenever the answer of the `sharedDesk` method may have. */
function sharingStamp(desk: Desk, { sharing, market }: Stamps): string {
  const serverStatus = desk.serverStatus?.();
  if (!serverStatus) return sharing;
  const commit = desk.store.sharing?.inDoubtCommit();
  const outcome = commit && commit.outcome !== 'sent' ? `${commit.id} ${commit.outcome}` : '';
  return [
    sharing,
    market,
    serverStatus.right,
    serverStatus.outage?.problem,
    serverStatus.outage?.since,
    outcome,
  ].join();
}

/** The stamps that a page follows. On a host's own thread, they never wait on the network. */
export function pageStamps(desk: Desk): PageStamps {
  const stamps = desk.store.stamps();
  // A new day changes the illustrative market, and what counts as stale or expired.
  return {
    ...stamps,
    market: `${stamps.market}@${today(desk)}`,
    sharing: sharingStamp(desk, stamps),
    excelLink: desk.excelLink ? JSON.stringify(desk.excelLink) : '',
  };
}
