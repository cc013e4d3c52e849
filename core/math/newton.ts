/** The minimum of a smooth function of many parameters, found closely enough for its sensitivities to be taken. */
import { CholeskyDecomposition, Matrix } from 'ml-matrix';

export interface Evaluation {
  value: number;
  gradient: Float64Array;
  /** A positive-definite stand-in for the second derivatives, such as Gauss-Newton's. */
  curvature: () => Float64Array[];
}

export type Objective = (parameters: Float64Array) => Evaluation;

export interface Minimum {
  parameters: Float64Array;
  /** Solves H x = b, where H holds the true second derivatives there. */
  solve: (b: Float64Array) => Float64Array;
}

const MAX_STEPS = 200;
const LONGEST_MOVE = 1;
/** The move over which a gradient is differenced. */
export const PROBE = 1e-5;

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let n = 0; n < a.length; n++) total += a[n] * b[n];
  return total;
}

export const maxNorm = (vector: Float64Array): number => vector.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

export const addScaled = (from: Float64Array, direction: Float64Array, share: number): Float64Array =>
  from.map((x, n) => x + share * direction[n]);

type Solver = (b: Float64Array) => Float64Array;

function roughSolver({ curvature }: Evaluation): Solver {
  const factors = new CholeskyDecomposition(new Matrix(curvature()));
  return (b) => Float64Array.from(factors.solve(Matrix.columnVector(Array.from(b))).getColumn(0));
}

/** Conjugate gradients on differences of the gradient, with the rough solver as preconditioner. */
function exactSolver(
  objective: Objective,
  at: Float64Array,
  here: Evaluation,
  rough: Solver,
  tolerance: number,
): Solver {
  return (b) => {
    let solution: Float64Array = new Float64Array(b.length);
    let residual = b;
    let direction = rough(b);
    let size = dot(b, direction);
    const goal = size * tolerance ** 2;
    for (let step = 0; step < b.length && size > goal; step++) {
      const probe = PROBE / maxNorm(direction);
      const ahead = objective(addScaled(at, direction, probe)).gradient;
      // A step of the search can make do with a one-sided difference.
      const behind = tolerance < PROBE ? objective(addScaled(at, direction, -probe)).gradient : undefined;
      const bent = ahead.map((x, n) => (behind ? (x - behind[n]) / 2 : x - here.gradient[n]) / probe);
      const bend = dot(direction, bent);
      if (!(bend > 0)) return step === 0 ? direction : solution;
      solution = addScaled(solution, direction, size / bend);
      residual = addScaled(residual, bent, -size / bend);
      const next = rough(residual);
      const nextSize = dot(residual, next);
      direction = addScaled(next, direction, nextSize / size);
      size = nextSize;
    }
    return solution;
  };
}

/** Gauss-Newton steps until close, then Newton's. Undefined if they do not settle. Scale the parameters to be near one. */
export function minimise(objective: Objective, start: Float64Array): Minimum | undefined {
  let at = start;
  let here = objective(at);
  let lastMove = Infinity;
  let rough = roughSolver(here);
  for (let step = 0; step < MAX_STEPS && Number.isFinite(here.value); step++) {
    if (step > 0 && lastMove > 1e-2) rough = roughSolver(here);
    const close = lastMove < 0.1 || step > 15;
    const direction = (close ? exactSolver(objective, at, here, rough, 1e-2) : rough)(here.gradient);
    const length = maxNorm(direction);
    let share = Math.min(1, LONGEST_MOVE / length);
    let next = objective(addScaled(at, direction, -share));
    // A step this short changes the value by less than rounding does, so it is taken on trust.
    while (share * length > 1e-6 && !(next.value <= here.value)) {
      share /= 3;
      next = objective(addScaled(at, direction, -share));
    }
    at = addScaled(at, direction, -share);
    here = next;
    lastMove = share * length;
    if (length < 1e-9) return { parameters: at, solve: exactSolver(objective, at, here, rough, 1e-7) };
  }
  return undefined;
}
