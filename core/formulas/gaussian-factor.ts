/** One Gaussian factor, after Carverhill (1990): how a bond's vol depends on its time to maturity. */
import { yearsBetween, type Day } from '../dates/day';
import { tenorYears } from '../dates/tenor';
import type { Observation } from '../indices/observation';
import { interpolate } from '../math/arrays';
import { gaussLegendre, gaussLegendrePiece } from '../math/quadrature';
import { mean } from '../math/statistics';

export interface Factor {
  /** The level that scales every bond's vol, in units of rate. */
  vol: number;
  /** Per unit of `vol`; zero once the bond has matured. */
  bondVol(years: number): number;
  /** The maturities at which `bondVol` has a kink. */
  kinks: readonly number[];
  /** Set for the exponential shape, which has closed forms. */
  meanReversion?: number;
}

/** (1 − e^(−ax)) / a, which is x at a = 0. */
export const decayed = (a: number, x: number): number => (Math.abs(a * x) < 1e-17 ? x : -Math.expm1(-a * x) / a);

/** Hull-White; with no mean reversion every zero rate has the same vol, as in Ho-Lee. */
export const exponentialFactor = (vol: number, meanReversion: number): Factor => ({
  vol,
  meanReversion,
  kinks: [0],
  bondVol: (years) => decayed(meanReversion, Math.max(years, 0)),
});

/** From zero rates' vols by tenor, linear between them. A bond's vol is its maturity times its zero rate's. */
export function curveFactor(volCurve: Record<string, number>, vol?: number): Factor {
  const points = Object.entries(volCurve)
    .map(([tenor, level]) => [tenorYears(tenor), level])
    .sort(([a], [b]) => a - b);
  const [years, levels] = [0, 1].map((part) => points.map((point) => point[part]));
  const level = mean(levels.map(Math.abs));
  return {
    vol: vol ?? level,
    kinks: [0, ...years],
    bondVol: (x) => (x > 0 && level > 0 ? (x * interpolate(years, levels, x)) / level : 0),
  };
}

/** A rate's span and its last fixing, in years from today. */
export interface Span {
  from: number;
  to: number;
  fixed: number;
}

export const spanOf = ({ from, to, lastFixing }: Observation, today: Day): Span => ({
  from: yearsBetween(today, from),
  to: yearsBetween(today, to),
  fixed: yearsBetween(today, lastFixing),
});

/** How ln(1 + τL) moves with the factor at time `t`: the difference in bond vol between the span's two ends. */
export const exposure = (factor: Factor, { from, to, fixed }: Span, t: number): number =>
  t < fixed ? factor.bondVol(to - t) - factor.bondVol(from - t) : 0;

/** Short enough for five points to follow the exponential to ten digits. */
export const longestPiece = ({ meanReversion = 0 }: Factor): number => Math.min(100, 0.5 / Math.abs(meanReversion));

/** `exposure` under a mean reversion `a`, at a time before the span starts. */
const exposureAhead = (a: number, { from, to }: Span, t: number): number =>
  decayed(a, to - from) * Math.exp(-a * (from - t));

/** The covariance of two spans' ln(1 + τL), up to the first one's last fixing, per unit of vol². `later` starts no earlier. */
export function unitCovariance(factor: Factor, span: Span, later: Span): number {
  if (span.fixed <= 0) return 0;
  const a = factor.meanReversion;
  const ahead = a === undefined ? 0 : Math.max(0, Math.min(span.from, span.fixed));
  let total = 0;
  if (a !== undefined && ahead > 0) {
    const own = exposureAhead(a, span, ahead);
    total = own * (later === span ? own : exposureAhead(a, later, ahead)) * decayed(2 * a, ahead);
  }
  if (a !== undefined && later === span && span.fixed <= span.to && span.fixed - ahead <= longestPiece(factor)) {
    // Past `ahead` the exposure is the later bond's vol alone, which has no kink.
    if (ahead < span.fixed) total += gaussLegendrePiece(ahead, span.fixed, (t) => decayed(a, span.to - t) ** 2);
  } else if (ahead < span.fixed) {
    const ends = later === span ? [span.from, span.to] : [span.from, span.to, later.from, later.to];
    const kinks = factor.kinks.flatMap((years) => ends.map((end) => end - years));
    gaussLegendre(ahead, span.fixed, kinks, longestPiece(factor), (t, weight) => {
      const own = exposure(factor, span, t);
      total += weight * (own * (later === span ? own : exposure(factor, later, t)));
    });
  }
  return total;
}

/** The variance of ln(1 + τL) per unit of vol². An overnight rate goes on gaining some inside its own period. */
export const unitVariance = (factor: Factor, span: Span): number => unitCovariance(factor, span, span);

/** How much more than its span of curve a simple average counts for, as a lookback or lockout can make it. */
export const spanWeight = ({ simple, tau, index, from, to }: Observation): number =>
  simple ? (tau * index.basis) / (to - from) : 1;

/** `unitVariance` of a rate. Each day of a simple average stops moving on its own fixing date. */
export function rateVariance(factor: Factor, rate: Observation, today: Day): number {
  const span = spanOf(rate, today);
  if (!rate.simple || !rate.daily) return unitVariance(factor, span);
  let total = unitVariance(factor, { ...span, fixed: span.from }) * spanWeight(rate) ** 2;
  let reached = Math.max(span.from, 0);
  let daysLeft = rate.tau * rate.index.basis;
  for (const { date, days } of rate.daily) {
    const fixed = yearsBetween(today, date);
    if (fixed > reached) {
      const open = exposure(factor, { from: fixed, to: span.to, fixed }, (reached + fixed) / 2);
      total += (fixed - reached) * ((open * daysLeft) / (rate.to - date)) ** 2;
      reached = fixed;
    }
    daysLeft -= days;
  }
  return total;
}
