/** The markets of the desk's own marks, as a history of rates and one of vols. */
import {
  buildClosingHistories,
  closeOf,
  closeSchema,
  closingIndex,
  type ClosingHistories,
} from '../../../core/api/value-at-risk';
import { cached, type Desk } from '../shared/desk';
import { marketOf, workingMarket } from '../shared/working-market';

export function closingHistories(desk: Desk, currency: string): ClosingHistories {
  const index = closingIndex(workingMarket(desk), currency);
  const compute = (): ClosingHistories => {
    const closes = desk.store.marks
      .latest()
      .toReversed()
      .map(({ marketId, marketHash }) => ({
        marketId,
        entry: desk.store.results.entry(closeSchema, ['close', marketHash, index]),
      }));
    // Each market is held only while it is read, since there may be years of them.
    const rows = closes.map(({ marketId, entry }, n) => {
      desk.progress(n / closes.length);
      return entry.value ?? closeOf(marketOf(desk, marketId), index);
    });
    for (const [n, { entry }] of closes.entries()) if (!entry.value) entry.save(rows[n]);
    return buildClosingHistories(rows, index);
  };
  return cached(desk, `closes ${currency}`, ['library'], compute, index);
}
