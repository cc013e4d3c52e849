/** The minimum of a smooth function of many parameters, found closely enough for its sensitivities to be taken. */
import { CholeskyDecomposition, Matrix } from 'ml-matrix';

export interface Evaluation {
  value: number;
  gradient: Float64Array;
  /** A positive-definite approximation to the Hessian, such as Gauss-Newton's. */
  curvature: () => Float64Array[];
}

export type Objective = (parameters: Float64Array) => Evaluation;

export interface Minimum {
  parameters: Float64Array;
  /** Solves H x = b, where H is the exact Hessian there. */
  solve: (b: Float64Array) => Float64Array;
}

const MAX_STEPS = 200;
const MAX_STEP_LENGTH = 1;
/** The finite-difference step for Hessian-vector products. */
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

function approximateSolver({ curvature }: Evaluation): Solver {
  const factors = new CholeskyDecomposition(new Matrix(curvature()));
  return (b) => Float64Array.from(factors.solve(Matrix.columnVector(Array.from(b))).getColumn(0));
}

/** Conjugate gradients on differences of the gradient, with the approximate solver as preconditioner. */
function exactSolver(
  objective: Objective,
  at: Float64Array,
  current: Evaluation,
  preconditioner: Solver,
  tolerance: number,
): Solver {
  return (b) => {
    let solution: Float64Array = new Float64Array(b.length);
    let residual = b;
    let direction = preconditioner(b);
    let size = dot(b, direction);
    const threshold = size * tolerance ** 2;
    for (let step = 0; step < b.length && size > threshold; step++) {
      const probe = PROBE / maxNorm(direction);
      const ahead = objective(addScaled(at, direction, probe)).gradient;
      // A step of the search can make do with a one-sided difference.
      const behind = tolerance < PROBE ? objective(addScaled(at, direction, -probe)).gradient : undefined;
      const hessianProduct = ahead.map((x, n) => (behind ? (x - behind[n]) / 2 : x - current.gradient[n]) / probe);
      const directionCurvature = dot(direction, hessianProduct);
      if (!(directionCurvature > 0)) return step === 0 ? direction : solution;
      solution = addScaled(solution, direction, size / directionCurvature);
      residual = addScaled(residual, hessianProduct, -size / directionCurvature);
      const next = preconditioner(residual);
      const nextSize = dot(residual, next);
      direction = addScaled(next, direction, nextSize / size);
      size = nextSize;
    }
    return solution;
  };
}

/** Gauss-Newton steps until close, then Newton's. Undefined if they do not converge. Scale the parameters to be near one. */
export function minimise(objective: Objective, start: Float64Array): Minimum | undefined {
  let at = start;
  let current = objective(at);
  let lastStepLength = Infinity;
  let preconditioner = approximateSolver(current);
  for (let step = 0; step < MAX_STEPS && Number.isFinite(current.value); step++) {
    if (step > 0 && lastStepLength > 1e-2) preconditioner = approximateSolver(current);
    const isNearMinimum = lastStepLength < 0.1 || step > 15;
    const direction = (isNearMinimum ? exactSolver(objective, at, current, preconditioner, 1e-2) : preconditioner)(
      current.gradient,
    );
    const length = maxNorm(direction);
    let share = Math.min(1, MAX_STEP_LENGTH / length);
    let next = objective(addScaled(at, direction, -share));
    // A step this short changes the value by less than rounding does, so the line search accepts it.
    while (share * length > 1e-6 && !(next.value <= current.value)) {
      share /= 3;
      next = objective(addScaled(at, direction, -share));
    }
    at = addScaled(at, direction, -share);
    current = next;
    lastStepLength = share * length;
    if (length < 1e-9) return { parameters: at, solve: exactSolver(objective, at, current, preconditioner, 1e-7) };
  }
  return undefined;
}
