/** The flat vol at which a bought trade is worth a premium. */
import { attempt, InputError } from '../../basics/errors';
import { cash } from '../../basics/text';
import { VOL_CEILING } from '../../checks/fields';
import type { CapletBatch } from '../../formulas/batch';
import { solveFlatVol } from '../../formulas/flat-vol-solver';
import { linspace } from '../../math/arrays';
import { findRoot } from '../../math/roots';
import { paidOnSetting } from '../../products/terms';
import { PRODUCTS } from '../../trades/products';
import {
  noOptionality,
  noVarianceLeft,
  premiumOutOfBounds,
  MultipleVolsError,
  formatVol,
  volNotFound,
  type VolTerms,
} from '../implied-vol';
import { presentValue, valueLeg, withPeriods, type StripPricer } from './kernel';
import { flatModel } from './model-choice';
import type { Strip } from './resolve';

/**
 * Near the flat normal vol that gives this time value per unit of exposure. The rows are taken as one option, at a mean
 * distance from the money, and its formula is inverted by a fit good to a few percent.
 */
function initialNormalVol({ count, amount, forward, strike, rootTime }: CapletBatch, unitValue: number): number {
  let weights = 0;
  let gaps = 0;
  for (let row = 0; row < count; row++) {
    weights += amount[row] * rootTime[row];
    if (rootTime[row] > 0) gaps += amount[row] * Math.abs(forward[row] - strike[row]);
  }
  const distance = gaps / weights;
  const logDistance = Math.log(1 + Math.min((0.12 * distance) / unitValue, 1e300));
  return 2.5 * unitValue + distance / Math.sqrt(0.64 + 1.12 * logDistance);
}

/** A cap or floor rises with vol, so it has one answer at most. The batch is loaded once and only the vol moves. */
function singleLegImpliedVol(
  pricer: StripPricer,
  deal: Strip,
  premium: number,
  { model, shift = 0 }: VolTerms,
): number {
  const flat = flatModel(deal, model, 0, shift);
  const vol = withPeriods(pricer, deal, (batch) => {
    if (batch.count === 0) throw noVarianceLeft(0);
    const [leg] = deal.legs;
    const intrinsic = leg.size * valueLeg(pricer, deal, leg, flat, {});
    const exposure = batch.total(batch.rootTime);
    if (exposure === 0) throw noVarianceLeft(intrinsic);
    const timeValue = (premium - intrinsic) / leg.size;
    if (timeValue < -1e-13 * intrinsic)
      throw premiumOutOfBounds(premium, `below the intrinsic value, ${cash(intrinsic)}`);
    if (timeValue <= 0) return 0;
    const normalGuess = initialNormalVol(batch, timeValue / exposure);
    const guess =
      model === 'normal' ? normalGuess : Math.min(normalGuess / (batch.forward[batch.count - 1] + shift), 1);
    return solveFlatVol(batch, flat.formula, timeValue, guess, VOL_CEILING[model]);
  });
  if (!Number.isNaN(vol)) return vol;
  const upperBound =
    deal.sign * presentValue(pricer, deal, { model: flatModel(deal, model, VOL_CEILING[model], shift) });
  if (premium <= upperBound) throw volNotFound(premium);
  throw premiumOutOfBounds(
    premium,
    `above the upper bound, ${cash(upperBound)}, reached at the highest vol allowed (${formatVol(VOL_CEILING[model], model)})`,
  );
}

const SCAN_POINTS = 90;

/** With long and short legs the value is not monotonic in vol: split the range where vega changes sign, and bracket a root in each piece. */
function multiLegImpliedVol(pricer: StripPricer, deal: Strip, premium: number, { model, shift = 0 }: VolTerms): number {
  const at = (vol: number): { value: number; vega: number } => {
    let vega = 0;
    const flat = flatModel(deal, model, vol, shift);
    const value = presentValue(pricer, deal, {
      model: flat,
      visit: (batch, _leg, size) => (vega += size * batch.total(batch.vega)),
    });
    return { value: deal.sign * value, vega };
  };
  const intrinsic = at(0).value;
  if (withPeriods(pricer, deal, (batch) => batch.total(batch.rootTime)) === 0) throw noVarianceLeft(intrinsic);
  // Paid at reset, a lognormal rate's second moment overflows at the highest vols.
  const ceiling = paidOnSetting(deal.terms) ? VOL_CEILING[model] / 5 : VOL_CEILING[model];
  const scan = linspace(Math.log(1e-5), 0, SCAN_POINTS).map((x) => ceiling * Math.exp(x));
  const found = scan.map(at);
  const turningPoints = scan
    .slice(1)
    .flatMap((vol, n) =>
      found[n].vega * found[n + 1].vega < 0 ? (findRoot((x) => at(x).vega, scan[n], vol) ?? []) : [],
    );
  const points = [
    { vol: 0, value: intrinsic },
    ...scan.map((vol, n) => ({ vol, value: found[n].value })),
    ...turningPoints.map((vol) => ({ vol, value: at(vol).value })),
  ];
  const tolerance =
    1e-14 *
    withPeriods(pricer, deal, (batch) => batch.annuity()) *
    Math.max(...deal.legs.map((leg) => Math.abs(leg.size)));
  const offTarget = points.filter(({ value }) => Math.abs(value - premium) > tolerance).sort((a, b) => a.vol - b.vol);
  if (offTarget.length === 0)
    throw new InputError('every vol gives this premium: the legs’ vegas cancel', 'premium', 'several-solutions');
  const vols = offTarget
    .slice(1)
    .flatMap((point, n) =>
      point.value > premium === offTarget[n].value > premium
        ? []
        : [findRoot((vol) => at(vol).value - premium, offTarget[n].vol, point.vol, 100 * tolerance) ?? NaN],
    );
  if (vols.some(Number.isNaN)) throw volNotFound(premium);
  if (vols.length > 1) throw new MultipleVolsError(vols, model);
  if (vols.length === 1) return vols[0];
  if (Math.abs(intrinsic - premium) <= tolerance) return 0;
  const values = points.map(({ value }) => value);
  const bound =
    premium > intrinsic
      ? `above the upper bound, ${cash(Math.max(...values))}`
      : `below the lower bound, ${cash(Math.min(...values))}`;
  throw premiumOutOfBounds(
    premium,
    `${bound}, of this ${deal.terms.product} at one flat vol (its intrinsic value is ${cash(intrinsic)})`,
  );
}

export function impliedVol(pricer: StripPricer, deal: Strip, premium: number, terms: VolTerms): number {
  const { product } = deal.terms;
  if (PRODUCTS[product].linear) throw noOptionality(product);
  if (deal.legs.length > 1) return multiLegImpliedVol(pricer, deal, premium, terms);
  if (!paidOnSetting(deal.terms) || deal.legs[0].omega > 0) return singleLegImpliedVol(pricer, deal, premium, terms);
  // Convexity counts against a floor paid at reset, so a little vol can take it below its intrinsic value.
  const vol = attempt(() => singleLegImpliedVol(pricer, deal, premium, terms));
  return vol instanceof InputError ? multiLegImpliedVol(pricer, deal, premium, terms) : vol;
}
