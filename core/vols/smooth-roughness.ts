/** The smooth fit's penalty on roughness, in time and across the smile. It is ½ θᵀRθ, where θ are the fit's parameters. */
import { QUANTILES } from '../formulas/quantile-smile';
import { range } from '../math/arrays';
import { SMILE_SIZE, splineYears } from './smooth-smiles';

/** The penalties, in squared basis points, on unit first and second differences of the log slopes. */
const PENALTY = { smileCurvature: 0.2, smileSlope: 0.02, timeCurvature: 5, timeSlope: 0.5, earlySlope: 100 };

export interface Roughness {
  /** R, row by row. */
  matrix: Float64Array[];
  /** Rθ. */
  gradient(parameters: Float64Array): Float64Array;
}

function roughnessMatrix(rows: number, firstYears: number): Float64Array[] {
  const size = rows * SMILE_SIZE;
  const matrix = range(size).map(() => new Float64Array(size));
  const penalise = (weight: number, first: number, stride: number, stencil: number[]): void =>
    stencil.forEach((a, i) =>
      stencil.forEach((b, j) => (matrix[first + i * stride][first + j * stride] += weight * (a * b))),
    );
  for (let at = 0; at < size; at++) {
    const j = at % SMILE_SIZE;
    const near = QUANTILES[j + 1] - QUANTILES[j];
    const far = QUANTILES[j + 2] - QUANTILES[j + 1];
    if (j + 1 < SMILE_SIZE) penalise(PENALTY.smileSlope / near, at, 1, [-1, 1]);
    if (j + 2 < SMILE_SIZE)
      penalise((2 * PENALTY.smileCurvature) / (near + far), at, 1, [1 / near, -1 / near - 1 / far, 1 / far]);
    // Quotes say nothing of how vols run before the first of them, so they are held nearly level there.
    const early = splineYears(Math.floor(at / SMILE_SIZE) + 1) <= firstYears;
    if (at + SMILE_SIZE < size) penalise(early ? PENALTY.earlySlope : PENALTY.timeSlope, at, SMILE_SIZE, [-1, 1]);
    if (at + 2 * SMILE_SIZE < size) penalise(PENALTY.timeCurvature, at, SMILE_SIZE, [1, -2, 1]);
  }
  return matrix;
}

/** A parameter is tied to its two neighbours each way, across the smile and in time. */
const NEIGHBOURS = [-2 * SMILE_SIZE, -SMILE_SIZE, -2, -1, 0, 1, 2, SMILE_SIZE, 2 * SMILE_SIZE];

/** For `rows` splines, where the shortest quote is of `firstYears`. */
export function roughnessOf(rows: number, firstYears: number): Roughness {
  const matrix = roughnessMatrix(rows, firstYears);
  return {
    matrix,
    gradient(parameters) {
      const gradient = new Float64Array(parameters.length);
      for (let i = 0; i < gradient.length; i++) {
        for (const offset of NEIGHBOURS) {
          const j = i + offset;
          if (j >= 0 && j < gradient.length) gradient[i] += matrix[i][j] * parameters[j];
        }
      }
      return gradient;
    },
  };
}
