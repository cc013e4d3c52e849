/** The risk of a position, gross and net of its hedges. */
import { sumWithVega, withNormalVega, type RiskWithVega } from '../risk/normal-vega';
import type { Market } from '../market/market';
import { fullRisk } from '../risk/summary';
import { PRODUCTS } from '../trades/products';
import type { Trade } from '../trades/schema';
import type { DealVersion } from './deal-version';
import { nonePriced, pricingFailures, type PricingFailures } from './failures';
import { compactPositions, filterPositions, type Positions, type Progress } from './positions';

export interface PositionRisk {
  gross: RiskWithVega;
  net: RiskWithVega;
  /** True where there are deals and none has a price, so that the zeros mean nothing. */
  unpriced: Record<'gross' | 'net', boolean>;
  deals: number;
  hedges: number;
  failures: PricingFailures;
}

/** On an options desk, a swap or a future is a hedge whether or not it is marked as one. */
const isHedgeTrade = ({ hedgeOf, product }: Trade): boolean =>
  hedgeOf !== undefined || PRODUCTS[product].linear === true;

/** The positions are in one currency. `hedgedDeal` is the id of a deal that never counts as a hedge. */
export function positionRisk(
  positions: Positions,
  market: Market,
  hedgedDeal: string | null,
  progress: Progress,
): PositionRisk {
  const isHedge = ({ id, terms }: DealVersion): boolean => id !== hedgedDeal && isHedgeTrade(terms);
  const [deals, hedges] = [false, true].map((hedging) => {
    const { versions, resolved } = compactPositions(
      filterPositions(positions, (version) => isHedge(version) === hedging),
    );
    const { values, ...risk } = fullRisk(resolved, market, progress);
    return { versions, values, risk: withNormalVega(risk, resolved, market) };
  });
  const values = [...deals.values, ...hedges.values];
  return {
    gross: deals.risk,
    net: sumWithVega(deals.risk, hedges.risk),
    unpriced: { gross: nonePriced(deals.values), net: nonePriced(values) },
    deals: deals.versions.length,
    hedges: hedges.versions.length,
    failures: pricingFailures([...deals.versions, ...hedges.versions], values),
  };
}
