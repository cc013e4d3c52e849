/** Which model prices a deal: the product's own, the one that the trade names, or else the market's surface. */
import { InputError } from '../../basics/errors';
import { warning } from '../../basics/warnings';
import type { VolModel } from '../../checks/fields';
import type { Day } from '../../dates/day';
import { exponentialFactor, type Factor } from '../../formulas/gaussian-factor';
import type { Market } from '../../market/market';
import { surfaceDataFor, type SurfaceInUse } from '../../market/vol-kind';
import { withFactorConvexity, withSurfaceConvexity } from '../../models/convexity';
import { eachDayModel } from '../../models/each-day';
import { forwardOnFactor, hjmModel } from '../../models/hjm';
import type { DealModel } from '../../models/model';
import { LINEAR_MODEL, surfaceModel, typedVolModel } from '../../models/quoted';
import { paidOnSetting } from '../../products/terms';
import { mayHaveConvexity } from '../../trades/convexity';
import { MODEL_NAMES, MODELS } from '../../trades/models';
import { legsOf, productOf, stripPricingOf } from '../../trades/products';
import type { Trade } from '../../trades/schema';
import { withCapletVols } from './caplet-vols';
import type { Strip } from './resolve';
import { surfaceInUse } from './shared-model';

function rejectAverageProduct(terms: Trade, model: string): void {
  if (!productOf(terms).onAverage) return;
  const supported = MODEL_NAMES.filter((name) => !MODELS[name].capletVol);
  throw new InputError(
    `${model} sees each period alone, and an ${terms.product} depends on how they move together: price it on the surface, or use ${supported.join(' or ')}`,
    'pricing',
    'outside-model',
  );
}

/** The model, struck on each day's rate if the trade is. */
const withDailyStrikes = (terms: Trade, model: DealModel, onFactor = false): DealModel =>
  terms.optionOn === 'each-day' ? eachDayModel(model, onFactor) : model;

function periodsOnSurface(terms: Trade, vols: SurfaceInUse): DealModel {
  if (legsOf(terms)[0].omega === 0) return LINEAR_MODEL;
  return stripPricingOf(terms).onSurface?.(vols) ?? surfaceModel(vols, paidOnSetting(terms));
}

/** The trade's product on these vols, just as they are. */
export function modelOnSurface(terms: Trade, vols: SurfaceInUse): DealModel {
  const model = withDailyStrikes(terms, periodsOnSurface(terms, vols));
  return mayHaveConvexity(terms) ? withSurfaceConvexity(model, vols) : model;
}

/** One vol, or one per period, in place of the deal's own model. */
export function flatModel(
  { terms, legs }: Strip,
  model: VolModel,
  vol: number | readonly number[],
  shift = 0,
): DealModel {
  if (legs[0].omega === 0) return LINEAR_MODEL;
  rejectAverageProduct(terms, `the ${model} model`);
  return withDailyStrikes(terms, typedVolModel(model, vol, shift, paidOnSetting(terms)));
}

const ZERO_VOL = typedVolModel('normal', 0, 0, false);

/** For a deal with no variance left in it, which is worth its payoffs and needs no vol. */
export function intrinsicModel({ terms, legs }: Strip): DealModel {
  if (legs[0].omega === 0) return LINEAR_MODEL;
  return stripPricingOf(terms).onFactor?.(exponentialFactor(0, 0)) ?? withDailyStrikes(terms, ZERO_VOL);
}

const volsFor = (terms: Trade, market: Market): SurfaceInUse =>
  surfaceInUse(terms.index, productOf(terms).digital === true, market);

function namedModel({ terms, legs, convex }: Strip, market: Market, end: Day): DealModel {
  const product = stripPricingOf(terms);
  if (product.model) return product.model(terms, market);
  const { pricing, index } = terms;
  const isForward = legs[0].omega === 0;
  if (!pricing) return isForward ? LINEAR_MODEL : periodsOnSurface(terms, volsFor(terms, market));
  const model = MODELS[pricing.model];
  if (isForward && (!convex || model.capletVol)) return LINEAR_MODEL;
  if (model.capletVol) rejectAverageProduct(terms, model.nameInSentence);
  const atReset = paidOnSetting(terms);
  const onFactor = (factor: Factor): DealModel =>
    isForward ? forwardOnFactor(factor) : (product.onFactor?.(factor) ?? hjmModel(factor, atReset));
  return model.build(pricing, { market, index, end, atReset, onFactor });
}

/** A typed vol is that of the deal's own rate, and takes no convexity. A swap has a price even without a surface. */
function withConvexity(model: DealModel, terms: Trade, market: Market): DealModel {
  if (model.factor) return withFactorConvexity(model, model.factor);
  if (terms.pricing) return model;
  if (surfaceDataFor(market.data, terms.index)) return withSurfaceConvexity(model, volsFor(terms, market));
  const currency = market.indices.currencyOf(terms.index);
  const cause = terms.averaging === 'simple' ? 'simple average' : 'delayed payments';
  const text = `The market has no ${currency} vol surface, so the value omits the convexity of the ${cause}.`;
  return { ...model, warnings: [warning('convexity-omitted', text)] };
}

/** `end` is that of the deal's last period. */
export function modelFor(deal: Strip, market: Market, end: Day): DealModel {
  const named = namedModel(deal, market, end);
  const { terms } = deal;
  const onFactor = terms.pricing !== undefined && !MODELS[terms.pricing.model].capletVol;
  const model = withDailyStrikes(terms, terms.capletVols ? withCapletVols(named, terms) : named, onFactor);
  return deal.convex ? withConvexity(model, terms, market) : model;
}
