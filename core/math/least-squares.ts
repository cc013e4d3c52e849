import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { range, sum } from './arrays';

export interface Fit {
  parameters: number[];
  residuals: number[];
  /** The root-mean-square residual. */
  error: number;
}

const STEP = 1e-5;
const sumOfSquares = (residuals: number[]): number => sum(residuals.map((residual) => residual * residual));

/**
 * Gauss-Newton steps to convergence, holding parameters whose bounds are active. The library's search
 * stops short of the minimum by an amount that jumps about as its inputs move, which would be noise in a fitted model's risk.
 */
function refine(
  residualsAt: (parameters: number[]) => number[],
  start: number[],
  lowerBounds: number[],
  upperBounds: number[],
): number[] {
  let at = start;
  let residuals = residualsAt(start);
  for (let step = 0; step < 60; step++) {
    const jacobian = at.map((value, k) => {
      const [up, down] = [STEP, -STEP].map((move) => residualsAt(at.with(k, value + move)));
      return up.map((residual, n) => (residual - down[n]) / (2 * STEP));
    });
    if (!jacobian.flat().every(Number.isFinite)) break;
    const isBoundActive = (k: number, direction: number): boolean =>
      direction < 0 ? at[k] <= lowerBounds[k] : at[k] >= upperBounds[k];
    const gaussNewtonStep = (free: number[]): number[] => {
      if (free.length === 0) return at.map(() => 0);
      const solved = pseudoInverse(
        residuals.map((_, n) => free.map((k) => jacobian[k][n])),
        1e-9,
      )
        .mmul(Matrix.columnVector(residuals))
        .getColumn(0);
      const inside = free.filter((k, j) => !isBoundActive(k, -solved[j]));
      return inside.length < free.length ? gaussNewtonStep(inside) : at.map((_, k) => -(solved[free.indexOf(k)] ?? 0));
    };
    const moves = gaussNewtonStep(
      range(at.length).filter((k) => !isBoundActive(k, -sum(jacobian[k].map((slope, n) => slope * residuals[n])))),
    );
    const from = at;
    const allowed = sumOfSquares(residuals) * (1 + 1e-12);
    // A step stops at the first bound that it meets, slightly past it so that the clamp lands on it.
    const maxStepLength = Math.min(
      ...moves.map((move, k) => (move === 0 ? 1 : ((move < 0 ? lowerBounds[k] : upperBounds[k]) - from[k]) / move)),
    );
    for (
      let share = Math.min(1, maxStepLength * (1 + 1e-9)), tries = 0;
      at === from && tries < 9;
      share /= 3, tries++
    ) {
      const trial = from.map((value, k) =>
        Math.max(lowerBounds[k], Math.min(upperBounds[k], value + share * moves[k])),
      );
      const trialResiduals = residualsAt(trial);
      if (sumOfSquares(trialResiduals) <= allowed) [at, residuals] = [trial, trialResiduals];
    }
    if (at === from || (maxStepLength >= 1 && at.every((value, k) => Math.abs(value - from[k]) < 1e-9))) break;
  }
  return at;
}

/** Bounded least squares. Scale parameters and residuals to be near one. A `warmStart` skips Levenberg-Marquardt. */
export function leastSquares(
  residualsAt: (parameters: number[]) => number[],
  start: number[],
  lowerBounds: number[],
  upperBounds: number[],
  warmStart = false,
): Fit {
  const count = residualsAt(start).length;
  // The library wants at least two points.
  const x = range(Math.max(count, 2));
  const model = (parameters: number[]): ((n: number) => number) => {
    const residuals = residualsAt(parameters).map((residual) => (Number.isFinite(residual) ? residual : 1e9));
    return (n) => (n >= count ? 0 : residuals[n]);
  };
  const options = {
    initialValues: start,
    minValues: lowerBounds,
    maxValues: upperBounds,
    centralDifference: true,
    gradientDifference: 1e-6,
    damping: 1e-2,
    maxIterations: 40,
    errorTolerance: 1e-24,
  };
  const estimate = warmStart ? start : levenbergMarquardt({ x, y: x.map(() => 0) }, model, options).parameterValues;
  const parameters = refine(residualsAt, estimate, lowerBounds, upperBounds);
  const residuals = residualsAt(parameters);
  return { parameters, residuals, error: Math.sqrt(sumOfSquares(residuals) / count) };
}
