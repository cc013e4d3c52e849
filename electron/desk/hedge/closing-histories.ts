/** The markets of the desk's own marks, as a history of rates and one of vols. */
import { buildClosingHistories, closingIndex, type ClosingHistories } from '../../../core/api/value-at-risk';
import { cached, type Desk } from '../shared/desk';
import { marketOf, workingMarket } from '../shared/working-market';

export function closingHistories(desk: Desk, currency: string): ClosingHistories {
  const index = closingIndex(workingMarket(desk), currency);
  const compute = (): ClosingHistories => {
    const marks = desk.store.marks.latest().toReversed();
    const closes = marks.map(({ asOf, marketId }) => ({ asOf, load: () => marketOf(desk, marketId) }));
    return buildClosingHistories(closes, index, desk.progress);
  };
  return cached(desk, `closes ${currency}`, ['library'], compute, index);
}
