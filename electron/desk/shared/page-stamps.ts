import type { Stamps } from '../../../db/stamps';
import { today, type Desk } from './desk';

/** Changes whenever the answer of the `sharedDesk` method may have. */
function sharingStamp(desk: Desk, { sharing, market }: Stamps): string {
  const heard = desk.heard?.();
  if (!heard) return sharing;
  const doubt = desk.store.sharing?.doubt();
  const settled = doubt && doubt.outcome !== 'sent' ? `${doubt.id} ${doubt.outcome}` : '';
  return [sharing, market, heard.right, heard.trouble?.problem, heard.trouble?.since, settled].join();
}

/** The stamps that a page follows. On a host's own thread, they never wait on the network. */
export function pageStamps(desk: Desk): Stamps {
  const stamps = desk.store.stamps();
  // A new day changes the illustrative market, and what counts as stale or expired.
  return { ...stamps, market: `${stamps.market}@${today(desk)}`, sharing: sharingStamp(desk, stamps) };
}
