/** Every deal as it stands. Versions are only added, and numbered in the order saved, so a server need send only the new ones. */
import { consistently, isServer, type Db } from './connection';
import { listDeals, type DealVersion } from './deals';
import { first, lastNumber, query } from './query';

export interface CurrentDeals {
  /** In the order booked. */
  versions: DealVersion[];
  /** On a server, the last version that was read, and what told its history from any other. */
  readTo?: { seq: number; history: string };
}

export function currentDeals(db: Db, held?: CurrentDeals): CurrentDeals {
  if (!isServer(db)) return { versions: listDeals(db) };
  return consistently(db, () => {
    // A restore of ours is counted. After one made with the server's own tools, that number has another row, or none.
    const restores = db.read('SELECT max(at) FROM restores');
    const historyTo = (seq: number): string =>
      JSON.stringify([restores, first(db, query.selectFrom('deal_versions').selectAll().where('seq', '=', seq))]);
    const seq = lastNumber(db, 'deal_versions');
    const readTo = { seq, history: historyTo(seq) };
    if (!held?.readTo || held.readTo.history !== historyTo(held.readTo.seq)) return { versions: listDeals(db), readTo };
    const latest = new Map(held.versions.map((version) => [version.id, version]));
    for (const version of listDeals(db, undefined, held.readTo.seq)) latest.set(version.id, version);
    return { versions: [...latest.values()], readTo };
  });
}
