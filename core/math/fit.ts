import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { range, sum } from './arrays';

export interface Fit {
  parameters: number[];
  misses: number[];
  /** The root of the mean squared miss. */
  error: number;
}

/** Least squares within bounds. Scale the parameters and the misses to be near one. */
export function leastSquares(
  missesAt: (parameters: number[]) => number[],
  start: number[],
  lowest: number[],
  highest: number[],
): Fit {
  const count = missesAt(start).length;
  // The library wants at least two points.
  const x = range(Math.max(count, 2));
  const model = (parameters: number[]): ((n: number) => number) => {
    const misses = missesAt(parameters);
    return (n) => (n >= count ? 0 : Number.isFinite(misses[n]) ? misses[n] : 1e9);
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
  const parameters = levenbergMarquardt({ x, y: x.map(() => 0) }, model, options).parameterValues;
  const misses = missesAt(parameters);
  return { parameters, misses, error: Math.sqrt(sum(misses.map((miss) => miss * miss)) / count) };
}
