/** What the smooth fit minimises: a loss on each quote's residual in flat vol, and the roughness penalty. */
import { VOL_CEILING } from '../checks/fields';
import type { Day } from '../dates/day';
import { SlopeSensitivities, smileOption, valueOnSmile, type SmileOption } from '../formulas/quantile-smile';
import type { Period } from '../indices/period';
import type { Evaluation, Objective } from '../math/newton';
import { LocalFlatVol } from './local-flat-vol';
import type { VolQuote } from './optionlet-strip';
import type { QuotedCap } from './quoted-cap';
import type { SurfaceData } from './schema';
import type { Roughness } from './smooth-roughness';
import { addToParameters, smilesOf, type DatedSmile, type SmileSpan } from './smooth-smiles';

export interface SmoothProblem extends SmileSpan {
  data: SurfaceData;
  quotes: VolQuote[];
}

/** A quote this far from the money has half the weight. */
const HALF_WEIGHT_AT = 0.015;
/** In weighted basis points: where the loss turns from quadratic to linear. */
const HUBER_DELTA = 3;

/** What turns a quote's residual into weighted basis points of normal vol. */
export function residualWeight({ model, shift = 0 }: SurfaceData, strike: number, atmStrike: number): number {
  const level = model === 'normal' ? 1 : Math.sqrt((strike + shift) * (atmStrike + shift));
  return (1e4 * level) / (1 + ((strike - atmStrike) / HALF_WEIGHT_AT) ** 2);
}

/** The pseudo-Huber loss of a weighted residual, and its derivative divided by the residual. */
export function lossOf(residual: number): { loss: number; stiffness: number } {
  const root = Math.sqrt(1 + (residual / HUBER_DELTA) ** 2);
  return { loss: (residual * residual) / (1 + root), stiffness: 1 / root };
}

/** Each distinct caplet at each strike, once. A cap holds the caplets of the shorter ones, so there are few. */
interface Options {
  /** The days whose smiles are read. */
  days: Day[];
  /** Per option: its position in `days`, its (K − F) / √T, and its amount × discount factor × √T. */
  day: number[];
  moneyness: number[];
  size: number[];
  /** Each quote's options. */
  ofQuote: number[][];
  /** Each day's. */
  ofDay: number[][];
}

function positionIn<Key>(positions: Map<Key, number>, key: Key): number {
  let position = positions.get(key);
  if (position === undefined) positions.set(key, (position = positions.size));
  return position;
}

function optionsOf({ data, quotes }: SmoothProblem): Options {
  const days = new Map<Day, number>();
  const caplets = new Map<Period | QuotedCap, number>();
  const capletsOfCap = new Map<QuotedCap, number[]>();
  for (const { cap } of quotes) {
    if (!capletsOfCap.has(cap))
      capletsOfCap.set(
        cap,
        cap.batch.periods.map((period) => positionIn(caplets, data.kind === 'cap' ? period : cap)),
      );
  }
  const byStrike = new Map<number, number[]>();
  const found: Omit<Options, 'days' | 'ofQuote' | 'ofDay'> = { day: [], moneyness: [], size: [] };
  const ofQuote = quotes.map(({ cap, strike }) => {
    const { rootTime, forward, amount, discount, volDay } = cap.batch;
    const known = byStrike.get(strike) ?? new Array<number>(caplets.size).fill(-1);
    byStrike.set(strike, known);
    const own: number[] = [];
    capletsOfCap.get(cap)?.forEach((caplet, row) => {
      if (rootTime[row] === 0) return;
      if (known[caplet] < 0) {
        known[caplet] = found.day.push(positionIn(days, data.kind === 'cap' ? volDay[row] : cap.lastDay)) - 1;
        found.moneyness.push((strike - forward[row]) / rootTime[row]);
        found.size.push(amount[row] * discount[row] * rootTime[row]);
      }
      own.push(known[caplet]);
    });
    return own;
  });
  const ofDay = Array.from(days, (): number[] => []);
  found.day.forEach((day, n) => ofDay[day].push(n));
  return { ...found, days: [...days.keys()], ofQuote, ofDay };
}

const sensitivities = new SlopeSensitivities();

/** The objective on one market. Its buffers hold the last evaluation's options. */
class SmoothObjective {
  private readonly options: Options;
  private readonly weights: number[];
  readonly flatVols: LocalFlatVol[];
  private readonly values: Float64Array;
  private readonly valued: SmileOption[];
  private readonly dLossDValues: Float64Array;

