/**
 * A smile that cannot have negative density. A rate ends at F + √T × h(Z), where Z is standard normal and h rises and
 * has mean zero. The slope h′, a local normal vol, is given at fixed values of Z, linear between them and flat outside.
 * With h(z) = k, a call struck k above the mean is worth ∫ h′(y) Φ(−y) dy from z up; a put is a call on the mirror image.
 */
import { lowerBound } from '../math/arrays';
import { normalCdf, normalPdf } from '../math/gaussian';

/** Symmetric about zero, which the mirror image needs. */
export const QUANTILES = [-5, -3.5, -2.5, -1.75, -1.1, -0.5, 0, 0.5, 1.1, 1.75, 2.5, 3.5, 5];
const COUNT = QUANTILES.length;
const LAST = COUNT - 1;

/** Φ(−z) integrated from z up, once and twice. */
const tailIntegral = (z: number, tail: number, pdf: number): number => pdf - z * tail;
const secondTailIntegral = (z: number, tail: number, pdf: number): number => ((1 + z * z) * tail - z * pdf) / 2;
const TAIL_INTEGRALS = QUANTILES.map((z) => tailIntegral(z, normalCdf(-z), normalPdf(z)));
const SECOND_TAIL_INTEGRALS = QUANTILES.map((z) => secondTailIntegral(z, normalCdf(-z), normalPdf(z)));
const WIDTHS = QUANTILES.map((z, n) => (n < LAST ? QUANTILES[n + 1] - z : Infinity));

/** What each segment adds to a call, per unit of the slope at its lower end and at its upper end. */
const FROM_UPPER = QUANTILES.map((_, n) =>
  n < LAST ? (SECOND_TAIL_INTEGRALS[n] - SECOND_TAIL_INTEGRALS[n + 1]) / WIDTHS[n] - TAIL_INTEGRALS[n + 1] : 0,
);
const FROM_LOWER = QUANTILES.map((_, n) => TAIL_INTEGRALS[n] - (TAIL_INTEGRALS[n + 1] ?? 0) - FROM_UPPER[n]);
/** Per unit of each slope: its whole share of a call, the mean of h − h(first quantile), and its whole rise in h. */
const D_CALL_D_SLOPE = QUANTILES.map((_, n) => FROM_LOWER[n] + (FROM_UPPER[n - 1] ?? 0));
const D_MEAN_D_SLOPE = D_CALL_D_SLOPE.map((part, n) => (n === 0 ? part - TAIL_INTEGRALS[LAST] : part));
const D_RISE_D_SLOPE = QUANTILES.map((_, n) => ((WIDTHS[n - 1] ?? 0) + (n < LAST ? WIDTHS[n] : 0)) / 2);

interface Wing {
  slopes: Float64Array;
  /** At each quantile: h, and the call struck there. */
  strikes: Float64Array;
  calls: Float64Array;
}

export interface QuantileSmile {
  calls: Wing;
  puts: Wing;
}

function wingOf(slopes: Float64Array): Wing {
  const strikes = new Float64Array(COUNT);
  const calls = new Float64Array(COUNT);
  for (let n = 0; n < COUNT; n++) strikes[0] -= slopes[n] * D_MEAN_D_SLOPE[n];
  for (let n = 0; n < LAST; n++) strikes[n + 1] = strikes[n] + (WIDTHS[n] * (slopes[n] + slopes[n + 1])) / 2;
  calls[LAST] = slopes[LAST] * TAIL_INTEGRALS[LAST];
  for (let n = LAST - 1; n >= 0; n--)
    calls[n] = calls[n + 1] + slopes[n] * FROM_LOWER[n] + slopes[n + 1] * FROM_UPPER[n];
  return { slopes, strikes, calls };
}

export const quantileSmile = (slopes: Float64Array): QuantileSmile => ({
  calls: wingOf(slopes),
  puts: wingOf(slopes.toReversed()),
});

/** The option that is out of the money, written in place so that a loop allocates nothing. */
export interface SmileOption {
  value: number;
  /** Its sensitivity to the forward. */
  delta: number;
  /** Near its normal vol, and the limit of it far from the money. */
  roughVol: number;
  /** Its sensitivity to the logarithm of each of the smile's slopes; filled only if asked for. */
  sensitivities: Float64Array;
}

export const smileOption = (): SmileOption => ({
  value: 0,
  delta: 0,
  roughVol: 0,
  sensitivities: new Float64Array(COUNT),
});

/** `moneyness` is (K − F) / √T, and the value is per unit of √T. */
export function valueOnSmile(smile: QuantileSmile, moneyness: number, out: SmileOption, sensitivities = false): void {
  const isCall = moneyness >= 0;
  const { slopes, strikes, calls } = isCall ? smile.calls : smile.puts;
  const distance = Math.abs(moneyness);
  const n = Math.max(lowerBound(strikes, distance) - 1, 0);
  const curvature = n < LAST ? (slopes[n + 1] - slopes[n]) / WIDTHS[n] : 0;
  const rise = distance - strikes[n];
  const slope = Math.sqrt(Math.max(slopes[n] ** 2 + 2 * curvature * rise, 0));
  const step = (2 * rise) / (slopes[n] + slope);
  const z = QUANTILES[n] + step;
  const tail = normalCdf(-z);
  const pdf = normalPdf(z);
  const whole = Math.max(tailIntegral(z, tail, pdf), 0);
  let fromUpper = 0;
  let fromLower = whole;
  out.value = slopes[n] * whole;
  if (n < LAST) {
    fromUpper =
      (step * whole + secondTailIntegral(z, tail, pdf) - SECOND_TAIL_INTEGRALS[n + 1]) / WIDTHS[n] -
      TAIL_INTEGRALS[n + 1];
    fromLower = whole - TAIL_INTEGRALS[n + 1] - fromUpper;
    out.value = calls[n + 1] + slopes[n] * fromLower + slopes[n + 1] * fromUpper;
  }
  out.delta = isCall ? tail : -tail;
  out.roughVol = z > 1 ? distance / z : slope;
  if (!sensitivities) return;

  // A slope adds to the call beyond z, and moves z itself by moving h there.
  const riseFromUpper = (step * step) / (2 * WIDTHS[n]);
  for (let j = 0; j < COUNT; j++) {
    let part = -tail * D_MEAN_D_SLOPE[j];
    if (j < n) part += tail * D_RISE_D_SLOPE[j];
    else if (j === n) part += fromLower + tail * ((n > 0 ? WIDTHS[n - 1] / 2 : 0) + step - riseFromUpper);
    else if (j === n + 1) part += fromUpper + FROM_LOWER[j] + tail * riseFromUpper;
    else part += D_CALL_D_SLOPE[j];
    out.sensitivities[isCall ? j : LAST - j] = part * slopes[j];
  }
}
