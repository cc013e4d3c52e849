/**
 * The adjoint of a least-squares fit. Its free parameters θ keep the gradient of S = ½ Σ residual² at zero, so a sensitivity
 * b to θ passes to any input x as −μ · ∂²S/∂θ∂x, where μ solves (∂²S/∂θ²) μ = b. The residuals need not be zero.
 */
import { Matrix, pseudoInverse } from 'ml-matrix';
import { sum, dot } from './arrays';

/** Second differences divide by its square, and a residual may have only twelve good digits. */
const STEP = 1e-3;
/** A direction with less curvature than this is not identified by the residuals, and the fit does not move along it. */
const SINGULAR_THRESHOLD = 1e-9;

function hessianOf(residualsAt: (parameters: number[]) => number[], at: number[], free: number[]): number[][] {
  const bumped = (step: number, ...along: number[]): number[] =>
    residualsAt(at.map((value, k) => (along.includes(k) ? value + step : value)));
  const residuals = residualsAt(at);
  const secondOrderTerm = (up: number[], down: number[]): number =>
    sum(residuals.map((residual, n) => residual * (up[n] - 2 * residual + down[n]))) / STEP ** 2;
  const ups = free.map((k) => bumped(STEP, k));
  const downs = free.map((k) => bumped(-STEP, k));
  const jacobian = ups.map((up, j) => up.map((residual, n) => (residual - downs[j][n]) / (2 * STEP)));
  const diagonalTerms = ups.map((up, j) => secondOrderTerm(up, downs[j]));
  const hessian = jacobian.map((first) => jacobian.map((second) => dot(first, second)));
  free.forEach((k, i) => {
    hessian[i][i] += diagonalTerms[i];
    for (let j = 0; j < i; j++) {
      const crossTerm =
        (secondOrderTerm(bumped(STEP, k, free[j]), bumped(-STEP, k, free[j])) - diagonalTerms[i] - diagonalTerms[j]) /
        2;
      hessian[i][j] += crossTerm;
      hessian[j][i] += crossTerm;
    }
  });
  return hessian;
}

/**
 * Two points either side of the minimum `at`, with a weight for each residual there. The residuals' sensitivities to an input,
 * so weighted, add up to the one that passes through the fit. Parameters that are not `free` sit on a bound, and stay.
 */
export function leastSquaresAdjoint(
  residualsAt: (parameters: number[]) => number[],
  at: number[],
  free: number[],
  dValueDParameters: number[],
): { parameters: number[]; dValueDResiduals: number[] }[] {
  if (free.length === 0) return [];
  const mu = pseudoInverse(hessianOf(residualsAt, at, free), SINGULAR_THRESHOLD)
    .mmul(Matrix.columnVector(free.map((k) => dValueDParameters[k])))
    .getColumn(0);
  const length = Math.hypot(...mu);
  if (length === 0) return [];
  return [STEP, -STEP].map((step) => {
    const parameters = at.map((value, k) => value + (step * (mu[free.indexOf(k)] ?? 0)) / length);
    return {
      parameters,
      dValueDResiduals: residualsAt(parameters).map((residual) => (-residual * length) / (2 * step)),
    };
  });
}