  constructor(
    private readonly problem: SmoothProblem,
    private readonly roughness: Roughness,
    reach: number,
    guesses: readonly number[] | undefined,
  ) {
    const { data, quotes } = problem;
    this.options = optionsOf(problem);
    this.weights = quotes.map(({ strike, cap }) => residualWeight(data, strike, cap.atmStrike));
    this.flatVols = quotes.map((quote, n) => new LocalFlatVol(quote, data.model, reach, guesses?.[n] ?? quote.vol));
    const count = this.options.day.length;
    this.values = new Float64Array(count);
    this.valued = this.options.day.map(smileOption);
    this.dLossDValues = new Float64Array(count);
  }

  private valueOptions(parameters: Float64Array): DatedSmile[] {
    const { values, valued } = this;
    const { days, day, moneyness, size } = this.options;
    const smiles = days.map(smilesOf(this.problem, parameters));
    for (let n = 0; n < values.length; n++) {
      valueOnSmile(smiles[day[n]].shape, moneyness[n], valued[n]);
      values[n] = size[n] * valued[n].value;
    }
    return smiles;
  }

  /** The nth quote's weighted residual, and that residual's sensitivity to its cap's time value. */
  private residualOf(n: number): { residual: number; slope: number } {
    const { data, quotes } = this.problem;
    let timeValue = 0;
    for (const own of this.options.ofQuote[n]) timeValue += this.values[own];
    const flat = this.flatVols[n];
    const weight = this.weights[n];
    if (!flat.solve(timeValue)) return { residual: weight * (VOL_CEILING[data.model] - quotes[n].vol), slope: 0 };
    return { residual: weight * (flat.vol - quotes[n].vol), slope: weight / flat.vega };
  }

  evaluate(parameters: Float64Array): Evaluation {
    const { dLossDValues, valued } = this;
    const { size, ofQuote, ofDay } = this.options;
    const smiles = this.valueOptions(parameters);
    const gradient = this.roughness.gradient(parameters);
    let value = 0;
    for (let i = 0; i < gradient.length; i++) value += (parameters[i] * gradient[i]) / 2;
    dLossDValues.fill(0);
    for (let n = 0; n < ofQuote.length; n++) {
      const { residual, slope } = this.residualOf(n);
      const { loss, stiffness } = lossOf(residual);
      value += loss;
      for (const own of ofQuote[n]) dLossDValues[own] += residual * stiffness * slope;
    }
    smiles.forEach((smile, day) => {
      for (const own of ofDay[day]) sensitivities.add(valued[own], dLossDValues[own] * size[own]);
      addToParameters(smile, sensitivities.take(smile.shape), gradient);
    });
    return { value, gradient, curvature: (local) => this.curvature(parameters, local) };
  }

  /** Gauss-Newton's. Unless it is `local`, a large residual keeps the weight that reweighted least squares gives it. */
  private curvature(parameters: Float64Array, local = false): Float64Array[] {
    const { day, size, ofQuote } = this.options;
    const smiles = this.valueOptions(parameters);
    const perOption = this.valued.map((option, n) => {
      sensitivities.add(option, size[n]);
      return Array.from(sensitivities.take(smiles[day[n]].shape));
    });
    const matrix = this.roughness.matrix.map((row, i) => row.slice(0, i + 1));
    const jacobian = ofQuote.map((owned, n) => {
      const { residual, slope } = this.residualOf(n);
      const scale = slope * lossOf(residual).stiffness ** (local ? 1.5 : 0.5);
      const slopes = new Float64Array(parameters.length);
      for (const own of owned) addToParameters(smiles[day[own]], perOption[own], slopes, scale);
      return slopes;
    });
    addOuterProducts(jacobian, matrix);
    matrix.forEach((row, i) => (row[i] += 1e-9));
    return matrix;
  }
}

/** Four at a time, since the time goes in reading and writing the matrix. */
function addOuterProducts(vectors: Float64Array[], lowerTriangle: Float64Array[]): void {
  const none = new Float64Array(lowerTriangle.length);
  for (let first = 0; first < vectors.length; first += 4) {
    const [a, b = none, c = none, d = none] = vectors.slice(first, first + 4);
    lowerTriangle.forEach((row, i) => {
      const ai = a[i];
      const bi = b[i];
      const ci = c[i];
      const di = d[i];
      if (ai === 0 && bi === 0 && ci === 0 && di === 0) return;
      for (let j = 0; j <= i; j++) row[j] += ai * a[j] + bi * b[j] + ci * c[j] + di * d[j];
    });
  }
}

/**
 * `fittedVols` gives each quote's flat vol at the last evaluation. `reach` is that of each `LocalFlatVol`, and `guesses` are
 * where they start.
 */
export function smoothObjective(
  problem: SmoothProblem,
  roughness: Roughness,
  reach: number,
  guesses?: readonly number[],
): { objective: Objective; fittedVols: () => number[] } {
  const built = new SmoothObjective(problem, roughness, reach, guesses);
  return {
    objective: (parameters) => built.evaluate(parameters),
    fittedVols: () => built.flatVols.map(({ vol }) => vol),
  };
}
