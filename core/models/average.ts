/**
 * An option on the day-weighted mean of a deal's rates, paid at its end (Longstaff, 1995), under one Gaussian factor.
 * The mean is taken as normal. That is exact for daily rates; for term rates it drops a skew of the order of τ × vol.
 * With eᵢ(t) a rate's exposure, B(x) a bond's vol, T the payment date, wᵢ the weights and lᵢ = (1 + τFᵢ) / τ:
 *   variance = ∫ (Σ wᵢ lᵢ eᵢ)² dt        mean = Σ wᵢ (Fᵢ − lᵢ ∫ eᵢ (B(T − t) − B(endᵢ − t)) dt)
 * A simple average of daily rates is the logarithm of a compounded one: lᵢ = 1 / τ, and half its variance comes off too.
 */
import { yearsBetween } from '../dates/day';
import { range, sum } from '../math/arrays';
import { cumulative, density } from '../math/gaussian';
import { eachPoint } from '../math/quadrature';
import type { DealModel } from './batch';
import { exposure, longestPiece, spanOf, type Factor } from './factor';
import { acceptAll, fillTypedVols } from './quoted';

/** E[(gain + deviation × Z)⁺], its slope in the gain, and its slope in the deviation. */
export function normalOption(gain: number, deviation: number): { value: number; delta: number; vega: number } {
  if (!(deviation > 0)) return { value: Math.max(gain, 0), delta: (1 + Math.sign(gain)) / 2, vega: 0 };
  const [delta, vega] = [cumulative(gain / deviation), density(gain / deviation)];
  return { value: Math.max(gain * delta + deviation * vega, 0), delta, vega };
}

/** Every row holds the one option's value, so that the rows share it by accrual. */
export function averageModel(factor: Factor): DealModel {
  let weights: number[] = [];
  // Per unit of vol², and of vol.
  let [drift, spread] = [0, 0];
  return {
    volUnit: 'normal',
    ownForwards: true,
    byBump: true,
    prepare(batch, today) {
      fillTypedVols(batch, factor.vol, 0);
      const periods = range(batch.count).map((row) => batch.periodAt(row));
      const days = sum(periods.map(({ start, end }) => end - start));
      weights = periods.map(({ start, end }) => (end - start) / days);
      const spans = periods.map(({ rate }) => spanOf(rate, today));
      const loads = periods.map(
        ({ rate }, row) => weights[row] * (1 / rate.tau + (rate.simple ? 0 : batch.forward[row])),
      );
      const paid = yearsBetween(today, periods[0].pay);
      let variance = (drift = 0);
      eachPoint(
        0,
        Math.max(0, spans[spans.length - 1].fixed),
        spans.flatMap(({ from, fixed }) => [from, fixed]),
        Math.min(0.5, longestPiece(factor)),
        (t, weight) => {
          const last = factor.bondVol(paid - t);
          let total = 0;
          for (let row = spans.length - 1; row >= 0 && spans[row].fixed > t; row--) {
            const moves = exposure(factor, spans[row], t);
            total += loads[row] * moves;
            drift -=
              weight *
              loads[row] *
              moves *
              (last - factor.bondVol(spans[row].to - t) + (periods[row].rate.simple ? moves / 2 : 0));
          }
          variance += weight * total * total;
        },
      );
      spread = Math.sqrt(variance);
    },
    verify: acceptAll,
    formula(batch) {
      const { omega, count, amount } = batch;
      const vol = batch.vol[0];
      const gain = omega * (sum(weights.map((weight, row) => weight * batch.forward[row])) - batch.strike[0]);
      const { value, delta, vega } = normalOption(gain + omega * drift * vol * vol, spread * vol);
      const whole = sum(amount.subarray(0, count));
      batch.value.fill(value, 0, count);
      batch.timeValue.fill(value - Math.max(gain, 0), 0, count);
      batch.vega.fill(vega * spread + 2 * omega * delta * drift * vol, 0, count);
      weights.forEach(
        (weight, row) => (batch.delta[row] = amount[row] > 0 ? (omega * delta * weight * whole) / amount[row] : 0),
      );
    },
  };
}
