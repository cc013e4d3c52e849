/** Vol from a rate's past: historical (Hubbes), EWMA, and GARCH(1,1), of which Ali and Dualeh's ARCH is the case β = 0. */
import { InputError } from '../basics/errors';
import { counted } from '../basics/text';
import { fromIso } from '../dates/day';
import { range } from '../math/arrays';
import { differences, mean, quantile, variance } from '../math/statistics';
import type { RateSeries } from './history';

export const MIN_RATES = 30;
const EWMA_DECAY = 0.94;
const CONE_MONTHS = [1, 3, 6, 12, 24];

const daysBetween = (dates: readonly string[]): number[] => differences(dates.map(fromIso));

const medianStep = (days: readonly number[]): number =>
  quantile(
    days.toSorted((a, b) => a - b),
    0.5,
  );

/** Changes a year: 252 for daily data, however many holidays it has, and otherwise by the usual gap between dates. */
export function stepsPerYear(dates: readonly string[]): number {
  const gap = medianStep(daysBetween(dates));
  return gap <= 3 ? 252 : 365.25 / gap;
}

/**
 * Takes an item for each step from one date to the next, and drops those that span a gap: more than a month, and more
 * than five usual steps. A missing year would otherwise count as one day's change.
 */
export function withoutGaps<T>(dates: readonly string[], steps: readonly T[]): T[] {
  const days = daysBetween(dates);
  const longest = Math.max(31, 5 * medianStep(days));
  return steps.filter((_, n) => days[n] <= longest);
}

export interface Garch {
  alpha: number;
  beta: number;
  /** Variances per step: in the long run, and of the next change. */
  longRun: number;
  next: number;
}

/** Gaussian maximum likelihood, with the long-run variance set to the sample's; by a grid that narrows around its best point. */
export function fitGarch(changes: readonly number[], archOnly = false): Garch {
  const sampleMean = mean(changes);
  const squares = changes.map((change) => (change - sampleMean) ** 2);
  const longRun = mean(squares);
  const run = (alpha: number, beta: number): Garch & { negLogLikelihood: number } => {
    let next = longRun;
    let negLogLikelihood = 0;
    for (const square of squares) {
      negLogLikelihood += Math.log(next) + square / next;
      next = (1 - alpha - beta) * longRun + alpha * square + beta * next;
    }
    return { alpha, beta, longRun, next, negLogLikelihood };
  };
  let best = run(0, 0);
  const consider = (alpha: number, persistence: number): void => {
    const beta = archOnly ? 0 : persistence - alpha;
    const trial = alpha >= 0 && beta >= 0 && alpha + beta < 0.9999 ? run(alpha, beta) : best;
    if (trial.negLogLikelihood < best.negLogLikelihood) best = trial;
  };
  for (const alpha of [0.02, 0.05, 0.1, 0.2, 0.4])
    for (const persistence of [0.5, 0.8, 0.9, 0.95, 0.98, 0.995]) consider(alpha, persistence);
  for (let step = 0.05, moves = 0; step > 1e-5 && moves < 300; moves++) {
    const from = best;
    for (const a of [-1, 0, 1])
      for (const p of [-1, 0, 1]) consider(from.alpha + a * step, from.alpha + from.beta + p * step);
    if (best === from) step /= 2;
  }
  return { alpha: best.alpha, beta: best.beta, longRun, next: best.next };
}

/** The mean variance per step that the model expects over the next `steps`. */
function garchForecast({ alpha, beta, longRun, next }: Garch, steps: number): number {
  const persistence = alpha + beta;
  return longRun + ((next - longRun) * (1 - persistence ** steps)) / (steps * (1 - persistence));
}

export interface ConeRow {
  months: number;
  /** The lowest, the three quartiles and the highest vol over windows of this length. */
  spread: number[];
  latest: number;
}

export interface VolEstimates {
  whole: number;
  lastYear: number;
  lastQuarter: number;
  ewma: number;
  garch: number;
  arch: number;
  fit: Garch;
  cone: ConeRow[];
}

function coneRow(changes: readonly number[], months: number, perYear: number): ConeRow[] {
  const window = Math.round((months * perYear) / 12);
  if (window < 3 || window > changes.length) return [];
  let total = 0;
  let squares = 0;
  const vols = range(changes.length).flatMap((n) => {
    const dropped = changes[n - window] ?? 0;
    total += changes[n] - dropped;
    squares += changes[n] ** 2 - dropped ** 2;
    return n + 1 < window ? [] : [Math.sqrt((Math.max(squares - total ** 2 / window, 0) / (window - 1)) * perYear)];
  });
  const sorted = vols.toSorted((a, b) => a - b);
  return [
    { months, spread: [0, 0.25, 0.5, 0.75, 1].map((share) => quantile(sorted, share)), latest: vols[vols.length - 1] },
  ];
}

/** Annualised vols of the rate (normal) or of its logarithm (black). GARCH and ARCH look `horizonYears` ahead. */
export function estimateVols(
  { dates, rates }: RateSeries,
  model: 'normal' | 'black',
  horizonYears: number,
): VolEstimates {
  if (rates.length < MIN_RATES)
    throw new InputError(`the series has ${counted(rates.length, 'rate')}, and at least ${MIN_RATES} are needed`);
  const nonPositive = model === 'black' ? rates.filter((rate) => rate <= 0).length : 0;
  if (nonPositive > 0)
    throw new InputError(
      `the series has ${counted(nonPositive, 'rate')} at or below zero, which leaves no lognormal vol`,
    );
  const changes = withoutGaps(dates, differences(model === 'black' ? rates.map(Math.log) : rates));
  if (variance(changes) === 0) throw new InputError('the series never changes');
  const perYear = stepsPerYear(dates);
  const annual = (perStep: number): number => Math.sqrt(perStep * perYear);
  const recent = (years: number): number => annual(variance(changes.slice(-Math.max(3, Math.round(years * perYear)))));
  const steps = Math.max(1, Math.round(horizonYears * perYear));
  const fit = fitGarch(changes);
  return {
    whole: annual(variance(changes)),
    lastYear: recent(1),
    lastQuarter: recent(0.25),
    ewma: annual(
      changes.reduce((soFar, change) => EWMA_DECAY * soFar + (1 - EWMA_DECAY) * change * change, variance(changes)),
    ),
    garch: annual(garchForecast(fit, steps)),
    arch: annual(garchForecast(fitGarch(changes, true), steps)),
    fit,
    cone: CONE_MONTHS.flatMap((months) => coneRow(changes, months, perYear)),
  };
}
