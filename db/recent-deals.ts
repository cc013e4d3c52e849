import { unreadableOf } from '../core/api/trades';
import type { Db } from './connection';
import { listDeals, type DealVersion } from './deals';
import { first, query } from './query';

/** The live and readable ones of the deals last entered or changed, latest first. It costs the same in a book of any size. */
export function recentDeals(db: Db, limit: number): DealVersion[] {
  const latest = query.selectFrom('deal_versions').select('seq').orderBy('seq', 'desc').limit(1).offset(limit);
  // The latest versions of these deals are all among the versions after that one.
  return listDeals(db, undefined, first(db, latest)?.seq)
    .filter(({ cancelled, terms }) => !cancelled && !unreadableOf(terms))
    .sort((a, b) => b.seq - a.seq);
}
