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

/** Bachelier's E[(moneyness + stdDev × Z)⁺], and its derivatives in both arguments. */
export function normalOption(moneyness: number, stdDev: number): { value: number; delta: number; vega: number } {
  if (!(stdDev > 0)) return { value: Math.max(moneyness, 0), delta: (1 + Math.sign(moneyness)) / 2, vega: 0 };
  const delta = normalCdf(moneyness / stdDev);
  const vega = normalPdf(moneyness / stdDev);
  return { value: Math.max(moneyness * delta + stdDev * vega, 0), delta, vega };
}

/** The rows are parts of one option, so gamma must move them all alike: by the step that suits a row with no variance. */
export const AS_ONE_OPTION: Pick<DealModel, 'ownForwards' | 'gammaStep'> = {
  ownForwards: true,
  gammaStep: () => KINK_STEP,
};

export function dayWeights(batch: CapletBatch): number[] {
  const days = range(batch.count).map((row) => batch.periodAt(row).end - batch.periodAt(row).start);
  const total = sum(days);
  return days.map((length) => length / total);
}

/** Values the option on a mean that stands `drift` above its forward. Every row holds that value, so that they share it by accrual. */
export function valueOptionOnMean(
  batch: CapletBatch,
  weights: readonly number[],
  drift: number,
  stdDev: number,
): { dValueDMean: number; dValueDStdDev: number } {
  const { omega, count } = batch;
  const moneyness = omega * (sum(weights.map((weight, row) => weight * batch.forward[row])) - batch.strike[0]);
  const { value, delta, vega } = normalOption(moneyness + omega * drift, stdDev);
  batch.value.fill(value, 0, count);
  batch.timeValue.fill(value - Math.max(moneyness, 0), 0, count);
  return { dValueDMean: omega * delta, dValueDStdDev: vega };
}

/** Fills a column with the whole option's sensitivity to something of each row, per unit of that row's amount. */
export function allocateToRows(
  { amount, count }: CapletBatch,
  column: Float64Array,
  sensitivityOf: (row: number) => number,
): void {
  const total = sum(amount.subarray(0, count));
  for (let row = 0; row < count; row++) column[row] = amount[row] > 0 ? (sensitivityOf(row) * total) / amount[row] : 0;
}

/** Per unit of vol² and of each row's loading wᵢ lᵢ: its rate's drift, and its covariance with the mean. */
function momentsOf(
  factor: Factor,
  batch: CapletBatch,
  loadings: readonly number[],
  today: Day,
): { drifts: number[]; covariances: number[] } {
  const rates = loadings.map((_, row) => batch.periodAt(row).rate);
  const spans = rates.map((rate) => spanOf(rate, today));
  const paid = yearsBetween(today, batch.periodAt(0).pay);
  const drifts = loadings.map(() => 0);
  const covariances = loadings.map(() => 0);
  const exposures = loadings.map(() => 0);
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
        exposures[row] = exposure(factor, spans[row], t);
        total += loadings[row] * exposures[row];
        const delay = last - factor.bondVol(spans[row].to - t);
        drifts[row] -= weight * exposures[row] * (delay + (rates[row].simple ? exposures[row] / 2 : 0));
      }
      while (++row < spans.length) covariances[row] += weight * exposures[row] * total;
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
      const loadings = weights.map(
        (weight, row) => weight * (1 / batch.periodAt(row).rate.tau + compounding[row] * batch.forward[row]),
      );
      const { drifts, covariances } = momentsOf(factor, batch, loadings, valuedOn);
      const drift = sum(loadings.map((loading, row) => loading * drifts[row]));
      const unitStdDev = Math.sqrt(sum(loadings.map((loading, row) => loading * covariances[row])));
      const { dValueDMean, dValueDStdDev } = valueOptionOnMean(batch, weights, drift * vol * vol, unitStdDev * vol);
      const dValueDLoading = (row: number): number =>
        dValueDMean * drifts[row] * vol * vol +
        (unitStdDev > 0 ? (dValueDStdDev * vol * covariances[row]) / unitStdDev : 0);
      batch.vega.fill(dValueDStdDev * unitStdDev + 2 * dValueDMean * drift * vol, 0, batch.count);
      allocateToRows(
        batch,
        batch.delta,
        (row) => weights[row] * (dValueDMean + compounding[row] * dValueDLoading(row)),
      );
    },
  };
}
