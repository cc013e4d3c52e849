/** A strip's annuity and at-the-money strike, and its value at another strike. */
import type { CapletBatch } from '../../formulas/batch';
import { rootOfNearlyLinear } from '../../math/nearest-root';
import { CAP_LESS_FLOOR } from '../../products/legs';
import { paidOnSetting } from '../../products/terms';
import { gearingIn, indexStrike, isStruckAllIn, payoffGearing } from '../../trades/loan-rate';
import { productOf, stripPricingOf } from '../../trades/products';
import type { TrialStrike } from '../instrument';
import { firstUnpaid, modelOf, presentValue, withPeriods, type KernelRun, type StripPricer } from './kernel';
import type { Strip } from './resolve';

/** Σ notional × accrual × discount over the unpaid periods: the value of one unit of rate a year. */
export const annuity = (pricer: StripPricer, deal: Strip): number =>
  withPeriods(pricer, deal, (batch) =>
    deal.terms.gearing === undefined
      ? batch.annuity()
      : batch.total(byRow(batch, (n) => 1 / payoffGearing(deal.terms, n))),
  );

/** A value for each unpaid period, from its index in the schedule. */
const byRow = ({ count, ordinal }: CapletBatch, valueAt: (n: number) => number): Float64Array =>
  Float64Array.from({ length: count }, (_, row) => valueAt(ordinal + row));

/** Each unpaid period's strike on the index is base + slope × the contractual strike. */
interface StrikeTransform {
  base: Float64Array;
  slope: Float64Array;
}

/** Undefined where the contractual strike is the one on the index. */
function strikeTransform(
  { columns }: StripPricer,
  { terms, to }: Strip,
  batch: CapletBatch,
): StrikeTransform | undefined {
  const { fixedLeg } = productOf(terms);
  if (!fixedLeg && !isStruckAllIn(terms)) return undefined;
  return {
    base: byRow(batch, (n) => indexStrike(terms, n, 0)),
    // A swap's second strike column holds its fixed leg per unit of fixed rate.
    slope: fixedLeg ? columns.strikes[1].subarray(to - batch.count, to) : byRow(batch, (n) => 1 / gearingIn(terms, n)),
  };
}

function fillStrikes(batch: CapletBatch, transform: StrikeTransform | undefined, strike: number): void {
  for (let row = 0; row < batch.count; row++)
    batch.strike[row] = transform ? transform.base[row] + transform.slope[row] * strike : strike;
}

/** The annuity-weighted forward, on the basis of the deal's strikes. */
function meanForward(pricer: StripPricer, deal: Strip, batch: CapletBatch): number | null {
  const weight = batch.annuity();
  if (weight === 0) return null;
  const transform = strikeTransform(pricer, deal, batch);
  const floating = batch.total(batch.forward);
  return transform ? (floating - batch.total(transform.base)) / batch.total(transform.slope) : floating / weight;
}

export function atTrialStrike(pricer: StripPricer, deal: Strip, { field, level, final }: TrialStrike): KernelRun {
  const column = productOf(deal.terms).strikes.indexOf(field);
  return {
    trial: !final,
    setStrikes(batch, leg) {
      if (leg.strike === column) fillStrikes(batch, strikeTransform(pricer, deal, batch), level);
    },
  };
}

/**
 * The strike at which the cap and the floor are worth the same, or a swap's par rate. It is all-in where the deal's own
 * strikes are. Null if nothing is unpaid.
 */
export function atmStrike(pricer: StripPricer, deal: Strip): number | null {
  const mean = withPeriods(pricer, deal, (batch) => meanForward(pricer, deal, batch));
  if (mean === null) return null;
  const product = stripPricingOf(deal.terms);
  if (product.parRate)
    return product.parRate(
      pricer.columns.strikes[0][deal.from],
      (deal.sign * presentValue(pricer, deal)) / pricer.columns.amount[firstUnpaid(pricer, deal)],
    );
  if (!paidOnSetting(deal.terms) && deal.terms.optionOn !== 'each-day' && !modelOf(pricer, deal).ownForwards)
    return mean;
  const legs = deal.legs[0].omega === 0 ? deal.legs : CAP_LESS_FLOOR;
  const capLessFloor = (strike: number): number =>
    presentValue(pricer, deal, {
      legs,
      trial: true,
      setStrikes: (batch) => fillStrikes(batch, strikeTransform(pricer, deal, batch), strike),
    });
  return rootOfNearlyLinear(capLessFloor, mean, -deal.sign * legs[0].size * annuity(pricer, deal)) ?? null;
}
