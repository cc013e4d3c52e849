/**
 * The smooth surface nearest to the quotes. It minimises the residuals in flat vol, weighted towards the money, plus a
 * roughness penalty in time and across the smile. The loss is pseudo-Huber, linear in a large residual, so one bad
 * quote does not pull its neighbours with it.
 */
import { InputError } from '../basics/errors';
import { VOL_CEILING, type VolModel } from '../checks/fields';
import type { Day } from '../dates/day';
import { tenorYears } from '../dates/tenor';
import { deferredFormula } from '../formulas/deferred';
import { solveFlatVol } from '../formulas/flat-vol-solver';
import { QUANTILES, smileOption, valueOnSmile } from '../formulas/quantile-smile';
import { interpolate, range } from '../math/arrays';
import { minimise, type Evaluation, type Minimum } from '../math/newton';
import { isInModelDomain, NO_TIME_VALUE, type VolQuote } from './optionlet-strip';
import type { SurfaceData } from './schema';
import {
  addToParameters,
  SMILE_SIZE,
  smilesOf,
  splineCount,
  splineYears,
  type DatedSmile,
  type SmileSpan,
} from './smooth-smiles';

export interface SmoothProblem extends SmileSpan {
  data: SurfaceData;
  quotes: VolQuote[];
}

export interface SmoothFit extends SmoothProblem, Minimum {
  smileOn: (day: Day) => DatedSmile;
}

/** A quote this far from the money has half the weight. */
const HALF_WEIGHT_AT = 0.015;
/** In weighted basis points: where the loss turns from quadratic to linear. */
const HUBER_DELTA = 3;
/** The penalties, in squared basis points, on unit first and second differences of the log slopes. */
const PENALTY = { smileCurvature: 0.2, smileSlope: 0.02, timeCurvature: 5, timeSlope: 0.5, earlySlope: 100 };

/** What turns a quote's residual into weighted basis points of normal vol. */
export function residualWeight({ model, shift = 0 }: SurfaceData, strike: number, atmStrike: number): number {
  const level = model === 'normal' ? 1 : Math.sqrt((strike + shift) * (atmStrike + shift));
  return (1e4 * level) / (1 + ((strike - atmStrike) / HALF_WEIGHT_AT) ** 2);
}

/** The pseudo-Huber loss of a weighted residual, and its derivative divided by the residual. */
export function lossOf(residual: number): { loss: number; stiffness: number } {
  const root = Math.hypot(1, residual / HUBER_DELTA);
  return { loss: (residual * residual) / (1 + root), stiffness: 1 / root };
}

const option = smileOption();

/**
 * The flat vol of a quoted cap on these smiles, and its vega there; undefined if it has none. The cap's batch is left
 * valued at that vol. `visit` sees each caplet's option, per unit of its √T.
 */
export function fittedFlatVol(
  { data }: SmoothProblem,
  { cap, strike, vol }: VolQuote,
  smileOn: (day: Day) => DatedSmile,
  visit: (row: number, smile: DatedSmile, valued: typeof option) => void,
): { vol: number; vega: number } | undefined {
  const { batch } = cap;
  let timeValue = 0;
  for (let row = 0; row < batch.count; row++) {
    const rootTime = batch.rootTime[row];
    if (rootTime === 0) continue;
    const smile = smileOn(data.kind === 'cap' ? batch.volDay[row] : cap.lastDay);
    valueOnSmile(smile, (strike - batch.forward[row]) / rootTime, option, true);
    timeValue += batch.amount[row] * batch.discount[row] * rootTime * option.value;
    visit(row, smile, option);
  }
  if (!(timeValue > NO_TIME_VALUE)) return undefined;
  batch.strike.fill(strike);
  const formula = deferredFormula(data.model);
  const flat = solveFlatVol(batch, formula, timeValue, vol, VOL_CEILING[data.model]);
  if (Number.isNaN(flat)) return undefined;
  batch.vol.fill(flat);
  formula(batch);
  return { vol: flat, vega: batch.total(batch.vega) };
}

/** The roughness penalty is ½ θᵀRθ. */
function roughnessMatrix(rows: number, firstYears: number): Float64Array[] {
  const size = rows * SMILE_SIZE;
  const matrix = range(size).map(() => new Float64Array(size));
  const penalise = (weight: number, first: number, stride: number, stencil: number[]): void =>
    stencil.forEach((a, i) =>
      stencil.forEach((b, j) => (matrix[first + i * stride][first + j * stride] += weight * (a * b))),
    );
  for (let at = 0; at < size; at++) {
    const j = at % SMILE_SIZE;
    const near = QUANTILES[j + 1] - QUANTILES[j];
    const far = QUANTILES[j + 2] - QUANTILES[j + 1];
    if (j + 1 < SMILE_SIZE) penalise(PENALTY.smileSlope / near, at, 1, [-1, 1]);
    if (j + 2 < SMILE_SIZE)
      penalise((2 * PENALTY.smileCurvature) / (near + far), at, 1, [1 / near, -1 / near - 1 / far, 1 / far]);
    // Quotes say nothing of how vols run before the first of them, so they are held nearly level there.
    const early = splineYears(Math.floor(at / SMILE_SIZE) + 1) <= firstYears;
    if (at + SMILE_SIZE < size) penalise(early ? PENALTY.earlySlope : PENALTY.timeSlope, at, SMILE_SIZE, [-1, 1]);
    if (at + 2 * SMILE_SIZE < size) penalise(PENALTY.timeCurvature, at, SMILE_SIZE, [1, -2, 1]);
  }
  return matrix;
}

