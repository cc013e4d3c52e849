/** The cached warnings of the deals in a scope. */
import type { Warning } from '../../../core/api/basics';
import { aggregateWarnings } from '../../../core/api/positions';
import { cached, type Desk } from '../shared/desk';
import { positionsIn, scopeCacheKey, type Scope } from '../shared/scope';
import { workingMarket } from '../shared/working-market';

/** On the market in use. Every tab and limit of a position shares one pass over its deals. */
export function scopeWarnings(desk: Desk, scope: Scope): Warning[] {
  const market = workingMarket(desk);
  return cached(
    desk,
    `warnings ${scopeCacheKey(scope)}`,
    ['deals', 'market'],
    () => aggregateWarnings([positionsIn(desk, scope)], market, desk.progress),
    `${scope.deal} ${market.asOf}`,
  );
}
