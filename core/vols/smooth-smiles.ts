/** A smile for every day: the logarithm of each of its slopes is a quadratic B-spline in ln(1 + years). */
import { yearsBetween, type Day } from '../dates/day';
import { QUANTILES, quantileSmile, type QuantileSmile } from '../formulas/quantile-smile';

const KNOT_SPACING = 0.3;
export const SMILE_SIZE = QUANTILES.length;

/** The days that the smiles span; beyond the last, its smile serves. */
export interface SmileSpan {
  asOf: Day;
  lastYears: number;
}

export interface DatedSmile {
  shape: QuantileSmile;
  /** The first of the three rows of parameters that it is made from, and their weights. */
  firstRow: number;
  weights: number[];
}

const positionOf = (years: number): number => Math.log1p(years) / KNOT_SPACING;

/** The parameters are a row of log slopes per spline. */
export const splineCount = ({ lastYears }: SmileSpan): number => Math.floor(positionOf(lastYears)) + 3;

/** The years at which a spline peaks. */
export const splineYears = (row: number): number => Math.expm1(Math.max(row - 0.5, 0) * KNOT_SPACING);

const slopes = new Float64Array(SMILE_SIZE);

export function smilesOf(span: SmileSpan, parameters: Float64Array): (day: Day) => DatedSmile {
  const cache = new Map<Day, DatedSmile>();
  return (day) => {
    let smile = cache.get(day);
    if (smile) return smile;
    const position = positionOf(Math.min(Math.max(yearsBetween(span.asOf, day), 0), span.lastYears));
    const firstRow = Math.floor(position);
    const u = position - firstRow;
    const weights = [((1 - u) * (1 - u)) / 2, 0.5 + u * (1 - u), (u * u) / 2];
    for (let j = 0; j < SMILE_SIZE; j++) {
      let log = 0;
      for (let k = 0; k < 3; k++) log += weights[k] * parameters[(firstRow + k) * SMILE_SIZE + j];
      slopes[j] = Math.exp(log);
    }
    smile = { shape: quantileSmile(slopes), firstRow, weights };
    cache.set(day, smile);
    return smile;
  };
}

/** Adds `amount` × a smile's sensitivities to those of the parameters that it is made from. */
export function addToParameters(
  { firstRow, weights }: DatedSmile,
  sensitivities: ArrayLike<number>,
  into: Float64Array,
  amount = 1,
): void {
  for (let k = 0; k < 3; k++) {
    const first = (firstRow + k) * SMILE_SIZE;
    const weight = amount * weights[k];
    for (let j = 0; j < SMILE_SIZE; j++) into[first + j] += weight * sensitivities[j];
  }
}
