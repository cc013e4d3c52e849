import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { range, sum } from './arrays';

export interface Fit {
  parameters: number[];
  misses: number[];
  /** The root of the mean squared miss. */
  error: number;
}

const STEP = 1e-5;
const squared = (misses: number[]): number => sum(misses.map((miss) => miss * miss));

/**
 * Gauss-Newton steps until the parameters stand still, with any that press on a bound held there. The library's search
 * stops short of the minimum by an amount that jumps about as its inputs move, which would be noise in a fitted model's risk.
 */
function polished(
  missesAt: (parameters: number[]) => number[],
  start: number[],
  lowest: number[],
  highest: number[],
): number[] {
  let at = start;
  let misses = missesAt(start);
  for (let step = 0; step < 60; step++) {
    const slopes = at.map((value, k) => {
      const [up, down] = [STEP, -STEP].map((move) => missesAt(at.with(k, value + move)));
      return up.map((miss, n) => (miss - down[n]) / (2 * STEP));
    });
    if (!slopes.flat().every(Number.isFinite)) break;
    const pressed = (k: number, push: number): boolean => (push < 0 ? at[k] <= lowest[k] : at[k] >= highest[k]);
    const movesOf = (free: number[]): number[] => {
      if (free.length === 0) return at.map(() => 0);
      const solved = pseudoInverse(
        misses.map((_, n) => free.map((k) => slopes[k][n])),
        1e-9,
      )
        .mmul(Matrix.columnVector(misses))
        .getColumn(0);
      const inside = free.filter((k, j) => !pressed(k, -solved[j]));
      return inside.length < free.length ? movesOf(inside) : at.map((_, k) => -(solved[free.indexOf(k)] ?? 0));
    };
    const moves = movesOf(
      range(at.length).filter((k) => !pressed(k, -sum(slopes[k].map((slope, n) => slope * misses[n])))),
    );
    const from = at;
    const allowed = squared(misses) * (1 + 1e-12);
    // A step stops at the first bound that it meets, a hair past it so that the clamp lands on it.
    const room = Math.min(
      ...moves.map((move, k) => (move === 0 ? 1 : ((move < 0 ? lowest[k] : highest[k]) - from[k]) / move)),
    );
    for (let share = Math.min(1, room * (1 + 1e-9)), tries = 0; at === from && tries < 9; share /= 3, tries++) {
      const trial = from.map((value, k) => Math.max(lowest[k], Math.min(highest[k], value + share * moves[k])));
      const tried = missesAt(trial);
      if (squared(tried) <= allowed) [at, misses] = [trial, tried];
    }
    if (at === from || (room >= 1 && at.every((value, k) => Math.abs(value - from[k]) < 1e-9))) break;
  }
  return at;
}

/** Least squares within bounds. Scale the parameters and the misses to be near one. With `close`, the start all but fits, and is only polished. */
export function leastSquares(
  missesAt: (parameters: number[]) => number[],
  start: number[],
  lowest: number[],
  highest: number[],
  close = false,
): Fit {
  const count = missesAt(start).length;
  // The library wants at least two points.
  const x = range(Math.max(count, 2));
  const model = (parameters: number[]): ((n: number) => number) => {
    const misses = missesAt(parameters).map((miss) => (Number.isFinite(miss) ? miss : 1e9));
    return (n) => (n >= count ? 0 : misses[n]);
  };
  const options = {
    initialValues: start,
    minValues: lowest,
    maxValues: highest,
    centralDifference: true,
    gradientDifference: 1e-6,
    damping: 1e-2,
    maxIterations: 40,
    errorTolerance: 1e-24,
  };
  const rough = close ? start : levenbergMarquardt({ x, y: x.map(() => 0) }, model, options).parameterValues;
  const parameters = polished(missesAt, rough, lowest, highest);
  const misses = missesAt(parameters);
  return { parameters, misses, error: Math.sqrt(squared(misses) / count) };
}
