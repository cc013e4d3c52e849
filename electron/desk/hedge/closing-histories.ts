/** The markets of the desk's own marks, as a history of rates and one of vols. */
import { buildMarket } from '../../../core/api/market';
import {
  buildClosingHistories,
  closeOf,
  closeSchema,
  closingIndex,
  type ClosingHistories,
} from '../../../core/api/value-at-risk';
import { cached, type Desk } from '../shared/desk';
import { workingMarket } from '../shared/working-market';

export function closingHistories(desk: Desk, currency: string): ClosingHistories {
  const index = closingIndex(workingMarket(desk), currency);
  const saves: (() => void)[] = [];
  const compute = (): ClosingHistories => {
    const closes = desk.store.marks
      .latest()
      .toReversed()
      .map(({ marketId, marketHash }) => ({
        marketId,
        entry: desk.store.results.entry(closeSchema, ['close', marketHash, index]),
      }));
    const read = desk.store.markets.reader(closes.flatMap(({ marketId, entry }) => (entry.value ? [] : [marketId])));
    // Each market is built only while it is read, since there may be years of them.
    const rows = closes.map(({ marketId, entry }, n) => {
      desk.progress(n / closes.length);
      return entry.value ?? closeOf(buildMarket(read(marketId)), index);
    });
    for (const [n, { entry }] of closes.entries()) if (!entry.value) saves.push(() => entry.save(rows[n]));
    return buildClosingHistories(rows, index);
  };
  const histories = desk.store.inSnapshot(() => cached(desk, `closes ${currency}`, ['library'], compute, index));
  // A result is not saved inside a snapshot.
  for (const save of saves) save();
  return histories;
}
