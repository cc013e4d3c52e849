/** The current version of every deal. Versions are only added, and numbered in the order saved, so a server need send only the new ones. */
import { inSnapshot, isServer, type Db } from './connection';
import { listDeals, type DealVersion } from './deals';
import { first, lastNumber, query } from './query';

export interface CurrentDeals {
  /** In the order booked. */
  versions: DealVersion[];
  /** On a server, the last version that was read, and a fingerprint that changes if the desk is restored. */
  readTo?: { seq: number; fingerprint: string };
}

export function currentDeals(db: Db, previous?: CurrentDeals): CurrentDeals {
  if (!isServer(db)) return { versions: listDeals(db) };
  return inSnapshot(db, () => {
    // A restore of ours is counted. After one made with the server's own tools, that number has another row, or none.
    const restores = db.read('SELECT max(at) FROM restores');
    const fingerprintAt = (seq: number): string =>
      JSON.stringify([restores, first(db, query.selectFrom('deal_versions').selectAll().where('seq', '=', seq))]);
    const seq = lastNumber(db, 'deal_versions');
    const readTo = { seq, fingerprint: fingerprintAt(seq) };
    if (!previous?.readTo || previous.readTo.fingerprint !== fingerprintAt(previous.readTo.seq))
      return { versions: listDeals(db), readTo };
    const latest = new Map(previous.versions.map((version) => [version.id, version]));
    for (const version of listDeals(db, undefined, previous.readTo.seq)) latest.set(version.id, version);
    return { versions: [...latest.values()], readTo };
  });
}
