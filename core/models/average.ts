/**
 * An option on the day-weighted mean of a deal's rates, paid at its end (Longstaff, 1995), under one Gaussian factor.
 * The mean is taken as normal. That is exact for daily rates; for term rates it drops a skew of the order of τ × vol.
 * With eᵢ(t) a rate's exposure, B(x) a bond's vol, T the payment date, wᵢ the weights and lᵢ = (1 + τFᵢ) / τ:
 *   variance = ∫ (Σ wᵢ lᵢ eᵢ)² dt        mean = Σ wᵢ (Fᵢ − lᵢ ∫ eᵢ (B(T − t) − B(endᵢ − t)) dt)
 * A simple average of daily rates is the logarithm of a compounded one: lᵢ = 1 / τ, and half its variance comes off too.
 */
import { yearsBetween, type Day } from '../dates/day';
import { KINK_STEP, type CapletBatch } from '../formulas/batch';
import { exposure, longestPiece, spanOf, type Factor } from '../formulas/gaussian-factor';
import { range, sum } from '../math/arrays';
import { normalCdf, normalPdf } from '../math/gaussian';
import { gaussLegendre } from '../math/quadrature';
import type { DealModel } from './model';
import { acceptAll, fillTypedVols } from './quoted';

/** E[(gain + deviation × Z)⁺], and its sensitivities to the gain and to the deviation. */
export function normalOption(gain: number, deviation: number): { value: number; delta: number; vega: number } {
  if (!(deviation > 0)) return { value: Math.max(gain, 0), delta: (1 + Math.sign(gain)) / 2, vega: 0 };
  const delta = normalCdf(gain / deviation);
  const vega = normalPdf(gain / deviation);
  return { value: Math.max(gain * delta + deviation * vega, 0), delta, vega };
}

/** The rows are parts of one option, so gamma must move them all alike: by the step that suits a row with no variance. */
export const AS_ONE_OPTION: Pick<DealModel, 'ownForwards' | 'gammaStep'> = {
  ownForwards: true,
  gammaStep: () => KINK_STEP,
};

export function dayWeights(batch: CapletBatch): number[] {
  const days = range(batch.count).map((row) => batch.periodAt(row).end - batch.periodAt(row).start);
  const whole = sum(days);
  return days.map((length) => length / whole);
}

/** Values the option on a mean that stands `drift` above its forward. Every row holds that value, so that they share it by accrual. */
export function valueMean(
  batch: CapletBatch,
  weights: readonly number[],
  drift: number,
  deviation: number,
): { inMean: number; inDeviation: number } {
  const { omega, count } = batch;
  const gain = omega * (sum(weights.map((weight, row) => weight * batch.forward[row])) - batch.strike[0]);
  const { value, delta, vega } = normalOption(gain + omega * drift, deviation);
  batch.value.fill(value, 0, count);
  batch.timeValue.fill(value - Math.max(gain, 0), 0, count);
  return { inMean: omega * delta, inDeviation: vega };
}

/** Fills a column with the whole option's sensitivity to something of each row, per unit of that row's amount. */
export function shareOut(
  { amount, count }: CapletBatch,
  column: Float64Array,
  sensitivityOf: (row: number) => number,
): void {
  const whole = sum(amount.subarray(0, count));
  for (let row = 0; row < count; row++) column[row] = amount[row] > 0 ? (sensitivityOf(row) * whole) / amount[row] : 0;
}

/** Per unit of vol² and of each row's load wᵢ lᵢ: its rate's drift, and its covariance with the mean. */
function momentsOf(
  factor: Factor,
  batch: CapletBatch,
  loads: readonly number[],
  today: Day,
): { drifts: number[]; covariances: number[] } {
  const rates = loads.map((_, row) => batch.periodAt(row).rate);
  const spans = rates.map((rate) => spanOf(rate, today));
  const paid = yearsBetween(today, batch.periodAt(0).pay);
  const drifts = loads.map(() => 0);
  const covariances = loads.map(() => 0);
  const moves = loads.map(() => 0);
  gaussLegendre(
    0,
    Math.max(0, spans[spans.length - 1].fixed),
    spans.flatMap(({ from, fixed }) => [from, fixed]),
    Math.min(0.5, longestPiece(factor)),
    (t, weight) => {
      const last = factor.bondVol(paid - t);
      let total = 0;
      let row = spans.length - 1;
      for (; row >= 0 && spans[row].fixed > t; row--) {
        moves[row] = exposure(factor, spans[row], t);
        total += loads[row] * moves[row];
        const delay = last - factor.bondVol(spans[row].to - t);
        drifts[row] -= weight * moves[row] * (delay + (rates[row].simple ? moves[row] / 2 : 0));
      }
      while (++row < spans.length) covariances[row] += weight * moves[row] * total;
    },
  );
  return { drifts, covariances };
}

export function averageModel(factor: Factor): DealModel {
  let valuedOn: Day;
  return {
    ...AS_ONE_OPTION,
    volUnit: 'normal',
    prepare(batch, today) {
      fillTypedVols(batch, factor.vol, 0);
      valuedOn = today;
    },
    verify: acceptAll,
    formula(batch) {
      const vol = batch.vol[0];
      const weights = dayWeights(batch);
      const compounding = weights.map((_, row) => (batch.periodAt(row).rate.simple ? 0 : 1));
      const loads = weights.map(
        (weight, row) => weight * (1 / batch.periodAt(row).rate.tau + compounding[row] * batch.forward[row]),
      );
      const { drifts, covariances } = momentsOf(factor, batch, loads, valuedOn);
      const drift = sum(loads.map((load, row) => load * drifts[row]));
      const spread = Math.sqrt(sum(loads.map((load, row) => load * covariances[row])));
      const { inMean, inDeviation } = valueMean(batch, weights, drift * vol * vol, spread * vol);
      const inLoad = (row: number): number =>
        inMean * drifts[row] * vol * vol + (spread > 0 ? (inDeviation * vol * covariances[row]) / spread : 0);
      batch.vega.fill(inDeviation * spread + 2 * inMean * drift * vol, 0, batch.count);
      shareOut(batch, batch.delta, (row) => weights[row] * (inMean + compounding[row] * inLoad(row)));
    },
  };
}
