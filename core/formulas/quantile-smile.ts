/**
 * A smile that cannot have negative density. A rate ends at F + √T × h(Z), where Z is standard normal and h rises and
 * has mean zero. The slope h′, a local normal vol, is given at fixed values of Z, linear between them and flat outside.
 * With h(z) = k, a call struck k above the mean is worth ∫ h′(y) Φ(−y) dy from z up; a put is a call on the mirror image.
 */
import { normalCdf, normalPdf, millsRatio } from '../math/gaussian';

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

/**
 * The calls' wing and then the puts'. Each has three numbers per quantile: the slope, h, and the call struck there. A scenario
 * makes a smile for every day, and one short plain array is several times quicker to allocate and to read than typed ones.
 */
export type QuantileSmile = readonly number[];

const STRIKE = 1;
const CALL = 2;
const STRIDE = 3;
const PUTS = STRIDE * COUNT;
const BLANK_SMILE = Array.from({ length: 2 * PUTS }, () => NaN);

function completeWing(smile: number[], wing: number): void {
  let strike = 0;
  for (let n = 0; n < COUNT; n++) strike -= smile[wing + STRIDE * n] * D_MEAN_D_SLOPE[n];
  for (let n = 0, at = wing; n < LAST; n++, at += STRIDE) {
    smile[at + STRIKE] = strike;
    strike += (WIDTHS[n] * (smile[at] + smile[at + STRIDE])) / 2;
  }
  const last = wing + STRIDE * LAST;
  smile[last + STRIKE] = strike;
  let call = (smile[last + CALL] = smile[last] * TAIL_INTEGRALS[LAST]);
  for (let n = LAST - 1, at = last - STRIDE; n >= 0; n--, at -= STRIDE)
    smile[at + CALL] = call = call + smile[at] * FROM_LOWER[n] + smile[at + STRIDE] * FROM_UPPER[n];
}

export function quantileSmile(slopes: Float64Array): QuantileSmile {
  const smile = BLANK_SMILE.slice();
  for (let n = 0; n < COUNT; n++) smile[STRIDE * n] = smile[PUTS + STRIDE * (LAST - n)] = slopes[n];
  completeWing(smile, 0);
  completeWing(smile, PUTS);
  return smile;
}

export const slopeOf = (smile: QuantileSmile, quantile: number): number => smile[STRIDE * quantile];

/** The option that is out of the money, written in place so that a loop allocates nothing. */
export interface SmileOption {
  value: number;
  /** Its sensitivity to the forward. */
  delta: number;
  /** Near its normal vol, and the limit of it far from the money. */
  roughVol: number;
  /** The segment of the smile that its strike lies in, counting the puts' after the calls'. */
  segment: number;
  /** What only it adds to its sensitivity to the slopes at that segment's two ends. */
  atLower: number;
  atUpper: number;
}

export const smileOption = (): SmileOption => ({ value: 0, delta: 0, roughVol: 0, segment: 0, atLower: 0, atUpper: 0 });

/** `moneyness` is (K − F) / √T, and the value is per unit of √T. */
export function valueOnSmile(smile: QuantileSmile, moneyness: number, out: SmileOption): void {
  const isCall = moneyness >= 0;
  const distance = Math.abs(moneyness);
  let n = LAST >> 1;
  let at = (isCall ? 0 : PUTS) + STRIDE * n;
  for (; n > 0 && smile[at + STRIKE] >= distance; n--) at -= STRIDE;
  for (; n < LAST && smile[at + STRIDE + STRIKE] < distance; n++) at += STRIDE;
  const lowerSlope = smile[at];
  const curvature = n < LAST ? (smile[at + STRIDE] - lowerSlope) / WIDTHS[n] : 0;
  const rise = distance - smile[at + STRIKE];
  const slope = Math.sqrt(Math.max(lowerSlope * lowerSlope + 2 * curvature * rise, 0));
  const step = (2 * rise) / (lowerSlope + slope);
  const z = QUANTILES[n] + step;
  const pdf = normalPdf(z);
  const tail = z >= 0 ? pdf * millsRatio(z) : 1 - pdf * millsRatio(-z);
  const whole = Math.max(tailIntegral(z, tail, pdf), 0);
  let fromUpper = 0;
  let fromLower = whole;
  out.value = lowerSlope * whole;
  if (n < LAST) {
    fromUpper =
      (step * whole + secondTailIntegral(z, tail, pdf) - SECOND_TAIL_INTEGRALS[n + 1]) / WIDTHS[n] -
      TAIL_INTEGRALS[n + 1];
    fromLower = whole - TAIL_INTEGRALS[n + 1] - fromUpper;
    out.value = smile[at + STRIDE + CALL] + lowerSlope * fromLower + smile[at + STRIDE] * fromUpper;
  }
  out.delta = isCall ? tail : -tail;
  out.roughVol = z > 1 ? distance / z : slope;
  // A slope adds to the call beyond z, and moves z itself by moving h there.
  const riseFromUpper = (step * step) / (2 * WIDTHS[n]);
  out.segment = isCall ? n : COUNT + n;
  out.atLower = fromLower + tail * ((n > 0 ? WIDTHS[n - 1] / 2 : 0) + step - riseFromUpper);
  out.atUpper = fromUpper + tail * riseFromUpper;
}

/** The sensitivity of many options on one smile to the logarithm of each of its slopes. Those of one segment are added up first. */
export class SlopeSensitivities {
  /** Per segment: the options' amounts, and their sums of Φ(−z), `atLower` and `atUpper`. */
  private readonly totals = new Float64Array(8 * COUNT);
  private readonly tailsAbove = new Float64Array(COUNT);
  private readonly result = new Float64Array(COUNT);

  add({ segment, delta, atLower, atUpper }: SmileOption, amount: number): void {
    const { totals } = this;
    totals[4 * segment] += amount;
    totals[4 * segment + 1] += amount * Math.abs(delta);
    totals[4 * segment + 2] += amount * atLower;
    totals[4 * segment + 3] += amount * atUpper;
  }

  /** Gives the total of what has been added, and starts again. The array is good until the next call. */
  take(smile: QuantileSmile): Float64Array {
    const { totals, tailsAbove, result } = this;
    for (let wing = 0; wing < 2; wing++) {
      const first = 4 * COUNT * wing;
      let tails = 0;
      for (let j = LAST; j >= 0; j--) {
        tailsAbove[j] = tails;
        tails += totals[first + 4 * j + 1];
      }
      let amountWellBelow = 0;
      for (let j = 0, at = first; j < COUNT; j++, at += 4) {
        let part = tailsAbove[j] * D_RISE_D_SLOPE[j] - tails * D_MEAN_D_SLOPE[j] + amountWellBelow * D_CALL_D_SLOPE[j];
        part += totals[at + 2];
        if (j > 0) {
          part += totals[at - 1] + totals[at - 4] * FROM_LOWER[j];
          amountWellBelow += totals[at - 4];
        }
        if (wing === 0) result[j] = part * slopeOf(smile, j);
        else result[LAST - j] += part * slopeOf(smile, LAST - j);
      }
    }
    totals.fill(0);
    return result;
  }
}
