/**
 * Vasicek's short rate, dr = (α − βr) dt + σ dZ, as in Longstaff (1995). With B = (1 − e^(−βT)) / β, the integral of r
 * up to T is normal with mean m = rB + α (T − B) / β and variance W = σ² (T − 2B + (1 − e^(−2βT)) / 2β) / β², and the bond
 * is e^(W/2 − m). It is the Gaussian factor of hjm.ts on this curve of its own, in place of the market's.
 */
import { discountFactor, nodelessCurve, type Curve } from '../curves/curve';
import { rateOf, type Fixings } from '../curves/rates';
import { yearsBetween } from '../dates/day';
import type { CapletBatch } from '../formulas/batch';
import { decayed } from '../formulas/gaussian-factor';
import type { DealModel } from './model';

export interface Vasicek {
  alpha: number;
  beta: number;
  sigma: number;
  rate: number;
}

/** Σ coefficient(n) (−x)ⁿ / (n + offset)!, for where the closed forms would cancel their digits away. */
function seriesOf(offset: 2 | 3, coefficient: (n: number) => number): (x: number) => number {
  const terms: number[] = [];
  for (let n = 0, term = offset === 2 ? 1 / 2 : 1 / 6; n < 20; term /= -(++n + offset))
    terms.push(coefficient(n) * term);
  return (x) => {
    let total = 0;
    for (let n = terms.length - 1; n >= 0; n--) total = terms[n] + x * total;
    return total;
  };
}

const lagSeries = seriesOf(2, () => 1);
const varianceSeries = seriesOf(3, (n) => 2 ** (n + 2) - 2);

export function integratedRate(
  { alpha, beta, sigma, rate }: Vasicek,
  years: number,
): { b: number; mean: number; variance: number; bond: number } {
  const x = beta * years;
  const b = decayed(beta, years);
  const lag = x < 0.5 ? years ** 2 * lagSeries(x) : (years - b) / beta;
  const unit =
    x < 0.5 ? years * years * years * varianceSeries(x) : (years - 2 * b + decayed(2 * beta, years)) / beta ** 2;
  const mean = rate * b + alpha * lag;
  const variance = sigma ** 2 * unit;
  return { b, mean, variance, bond: Math.exp(variance / 2 - mean) };
}

export function vasicekCurve(model: Vasicek, asOf: number): Curve {
  return nodelessCurve((date) => {
    const { mean, variance } = integratedRate(model, yearsBetween(asOf, date));
    return variance / 2 - mean;
  });
}

/** `gaussian` on the model's own curve. A payment that is already known keeps the market's discount factor. */
export function onVasicekCurve(gaussian: DealModel, model: Vasicek, market: Fixings): DealModel {
  const curve = vasicekCurve(model, market.asOf);
  const onOwnCurve = (batch: CapletBatch, row: number): boolean => {
    const { rate, pay } = batch.periodAt(row);
    return rate.lastFixing > market.asOf || pay >= batch.periodAt(batch.count - 1).pay;
  };
  return {
    ...gaussian,
    ownForwards: true,
    onOwnCurve,
    prepare(batch, today) {
      for (let row = 0; row < batch.count; row++) {
        if (!onOwnCurve(batch, row)) continue;
        const { rate, pay } = batch.periodAt(row);
        batch.forward[row] = rateOf(rate, market, curve);
        batch.discount[row] = discountFactor(curve, pay) / discountFactor(curve, today);
      }
      gaussian.prepare(batch, today);
    },
  };
}
