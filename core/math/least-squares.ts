import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { range } from './arrays';
import { choleskySolver } from './cholesky';
import type { WarmStart } from './warm-start';

/** Scale the parameters and the residuals to be near one. */
export interface LeastSquaresProblem {
  residualsAt: (parameters: number[]) => number[];
  /** The residuals' sensitivities to each parameter in turn. By default they are central differences. */
  jacobianAt?: (parameters: number[]) => number[][];
  lowerBounds: number[];
  upperBounds: number[];
}

export interface Fit {
  parameters: number[];
  residuals: number[];
  /** The root-mean-square residual. */
  error: number;
}

const STEP = 1e-5;
/** A step that moves no parameter by more than this ends the search. */
const TOLERANCE = 1e-9;
const SHORT_STEP = 1e-4;
const MAX_STEPS = 60;

function dot(a: number[], b: number[]): number {
  let total = 0;
  for (let n = 0; n < a.length; n++) total += a[n] * b[n];
  return total;
}

/** The sensitivities of `valuesAt` to its kth argument. */
export function centralDifferences(valuesAt: (at: number[]) => number[], at: number[], k: number): number[] {
  const up = valuesAt(at.with(k, at[k] + STEP));
  const down = valuesAt(at.with(k, at[k] - STEP));
  return up.map((value, n) => (value - down[n]) / (2 * STEP));
}

/** The mix of the columns that is nearest to `target`. The normal equations serve unless the columns are nearly dependent. */
function nearestMix(columns: number[][], target: number[]): ArrayLike<number> {
  const products = (column: number[]): Float64Array => {
    const row = new Float64Array(columns.length);
    for (let k = 0; k < row.length; k++) row[k] = dot(column, columns[k]);
    return row;
  };
  const normal = columns.map(products);
  const solve = normal.every((row, k) => row[k] > 1e-10) ? choleskySolver(normal, 1e-7) : undefined;
  if (solve) return solve(products(target));
  return pseudoInverse(new Matrix(columns).transpose(), 1e-9).mmul(Matrix.columnVector(target)).getColumn(0);
}

/** It holds the parameters whose bounds are active. */
function gaussNewtonStep(
  { lowerBounds, upperBounds }: LeastSquaresProblem,
  at: number[],
  residuals: number[],
  jacobian: number[][],
): number[] {
  const isBoundActive = (k: number, direction: number): boolean =>
    direction < 0 ? at[k] <= lowerBounds[k] : at[k] >= upperBounds[k];
  let free = [...at.keys()].filter((k) => !isBoundActive(k, -dot(jacobian[k], residuals)));
  const moves = at.map(() => 0);
  while (free.length > 0) {
    const solved = nearestMix(
      free.map((k) => jacobian[k]),
      residuals,
    );
    const inside = free.filter((k, j) => !isBoundActive(k, -solved[j]));
    if (inside.length === free.length) {
      free.forEach((k, j) => (moves[k] = -solved[j]));
      break;
    }
    free = inside;
  }
  return moves;
}

const largestGap = (a: number[], b: number[]): number =>
  a.reduce((most, x, k) => Math.max(most, Math.abs(x - b[k])), 0);

/**
 * Gauss-Newton steps to convergence. The library's search stops short of the minimum by an amount that jumps about as its
 * inputs move, which would be noise in a fitted model's risk.
 */
function refine(problem: LeastSquaresProblem, start: number[], relativeTolerance = 0): Fit {
  const { residualsAt, lowerBounds, upperBounds } = problem;
  const { jacobianAt = (at): number[][] => at.map((_, k) => centralDifferences(residualsAt, at, k)) } = problem;
  let at = start;
  let residuals = residualsAt(start);
  let lastLength = Infinity;
  for (let step = 0; step < MAX_STEPS; step++) {
    const jacobian = jacobianAt(at);
    if (!jacobian.every((column) => Number.isFinite(dot(column, column)))) break;
    const moves = gaussNewtonStep(problem, at, residuals, jacobian);
    const from = at;
    const length = Math.max(...moves.map(Math.abs));
    // Rounding hides what a short step does to the sum of squares, so such steps are taken on trust for as long as they shrink.
    const allowed = length < Math.min(SHORT_STEP, lastLength) ? Infinity : dot(residuals, residuals) * (1 + 1e-12);
    lastLength = length;
    // A step stops at the first bound that it meets, slightly past it so that the clamp lands on it.
    const maxStepLength = Math.min(
      ...moves.map((move, k) => (move === 0 ? 1 : ((move < 0 ? lowerBounds[k] : upperBounds[k]) - from[k]) / move)),
    );
    let share = Math.min(1, maxStepLength * (1 + 1e-9));
    for (let tries = 0; at === from && tries < 9; share /= 3, tries++) {
      const trial = from.map((value, k) =>
        Math.max(lowerBounds[k], Math.min(upperBounds[k], value + share * moves[k])),
      );
      const trialResiduals = residualsAt(trial);
      if (dot(trialResiduals, trialResiduals) > allowed || trialResiduals.some(Number.isNaN)) continue;
      at = trial;
      residuals = trialResiduals;
    }
    const tolerance = Math.max(TOLERANCE, relativeTolerance * largestGap(at, start));
    if (at === from || (maxStepLength >= 1 && largestGap(at, from) < tolerance)) break;
  }
  return { parameters: at, residuals, error: Math.sqrt(dot(residuals, residuals) / residuals.length) };
}

/** Bounded least squares, from a rough guess. */
export function leastSquares(problem: LeastSquaresProblem, guess: number[]): Fit {
  const { residualsAt, lowerBounds, upperBounds } = problem;
  const count = residualsAt(guess).length;
  // The library wants at least two points.
  const x = range(Math.max(count, 2));
  const model = (parameters: number[]): ((n: number) => number) => {
    const residuals = residualsAt(parameters).map((residual) => (Number.isFinite(residual) ? residual : 1e9));
    return (n) => (n >= count ? 0 : residuals[n]);
  };
  const options = {
    initialValues: guess,
    minValues: lowerBounds,
    maxValues: upperBounds,
    centralDifference: true,
    gradientDifference: 1e-6,
    damping: 1e-2,
    maxIterations: 40,
    errorTolerance: 1e-24,
  };
  return refine(problem, levenbergMarquardt({ x, y: x.map(() => 0) }, model, options).parameterValues);
}

/** The same, from the solution of a problem much like it. */
export const leastSquaresFrom = (problem: LeastSquaresProblem, { solution, tolerance }: WarmStart<number[]>): Fit =>
  refine(problem, solution, tolerance);
