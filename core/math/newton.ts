/** The minimum of a smooth function of many parameters, found closely enough for its sensitivities to be taken. */
import { choleskySolver, type Solver } from './cholesky';

export interface Evaluation {
  value: number;
  gradient: Float64Array;
  /**
   * The lower triangle of a positive-definite approximation to the Hessian, such as Gauss-Newton's. One that is `local` may
   * be nearer to the Hessian here, and less safe to take a long step by.
   */
  curvature: (local?: boolean) => Float64Array[];
}

export type Objective = (parameters: Float64Array) => Evaluation;

export interface Minimum {
  parameters: Float64Array;
  /** Solves H x = b, where H is the exact Hessian there. */
  solve: Solver;
  /** The same, quickly and roughly. */
  precondition: Solver;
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

function addInPlace(to: Float64Array, direction: Float64Array, share: number): Float64Array {
  for (let n = 0; n < to.length; n++) to[n] += share * direction[n];
  return to;
}

export const addScaled = (from: Float64Array, direction: Float64Array, share: number): Float64Array =>
  addInPlace(from.slice(), direction, share);

/** A curvature that is not finite gives steps that are not, and so ends the search. */
const approximateSolver = ({ curvature }: Evaluation, local = false): Solver =>
  choleskySolver(curvature(local)) ?? ((b): Float64Array => b.map(() => NaN));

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

/** How much of a step against `direction` to take, and the objective there. */
function lineSearch(
  objective: Objective,
  at: Float64Array,
  current: Evaluation,
  direction: Float64Array,
): { share: number; next: Evaluation } {
  const length = maxNorm(direction);
  let share = Math.min(1, MAX_STEP_LENGTH / length);
  let next = objective(addScaled(at, direction, -share));
  // A step this short changes the value by less than rounding does, so the line search accepts it.
  while (share * length > 1e-6 && !(next.value <= current.value)) {
    share /= 3;
    next = objective(addScaled(at, direction, -share));
  }
  return { share, next };
}

/** Its solvers are made when first used. */
function minimumAt(objective: Objective, parameters: Float64Array): Minimum {
  let solvers: Omit<Minimum, 'parameters'> | undefined;
  function make(): Omit<Minimum, 'parameters'> {
    const current = objective(parameters);
    const precondition = approximateSolver(current, true);
    return { precondition, solve: exactSolver(objective, parameters, current, precondition, 1e-7) };
  }
  return {
    parameters,
    solve: (b) => (solvers ??= make()).solve(b),
    precondition: (b) => (solvers ??= make()).precondition(b),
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
    const { share, next } = lineSearch(objective, at, current, direction);
    at = addScaled(at, direction, -share);
    current = next;
    lastStepLength = share * length;
    if (length < 1e-9) return minimumAt(objective, at);
  }
  return undefined;
}

/** One step of a search, and the change in the gradient over it. */
interface Secant {
  step: Float64Array;
  change: Float64Array;
  curvature: number;
}

/** The two-loop recursion of L-BFGS (Nocedal, 1980). */
function quasiNewtonStep(gradient: Float64Array, secants: Secant[], precondition: Solver): Float64Array {
  const rest = gradient.slice();
  const shares = secants.map(() => 0);
  for (let n = secants.length - 1; n >= 0; n--) {
    shares[n] = dot(secants[n].step, rest) / secants[n].curvature;
    addInPlace(rest, secants[n].change, -shares[n]);
  }
  const direction = precondition(rest);
  secants.forEach(({ step, change, curvature }, n) =>
    addInPlace(direction, step, shares[n] - dot(change, direction) / curvature),
  );
  return direction;
}

const MAX_WARM_STEPS = 60;
/** A search that needs more steps than this has a poor curvature, which understates the distance that is left. */
const QUICK_STEPS = 8;
/** The curvature is found again after this many. */
const STEPS_PER_CURVATURE = 12;

/**
 * The minimum of an objective much like the one that `near` is the minimum of, by quasi-Newton steps on that one's curvature.
 * Distances are in the norm of the curvature. `toleranceFor` is given the first step's, scaled down once the search proves slow.
 * Undefined if it does not converge.
 */
export function minimiseFrom(
  objective: Objective,
  near: Minimum,
  toleranceFor: (distance: number) => number,
  start = near.parameters,
): Minimum | undefined {
  let secants: Secant[] = [];
  let { precondition } = near;
  let at = start;
  let current = objective(at);
  let firstDistance: number | undefined;
  for (let count = 0; count < MAX_WARM_STEPS && Number.isFinite(current.value); count++) {
    if (count > 0 && count % STEPS_PER_CURVATURE === 0) {
      precondition = approximateSolver(current, true);
      secants = [];
    }
    const direction = quasiNewtonStep(current.gradient, secants, precondition);
    const distance = Math.sqrt(dot(direction, current.gradient));
    firstDistance ??= distance;
    const tolerance = toleranceFor(firstDistance * Math.min(1, QUICK_STEPS / count));
    if (distance <= tolerance) return minimumAt(objective, addScaled(at, direction, -1));
    const { share, next } = lineSearch(objective, at, current, direction);
    const step = addScaled(new Float64Array(at.length), direction, -share);
    const change = addScaled(next.gradient, current.gradient, -1);
    const curvature = dot(step, change);
    if (curvature > 0) secants.push({ step, change, curvature });
    at = addScaled(at, step, 1);
    current = next;
  }
  return undefined;
}
