/** Model parameters from a history of curves: Carverhill's principal components, and Vasicek's by regression. */
import { EigenvalueDecomposition } from 'ml-matrix';
import { InputError } from '../basics/errors';
import { range, sum } from '../math/arrays';
import { covariance, differences, mean, variance } from '../math/statistics';
import type { Vasicek } from '../models/vasicek';
import type { RateSeries, ZeroCurves } from './history';
import { stepsPerYear, withoutGaps } from './realised-vol';

export interface Component {
  /** Of the variance of all the changes. */
  share: number;
  /** The annual normal vol that it gives each tenor's zero rate. */
  vols: number[];
}

export const MIN_WEEKS = 10;

/** Of weekly changes in zero rates, largest first. */
export function principalComponents({ years, dates, zeros }: ZeroCurves): Component[] {
  const perYear = dates.length > 1 ? stepsPerYear(dates) : 1;
  const stride = Math.max(1, Math.round(perYear / 52));
  const weekly = zeros.filter((_, n) => n % stride === 0);
  if (weekly.length <= MIN_WEEKS)
    throw new InputError(`principal components need more than ${MIN_WEEKS} weeks of whole curves`);
  const weeks = dates.filter((_, n) => n % stride === 0);
  const changes = years.map((_, column) => withoutGaps(weeks, differences(weekly.map((curve) => curve[column]))));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    changes.map((a) => changes.map((b) => 1e8 * covariance(a, b))),
    { assumeSymmetric: true },
  );
  const total = sum(realEigenvalues);
  if (!(total > 0)) throw new InputError('the history never changes');
  return range(years.length)
    .sort((a, b) => realEigenvalues[b] - realEigenvalues[a])
    .map((n) => {
      const size = Math.max(realEigenvalues[n], 0);
      const direction = eigenvectorMatrix.getColumn(n);
      const scale = (Math.sqrt((size * perYear) / stride) / 1e4) * (direction[direction.length - 1] < 0 ? -1 : 1);
      return { share: size / total, vols: direction.map((weight) => weight * scale) };
    });
}

/** Regresses each rate on the one before, which is the model's exact transition. A series that drifts apart gets no mean reversion. */
export function estimateVasicek({ dates, rates }: RateSeries): Omit<Vasicek, 'rate'> {
  const before = withoutGaps(dates, rates.slice(0, -1));
  const after = withoutGaps(dates, rates.slice(1));
  if (rates.length < 30 || variance(before) === 0)
    throw new InputError('an estimate needs at least 30 rates, not all the same');
  const dt = 1 / stepsPerYear(dates);
  const slope = Math.min(1, Math.max(1e-3, covariance(before, after) / variance(before)));
  const residuals = after.map((rate, n) => rate - slope * before[n]);
  const beta = -Math.log(slope) / dt + 0;
  const span = (power: number): number => (beta === 0 ? dt : (1 - slope ** power) / (power * beta));
  return { alpha: mean(residuals) / span(1), beta, sigma: Math.sqrt(variance(residuals) / span(2)) };
}
