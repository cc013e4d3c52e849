import { staleMarketWarning } from '../../../core/api/dealing';
import type { Trade } from '../../../core/api/trades';
import { today, type Desk } from './desk';
import { isMarketSuperseded, unpublishedMarketWarning } from './unpublished';
import { workingMarket } from './working-market';

/** On a shared desk, a market is also stale once a later one has been published. */
export function staleWarning(desk: Desk, terms: Trade): string | null {
  const market = workingMarket(desk);
  if (isMarketSuperseded(desk)) return unpublishedMarketWarning(desk) ?? null;
  return staleMarketWarning(terms, market, today(desk));
}
