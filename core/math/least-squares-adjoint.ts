/**
 * The adjoint of a least-squares fit. Its free parameters θ keep the gradient of S = ½ Σ miss² at zero, so a sensitivity
 * b to θ passes to any input x as −μ · ∂²S/∂θ∂x, where μ solves (∂²S/∂θ²) μ = b. The misses need not be zero.
 */
import { Matrix, pseudoInverse } from 'ml-matrix';
import { sum } from './arrays';

/** Second differences divide by its square, and a miss may have only twelve good digits. */
const STEP = 1e-3;
/** A direction in which S bends less than this is one that the misses do not fix, and the fit does not move along it. */
const FLAT = 1e-9;

const dot = (a: number[], b: number[]): number => sum(a.map((x, n) => x * b[n]));

function curvatureOf(missesAt: (parameters: number[]) => number[], at: number[], free: number[]): number[][] {
  const moved = (step: number, ...along: number[]): number[] =>
    missesAt(at.map((value, k) => (along.includes(k) ? value + step : value)));
  const misses = missesAt(at);
  const bendOf = (up: number[], down: number[]): number =>
    sum(misses.map((miss, n) => miss * (up[n] - 2 * miss + down[n]))) / STEP ** 2;
  const ups = free.map((k) => moved(STEP, k));
  const downs = free.map((k) => moved(-STEP, k));
  const slopes = ups.map((up, j) => up.map((miss, n) => (miss - downs[j][n]) / (2 * STEP)));
  const bends = ups.map((up, j) => bendOf(up, downs[j]));
  const curvature = slopes.map((first) => slopes.map((second) => dot(first, second)));
  free.forEach((k, i) => {
    curvature[i][i] += bends[i];
    for (let j = 0; j < i; j++) {
      const across = (bendOf(moved(STEP, k, free[j]), moved(-STEP, k, free[j])) - bends[i] - bends[j]) / 2;
      curvature[i][j] += across;
      curvature[j][i] += across;
    }
  });
  return curvature;
}

/**
 * Two points either side of the minimum `at`, with a weight for each miss there. The misses' sensitivities to an input,
 * so weighted, add up to the one that passes through the fit. Parameters that are not `free` sit on a bound, and stay.
 */
export function leastSquaresAdjoint(
  missesAt: (parameters: number[]) => number[],
  at: number[],
  free: number[],
  inParameters: number[],
): { parameters: number[]; inMisses: number[] }[] {
  if (free.length === 0) return [];
  const mu = pseudoInverse(curvatureOf(missesAt, at, free), FLAT)
    .mmul(Matrix.columnVector(free.map((k) => inParameters[k])))
    .getColumn(0);
  const length = Math.hypot(...mu);
  if (length === 0) return [];
  return [STEP, -STEP].map((step) => {
    const parameters = at.map((value, k) => value + (step * (mu[free.indexOf(k)] ?? 0)) / length);
    return { parameters, inMisses: missesAt(parameters).map((miss) => (-miss * length) / (2 * step)) };
  });
}
