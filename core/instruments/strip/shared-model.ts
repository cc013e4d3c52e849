/**
 * The model that most options share: deferred caplets on their index's surface. It is built from its key and the market
 * alone, never from a deal, so a cached one cannot differ from the one that a deal would have had by itself.
 */
import { memoise } from '../../basics/errors';
import type { IndexName } from '../../indices/indices';
import type { Market } from '../../market/market';
import type { SurfaceInUse } from '../../market/vol-kind';
import { withSurfaceConvexity } from '../../models/convexity';
import type { DealModel } from '../../models/model';
import { surfaceModel } from '../../models/quoted';
import { productOf } from '../../trades/products';
import type { Trade } from '../../trades/schema';
import { forDigitals } from '../../vols/surface';

export interface SharedModelKey {
  id: string;
  index: IndexName;
  /** A digital reads a smooth fit to the quotes. */
  digital: boolean;
  /** A simple average, or a payment that waits for a later period's, takes a convexity correction. */
  convex: boolean;
}

const keysOf = memoise((index: IndexName): SharedModelKey[] =>
  [false, true].flatMap((digital) =>
    [false, true].map((convex) => ({ id: JSON.stringify([index, digital, convex]), index, digital, convex })),
  ),
);

export const sharedModelKey = (terms: Trade, convex: boolean): SharedModelKey =>
  keysOf(terms.index)[(productOf(terms).digital ? 2 : 0) + (convex ? 1 : 0)];

export function surfaceInUse(index: IndexName, digital: boolean, market: Market): SurfaceInUse {
  const vols = market.surfaceFor(index);
  return digital ? { ...vols, surface: forDigitals(vols.surface) } : vols;
}

export function sharedModel({ index, digital, convex }: SharedModelKey, market: Market): DealModel {
  const vols = surfaceInUse(index, digital, market);
  const model = surfaceModel(vols, false);
  return convex ? withSurfaceConvexity(model, vols) : model;
}
