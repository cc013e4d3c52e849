import { lastBusinessDay } from '../../../core/dealing/terms-checks';
import { ageOf } from '../../../core/market/age';
import { surfaceDataFor } from '../../../core/market/market';
import { PRODUCTS } from '../../../core/trades/products';
import type { Trade } from '../../../core/trades/schema';
import { today, type Desk } from './desk';
import { isOvertaken, unpublishedMarketWarning } from './unpublished';
import { workingMarket } from './working-market';

/** Of the whole market, or else of the curves and vols in it that price the deal. */
export function staleWarning(desk: Desk, terms: Trade): string | null {
  const market = workingMarket(desk);
  const { data } = market;
  if (isOvertaken(desk)) return unpublishedMarketWarning(desk) ?? null;
  if (data.asOf < lastBusinessDay(terms, { market, today: today(desk) }))
    return `The market in use is stale: it is of ${data.asOf}.`;
  const curves = data.curves.filter(
    ({ index }) =>
      index === terms.index ||
      (market.indices.currencyOf(index) === market.indices.currencyOf(terms.index) &&
        market.indices.get(index).kind === 'overnight'),
  );
  const isOption = !PRODUCTS[terms.product].linear;
  const surface = isOption ? surfaceDataFor(data, terms.index) : undefined;
  const stale = [...curves, ...(surface ? [surface] : [])].flatMap((part) => {
    const age = ageOf(part, data, today(desk));
    return age.stale && !part.illustrative
      ? [`the ${part.index} ${part === surface ? 'vols' : 'curve'} of ${age.quotedOn}`]
      : [];
  });
  return stale.length > 0 ? `The deal is priced on stale quotes: ${stale.join(', and ')}.` : null;
}
