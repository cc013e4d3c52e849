import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { dot, range } from './arrays';
import { choleskySolver } from './cholesky';
import type { WarmStart } from './warm-start';

/** Scale the parameters and the residuals to be near one. */
export interface LeastSquaresProblem {
  residualsAt: (parameters: number[]) => number[];
  /** The residuals' sensitivities to each parameter in turn. By default they are central differences. */
  jacobianAt?: (parameters: number[]) => number[][];
  lowerBounds: number[];
  upperBounds: number[];
  /** Where else to start, if the best fit from the first guess lies on a bound. */
  otherGuesses?: number[][];
}

export interface Fit {
  parameters: number[];
  residuals: number[];
  /** The root-mean-square residual. */
  error: number;
  /** False if the search stalled, or ran out of steps, short of a minimum. */
  converged: boolean;
}

const STEP = 1e-5;
/** A step that moves no parameter by more than this ends the search. */
const TOLERANCE = 1e-9;
const SHORT_STEP = 1e-4;
const MAX_STEPS = 60;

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

const jacobianOf = ({ residualsAt, jacobianAt }: LeastSquaresProblem, at: number[]): number[][] =>
  jacobianAt?.(at) ?? at.map((_, k) => centralDifferences(residualsAt, at, k));

const isFinite = (jacobian: number[][]): boolean => jacobian.every((column) => Number.isFinite(dot(column, column)));

const moved = (
  { lowerBounds, upperBounds }: LeastSquaresProblem,
  from: number[],
  moves: number[],
  share = 1,
): number[] => from.map((value, k) => Math.max(lowerBounds[k], Math.min(upperBounds[k], value + share * moves[k])));

/**
 * Gauss-Newton steps to convergence. The library's search stops short of the minimum by an amount that jumps about as its
 * inputs move, which would be noise in a fitted model's risk.
 */
function refine(problem: LeastSquaresProblem, start: number[], relativeTolerance = 0): Fit {
  const { residualsAt, lowerBounds, upperBounds } = problem;
  let at = start;
  let residuals = residualsAt(start);
  let lastLength = Infinity;
  let tolerance = TOLERANCE;
  for (let step = 0; step < MAX_STEPS; step++) {
    const jacobian = jacobianOf(problem, at);
    if (!isFinite(jacobian)) break;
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
      const trial = moved(problem, from, moves, share);
      const trialResiduals = residualsAt(trial);
      if (dot(trialResiduals, trialResiduals) > allowed || trialResiduals.some(Number.isNaN)) continue;
      at = trial;
      residuals = trialResiduals;
    }
    tolerance = Math.max(TOLERANCE, relativeTolerance * largestGap(at, start));
    // It is the whole step that counts: one that was cut short says nothing of how near the minimum is.
    if (at === from || (maxStepLength >= 1 && length < tolerance)) break;
  }
  const error = Math.sqrt(dot(residuals, residuals) / residuals.length);
  return { parameters: at, residuals, error, converged: lastLength < Math.max(tolerance, SHORT_STEP) };
}

const MAX_DAMPED_STEPS = 300;

/** Levenberg's steps, which begin short. They keep to the valley that they start in, and follow it where it bends. */
function descend(problem: LeastSquaresProblem, start: number[]): number[] {
  let at = start;
  let residuals = problem.residualsAt(at);
  let jacobian = jacobianOf(problem, at);
  let damping = Math.sqrt(dot(residuals, residuals));
  for (let step = 0; step < MAX_DAMPED_STEPS && isFinite(jacobian); step++) {
    const damped = jacobian.map((column, k) => column.concat(start.map((_, j) => (j === k ? damping : 0))));
    const moves = gaussNewtonStep(problem, at, residuals.concat(start.map(() => 0)), damped);
    if (!moves.some((move) => Math.abs(move) > 1e-7)) break;
    const trial = moved(problem, at, moves);
    const trialResiduals = problem.residualsAt(trial);
    if (dot(trialResiduals, trialResiduals) < dot(residuals, residuals)) {
      at = trial;
      residuals = trialResiduals;
      jacobian = jacobianOf(problem, at);
      damping /= 1.5;
    } else damping *= 2;
  }
  return at;
}

const isAtBound = ({ lowerBounds, upperBounds }: LeastSquaresProblem, value: number, k: number): boolean =>
  value <= lowerBounds[k] || value >= upperBounds[k];

/** The first, unless the second is closer by more than rounding. */
const better = (first: Fit, second: Fit): Fit => (second.error < first.error * (1 - 1e-9) - 1e-12 ? second : first);

/** Damped steps take over where Gauss-Newton's stall. */
function settle(problem: LeastSquaresProblem, start: number[], relativeTolerance?: number): Fit {
  const fit = refine(problem, start, relativeTolerance);
  return fit.converged ? fit : refine(problem, descend(problem, fit.parameters));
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
  const fit = settle(problem, levenbergMarquardt({ x, y: x.map(() => 0) }, model, options).parameterValues);
  // The library's long first steps can land beside a poorer minimum than the one that the guess is near.
  const from = (start: number[]): Fit => settle(problem, descend(problem, start));
  const best = better(fit, from(guess));
  const isInside = best.parameters.every((value, k) => !isAtBound(problem, value, k));
  return isInside ? best : (problem.otherGuesses ?? []).map(from).reduce(better, best);
}

/** The same, from the solution of a problem much like it. If that stalls or runs into a bound, `guess` is tried too. */
export function leastSquaresFrom(
  problem: LeastSquaresProblem,
  { solution, tolerance }: WarmStart<number[]>,
  guess: number[],
): Fit {
  const fit = refine(problem, solution, tolerance);
  const isAtNewBound = (value: number, k: number): boolean => value !== solution[k] && isAtBound(problem, value, k);
  if (fit.converged && !fit.parameters.some(isAtNewBound)) return fit;
  return better(leastSquares(problem, guess), settle(problem, fit.parameters));
}
