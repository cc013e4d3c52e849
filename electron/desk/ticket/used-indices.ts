import { cached, type Desk } from '../shared/desk';
import { liveDeals } from '../shared/positions';
import { workingMarket } from '../shared/working-market';

/** Where most caps are dealt, for a desk that has nothing of its own to go by. */
const USUAL_INDICES = ['USD-SOFR', 'USD-TERM-SOFR-1M', 'EUR-EURIBOR-3M', 'EUR-EURIBOR-6M', 'GBP-SONIA'];

/** The indices that the desk has deals or real quotes on, or has defined itself. */
export const usedIndices = (desk: Desk): string[] =>
  cached(desk, 'used indices', ['deals', 'market'], () => {
    const { curves, surfaces, indices = [] } = workingMarket(desk).data;
    const used = new Set(indices.map(({ name }) => name));
    for (const { index, illustrative } of [...curves, ...surfaces]) if (!illustrative) used.add(index);
    for (const { terms } of liveDeals(desk).versions) used.add(terms.index);
    return used.size > 0 ? [...used] : USUAL_INDICES;
  });
