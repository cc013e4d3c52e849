/**
 * The smile's correction for an at-the-money quote. It is a parabola that is zero at the quoted strikes either
 * side, so those still reprice. Close to one of them, meeting both quotes would take a spike, so the correction fades.
 */
import { lowerBound } from '../math/arrays';

/** The quoted strikes either side of a rate; infinite beyond the grid. */
export interface StrikeGap {
  below: number;
  above: number;
}

/** An at-the-money quote is met in full from this far off a quoted strike, or from 45% of a narrower gap. */
const CLEARANCE = 0.00225;

export function gapAround(strikes: ArrayLike<number>, rate: number): StrikeGap {
  const next = lowerBound(strikes, rate);
  const after = strikes[next] === rate ? next + 1 : next;
  return { below: next > 0 ? strikes[next - 1] : -Infinity, above: after < strikes.length ? strikes[after] : Infinity };
}

/** The gap in which a correction acts. A rate on a quoted strike stands at the edge of one. */
export function gapHolding(strikes: ArrayLike<number>, rate: number): StrikeGap {
  const gap = gapAround(strikes, rate);
  return strikes[lowerBound(strikes, rate)] === rate ? { ...gap, above: rate } : gap;
}

const distanceInside = ({ below, above }: StrikeGap, strike: number): number =>
  Math.min(strike - below, above - strike);

/** The correction at a strike, per unit of its size. Beyond the grid it levels off. */
export function correctionShape(gap: StrikeGap, strike: number): number {
  const inside = distanceInside(gap, strike);
  const width = gap.above - gap.below;
  if (inside <= 0) return 0;
  return Number.isFinite(width) ? (4 * inside * (width - inside)) / width ** 2 : Math.tanh(inside / CLEARANCE);
}

const awayFromEdge = ({ below, above }: StrikeGap, strike: number): number =>
  strike - below < above - strike ? 1 : -1;

export function correctionShapeSlope(gap: StrikeGap, strike: number): number {
  const inside = distanceInside(gap, strike);
  const width = gap.above - gap.below;
  if (inside <= 0) return 0;
  const slope = Number.isFinite(width)
    ? (4 * (width - 2 * inside)) / width ** 2
    : 1 / (CLEARANCE * Math.cosh(inside / CLEARANCE) ** 2);
  return awayFromEdge(gap, strike) * slope;
}

/**
 * The share of its correction that a quote at this strike is given. As the money moves off a quoted strike, the
 * correction starts slowly and then grows at a steady pace, which disturbs deltas least. It has no kink, for gamma’s sake.
 */
export function atmCorrectionWeight(gap: StrikeGap, strike: number): number {
  const clearance = Math.min(CLEARANCE, 0.45 * (gap.above - gap.below));
  const u = distanceInside(gap, strike) / clearance;
  if (u >= 1) return 1;
  if (u < 1e-4) return 0;
  const clear = Number.isFinite(gap.below) ? gap.below + clearance : gap.above - clearance;
  const steady = ((1.6 * u * u) / (u + 0.6)) * (correctionShape(gap, strike) / correctionShape(gap, clear));
  return steady < 0.9 ? steady / 0.95 : 1 - (1 - steady) ** 2 / 0.19;
}

const STRIKE_STEP = 1e-9;

export const atmCorrectionWeightSlope = (gap: StrikeGap, strike: number): number =>
  (atmCorrectionWeight(gap, strike + STRIKE_STEP) - atmCorrectionWeight(gap, strike - STRIKE_STEP)) / (2 * STRIKE_STEP);
