/** Which deals the Hedge screen is looking at, and their cached risk. */
import { z } from 'zod';
import { InputError, quoted } from '../../../core/api/basics';
import type { DealFilter } from '../../../core/api/dealing';
import type { Market } from '../../../core/api/market';
import { compactPositions, filterPositions, inCurrency, type Positions } from '../../../core/api/positions';
import { positionRisk, type PositionRisk } from '../../../core/api/risk';
import { cached, type Desk } from './desk';
import { inBook, liveDeals } from './positions';
import { indicesIn, workingMarket } from './working-market';

/** One deal with its own hedges; or else one book; or else the desk. */
export const scopeSchema = z.strictObject({
  deal: z.string().nullable(),
  book: z.string().nullable(),
  currency: z.string().max(3),
});
export type Scope = z.infer<typeof scopeSchema>;

/** Single deals share one key, so that the cache stays small. */
export const scopeCacheKey = ({ deal, book, currency }: Scope): string =>
  `${currency} ${deal === null ? JSON.stringify(book) : 'of a deal'}`;

export function inScope(desk: Desk, { deal, book }: Omit<Scope, 'currency'>): DealFilter {
  return deal === null ? inBook(desk, book) : ({ id, terms }) => id === deal || terms.hedgeOf === deal;
}

/** The deals of the scope that are in its currency, by this market's indices. */
export function scopeFilter(desk: Desk, scope: Scope, { indices }: Market): DealFilter {
  const isInScope = inScope(desk, scope);
  const isInCurrency = inCurrency(scope.currency, indices);
  return (version) => isInScope(version) && isInCurrency(version);
}

export function dealsIn(desk: Desk, scope: Omit<Scope, 'currency'>): Positions {
  const positions = filterPositions(liveDeals(desk), inScope(desk, scope));
  if (scope.deal !== null && !positions.versions.some(({ id }) => id === scope.deal))
    throw new InputError(`There is no deal ${quoted(scope.deal)} that stands`, 'deal');
  return positions;
}

export const positionsIn = (desk: Desk, scope: Scope): Positions =>
  compactPositions(filterPositions(dealsIn(desk, scope), inCurrency(scope.currency, indicesIn(desk))));

export function scopeRisk(desk: Desk, scope: Scope): PositionRisk {
  const market = workingMarket(desk);
  const compute = (): PositionRisk => {
    const positions = filterPositions(dealsIn(desk, scope), inCurrency(scope.currency, market.indices));
    return positionRisk(positions, market, scope.deal, desk.progress);
  };
  return cached(desk, `risk ${scopeCacheKey(scope)}`, ['deals', 'market'], compute, `${scope.deal} ${market.asOf}`);
}
