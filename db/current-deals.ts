/** The current version of every deal. Versions are only added, and numbered in the order saved, so a server need send only the new ones. */
import { inSnapshot, isServer, type Db } from './connection';
import { listDeals, prefetchDeals, type DealVersion } from './deals';
import { first, prefetch, query, type Query } from './query';

export interface CurrentDeals {
  /** In the order booked. */
  versions: DealVersion[];
  /** On a server, the last version that was read, and a fingerprint that changes if the desk is restored. */
  readTo?: { seq: number; fingerprint: string };
}

const ROWS = query.selectFrom('deal_versions').selectAll();
const LAST_ROW = ROWS.orderBy('seq', 'desc').limit(1);
const LAST_RESTORE = { sql: 'SELECT max(at) FROM restores', values: [] };

const lastReadRow = (previous?: CurrentDeals): Query<unknown> => ROWS.where('seq', '=', previous?.readTo?.seq ?? 0);

export function prefetchCurrentDeals(db: Db, previous?: CurrentDeals): void {
  if (!isServer(db)) return;
  db.prefetch(LAST_RESTORE);
  prefetch(db, LAST_ROW, lastReadRow(previous));
  prefetchDeals(db, previous?.readTo?.seq);
}

export function currentDeals(db: Db, previous?: CurrentDeals): CurrentDeals {
  if (!isServer(db)) return { versions: listDeals(db) };
  return inSnapshot(db, () => {
    prefetchCurrentDeals(db, previous);
    // A restore of ours is counted. After one made with the server's own tools, that number has another row, or none.
    const restores = db.select(LAST_RESTORE);
    const fingerprintOf = (row: unknown): string => JSON.stringify([restores, row]);
    const last = first(db, LAST_ROW);
    const readTo = { seq: last?.seq ?? 0, fingerprint: fingerprintOf(last) };
    if (!previous?.readTo || previous.readTo.fingerprint !== fingerprintOf(first(db, lastReadRow(previous))))
      return { versions: listDeals(db), readTo };
    const latest = new Map(previous.versions.map((version) => [version.id, version]));
    for (const version of listDeals(db, undefined, previous.readTo.seq)) latest.set(version.id, version);
    return { versions: [...latest.values()], readTo };
  });
}