function evaluate(problem: SmoothProblem, roughness: Float64Array[], parameters: Float64Array): Evaluation {
  const size = parameters.length;
  const smileOn = smilesOf(problem, parameters);
  const gradient = new Float64Array(size);
  let value = 0;
  for (let i = 0; i < size; i++) {
    const last = Math.min(i + 2 * SMILE_SIZE, size - 1);
    for (let j = Math.max(i - 2 * SMILE_SIZE, 0); j <= last; j++) gradient[i] += roughness[i][j] * parameters[j];
    value += (parameters[i] * gradient[i]) / 2;
  }
  const slopes: Float64Array[] = [];
  for (const quote of problem.quotes) {
    const { amount, discount, rootTime } = quote.cap.batch;
    const slope = new Float64Array(size);
    let usedParameters = 0;
    const fitted = fittedFlatVol(problem, quote, smileOn, (row, smile, { sensitivities }) => {
      addToParameters(smile, sensitivities, amount[row] * discount[row] * rootTime[row], slope);
      usedParameters = (smile.firstRow + 3) * SMILE_SIZE;
    });
    const weight = residualWeight(problem.data, quote.strike, quote.cap.atmStrike);
    const residual = weight * ((fitted?.vol ?? VOL_CEILING[problem.data.model]) - quote.vol);
    const { loss, stiffness } = lossOf(residual);
    value += loss;
    if (!fitted) continue;
    const scale = (weight * Math.sqrt(stiffness)) / fitted.vega;
    const scaledResidual = residual * Math.sqrt(stiffness);
    for (let i = 0; i < usedParameters; i++) gradient[i] += scaledResidual * (slope[i] *= scale);
    slopes.push(slope.subarray(0, usedParameters));
  }
  function curvature(): Float64Array[] {
    const matrix = roughness.map((row) => row.slice());
    for (const slope of slopes) {
      for (let i = 0; i < slope.length; i++) {
        const row = matrix[i];
        const own = slope[i];
        if (own !== 0) for (let j = 0; j <= i; j++) row[j] += own * slope[j];
      }
    }
    for (let i = 0; i < size; i++) {
      matrix[i][i] += 1e-9;
      for (let j = 0; j < i; j++) matrix[j][i] = matrix[i][j];
    }
    return matrix;
  }
  return { value, gradient, curvature };
}

/** Further out than this a quote says nothing of a price. */
const MIN_TIME_VALUE = 1e-60;

function canBeFitted(model: VolModel, quote: VolQuote): boolean {
  const { batch } = quote.cap;
  if (batch.count === 0 || !isInModelDomain(model, quote)) return false;
  batch.from = 0;
  batch.strike.fill(quote.strike);
  batch.vol.fill(quote.vol);
  deferredFormula(model)(batch);
  return batch.total(batch.timeValue) > MIN_TIME_VALUE;
}

/** Each tenor's weighted mean vol, with wings a little fatter than normal; a Black surface's rise with the rate. */
function initialGuess(problem: SmoothProblem): Float64Array {
  const { data, quotes } = problem;
  const rows = [...new Set(quotes.map(({ row }) => row))].sort(
    (a, b) => tenorYears(data.tenors[a]) - tenorYears(data.tenors[b]),
  );
  const years = rows.map((row) => tenorYears(data.tenors[row]));
  const nearest = rows.map((row) =>
    quotes
      .filter((quote) => quote.row === row)
      .reduce((a, b) => (Math.abs(a.strike - a.cap.atmStrike) <= Math.abs(b.strike - b.cap.atmStrike) ? a : b)),
  );
  const vols = nearest.map(({ vol }) => vol);
  const forwards = nearest.map(({ cap }) => cap.atmStrike + (data.shift ?? 0));
  return Float64Array.from(
    range(splineCount(problem)).flatMap((row) => {
      const term = splineYears(row);
      const vol = interpolate(years, vols, term);
      const deviation = Math.min(vol * Math.sqrt(term), 3);
      return QUANTILES.map((z) =>
        data.model === 'normal'
          ? Math.log(vol) + 0.15 * Math.abs(z)
          : Math.log(vol * interpolate(years, forwards, term)) + deviation * (z - deviation / 2),
      );
    }),
  );
}

/** A broker's grid has a few hundred. The fit values every caplet of every quote at each of its steps. */
const MAX_FITTED_QUOTES = 2500;

export function fitSmoothSurface(data: SurfaceData, given: VolQuote[], asOf: Day): SmoothFit {
  const fitError = (why: string): InputError =>
    new InputError(`no smooth surface fits the ${data.index} vols: ${why}`, 'pricing', 'vol-not-stripped');
  if (given.length > MAX_FITTED_QUOTES)
    throw fitError(
      'they are over the limit of 2,500 quotes for smooth stripping and digitals; use fewer tenors or strikes',
    );
  const quotes = given.filter((quote) => canBeFitted(data.model, quote));
  if (quotes.length === 0) throw fitError('none of the quoted caps has time value');
  const years = [...new Set(quotes.map(({ row }) => tenorYears(data.tenors[row])))];
  const problem: SmoothProblem = { data, quotes, asOf, lastYears: Math.max(...years) };
  const roughness = roughnessMatrix(splineCount(problem), Math.min(...years));
  const minimum = minimise((parameters) => evaluate(problem, roughness, parameters), initialGuess(problem));
  if (!minimum) throw fitError('the fit does not settle; correct the quotes that are marked on the Market screen');
  return { ...problem, ...minimum, smileOn: smilesOf(problem, minimum.parameters) };
}
