/** The deals that the hedge screen is looking at, apart from their hedges and with them, and the risk of each. */
import { z } from 'zod';
import { InputError } from '../../../core/basics/errors';
import { quoted } from '../../../core/basics/text';
import type { Indices } from '../../../core/indices/indices';
import { compacted } from '../../../core/instruments/strip/resolve';
import { combined, withNormalVega, type RiskWithVega } from '../../../core/risk/normal-vega';
import { fullRisk } from '../../../core/risk/summary';
import { PRODUCTS } from '../../../core/trades/products';
import type { Trade } from '../../../core/trades/schema';
import type { DealVersion } from '../../../db/deals';
import { cached, type Desk } from './desk';
import { inBook, liveDeals, filterPositions, type Positions } from './positions';
import { indicesIn, workingMarket } from './working-market';

/** One deal with its own hedges; or else one book; or else the desk. */
export const scopeSchema = z.strictObject({
  deal: z.string().nullable(),
  book: z.string().nullable(),
  currency: z.string().max(3),
});
export type Scope = z.infer<typeof scopeSchema>;

/** For naming a cached result. Single deals share one name, so that the cache stays small. */
export const scopeCacheKey = ({ deal, book, currency }: Scope): string =>
  `${currency} ${deal === null ? JSON.stringify(book) : 'of a deal'}`;

export function inScope(desk: Desk, { deal, book }: Omit<Scope, 'currency'>): (version: DealVersion) => boolean {
  return deal === null ? inBook(desk, book) : ({ id, terms }) => id === deal || terms.hedgeOf === deal;
}

export const inCurrency =
  (currency: string, indices: Indices) =>
  ({ terms }: DealVersion): boolean =>
    indices.currencyOf(terms.index) === currency;

/** A few deals get a book of their own periods, since they are valued many times. For many, the copy would cost more than it saves. */
export const compactPositions = ({ versions, resolved }: Positions): Positions => ({
  versions,
  resolved: resolved.deals.length < resolved.periods.length ? compacted(resolved, resolved.deals) : resolved,
});

export function dealsIn(desk: Desk, scope: Omit<Scope, 'currency'>): Positions {
  const found = filterPositions(liveDeals(desk), inScope(desk, scope));
  if (scope.deal !== null && !found.versions.some(({ id }) => id === scope.deal))
    throw new InputError(`There is no deal ${quoted(scope.deal)} that stands`, 'deal');
  return found;
}

export const positionsIn = (desk: Desk, scope: Scope): Positions =>
  compactPositions(filterPositions(dealsIn(desk, scope), inCurrency(scope.currency, indicesIn(desk))));

/** On a desk that deals in options, a swap or a future is a hedge whether or not it is marked as one. */
const hedges = ({ hedgeOf, product }: Trade): boolean => hedgeOf !== undefined || PRODUCTS[product].linear === true;

export interface PricingFailures {
  count: number;
  first: { id: string; error: string }[];
}

export function pricingFailures(versions: DealVersion[], outcomes: unknown[]): PricingFailures {
  const all = outcomes.flatMap((outcome, n) =>
    outcome instanceof InputError ? [{ id: versions[n].id, error: outcome.message }] : [],
  );
  return { count: all.length, first: all.slice(0, 200) };
}

export const nonePriced = (outcomes: unknown[]): boolean =>
  outcomes.length > 0 && outcomes.every((outcome) => outcome instanceof InputError);

export interface PositionRisk {
  gross: RiskWithVega;
  net: RiskWithVega;
  /** Whether that risk has deals and none of them has a price, so that its zeros are no figures. */
  unpriced: Record<'gross' | 'net', boolean>;
  deals: number;
  hedges: number;
  failures: PricingFailures;
}

export function scopeRisk(desk: Desk, scope: Scope): PositionRisk {
  const market = workingMarket(desk);
  const compute = (): PositionRisk => {
    const all = filterPositions(dealsIn(desk, scope), inCurrency(scope.currency, market.indices));
    const isHedge = ({ id, terms }: DealVersion): boolean => id !== scope.deal && hedges(terms);
    const [deals, against] = [false, true].map((wanted) => {
      const { versions, resolved } = compactPositions(filterPositions(all, (version) => isHedge(version) === wanted));
      const { values, ...risk } = fullRisk(resolved, market, desk.progress);
      return { versions, values, risk: withNormalVega(risk, resolved, market) };
    });
    return {
      gross: deals.risk,
      net: combined(deals.risk, against.risk),
      unpriced: { gross: nonePriced(deals.values), net: nonePriced([...deals.values, ...against.values]) },
      deals: deals.versions.length,
      hedges: against.versions.length,
      failures: pricingFailures([...deals.versions, ...against.versions], [...deals.values, ...against.values]),
    };
  };
  return cached(desk, `exposure ${scopeCacheKey(scope)}`, ['deals', 'market'], compute, `${scope.deal} ${market.asOf}`);
}
