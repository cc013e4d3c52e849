import type { Day } from '../dates/day';
import { lowerBound, range } from '../math/arrays';

export interface Curve {
  /** The number of nodes, counting the one fixed at the market's date. */
  readonly size: number;
  logDiscount(date: Day): number;
  /** The adjoint of `logDiscount`: adds `amount` × its sensitivity to each node to `into`. */
  addSensitivity(date: Day, amount: number, into: Float64Array): void;
}

/** A curve to value on, with no nodes for risk to be passed back to. */
export const nodelessCurve = (logDiscount: (date: Day) => number): Curve => ({
  size: 0,
  addSensitivity: () => undefined,
  logDiscount,
});

export const discountFactor = (curve: Curve, date: Day): number => Math.exp(curve.logDiscount(date));

/** The node that ends the segment serving `date`; the first and last segments extend outwards. */
const segmentEnd = (days: Int32Array, date: Day): number =>
  Math.min(Math.max(lowerBound(days, date), 1), days.length - 1);

/** Log-linear discount factors: piecewise flat forwards, extrapolated flat. It reads `logDiscounts` live. */
export class LogLinearCurve implements Curve {
  readonly size: number;
  /** Dates come mostly in order, so the search for one starts where the last ended. */
  private lastSegment = 1;

  constructor(
    private readonly days: Int32Array,
    private readonly logDiscounts: Float64Array,
  ) {
    this.size = days.length;
  }

  logDiscount(date: Day): number {
    const { days, logDiscounts } = this;
    let n = this.lastSegment;
    while (n > 1 && days[n - 1] >= date) n--;
    while (n < days.length - 1 && days[n] < date) n++;
    this.lastSegment = n;
    return logDiscounts[n] + ((logDiscounts[n - 1] - logDiscounts[n]) * (days[n] - date)) / (days[n] - days[n - 1]);
  }

  addSensitivity(date: Day, amount: number, into: Float64Array): void {
    const { days } = this;
    const n = segmentEnd(days, date);
    const earlier = (amount * (days[n] - date)) / (days[n] - days[n - 1]);
    into[n - 1] += earlier;
    into[n] += amount - earlier;
  }
}

/** Solves a natural spline's tridiagonal system, which is symmetric, for a right-hand side given at inner nodes. */
function solveSpline(days: Int32Array, values: Float64Array): Float64Array {
  const last = days.length - 1;
  const upper = new Float64Array(last + 1);
  const out = new Float64Array(last + 1);
  for (let n = 1; n < last; n++) {
    const before = (days[n] - days[n - 1]) / 6;
    const pivot = (days[n + 1] - days[n - 1]) / 3 - before * upper[n - 1];
    upper[n] = (days[n + 1] - days[n]) / 6 / pivot;
    out[n] = (values[n] - before * out[n - 1]) / pivot;
  }
  for (let n = last - 2; n > 0; n--) out[n] -= upper[n] * out[n + 1];
  return out;
}

/** The change of slope at each inner node. As a linear map it is its own transpose. */
function slopeChanges(days: Int32Array, values: Float64Array): Float64Array {
  const slope = (n: number): number =>
    n < 1 || n >= days.length ? 0 : (values[n] - values[n - 1]) / (days[n] - days[n - 1]);
  return values.map((_, n) => slope(n + 1) - slope(n));
}

/** A natural cubic spline in the log discount factor: smooth forwards, extrapolated flat. */
export class SmoothCurve implements Curve {
  readonly size: number;
  private readonly linear: LogLinearCurve;
  private readonly secondDerivatives: Float64Array;
  private readonly secondDerivativeGradients: (Float64Array | undefined)[] = [];

  constructor(
    private readonly days: Int32Array,
    logDiscounts: Float64Array,
  ) {
    this.size = days.length;
    this.linear = new LogLinearCurve(days, logDiscounts);
    this.secondDerivatives = solveSpline(days, slopeChanges(days, logDiscounts));
  }

  /** The weights of the second derivatives at the two ends of segment `n`. */
  private secondDerivativeWeights(date: Day, n: number): [number, number] {
    const width = this.days[n] - this.days[n - 1];
    const a = (this.days[n] - date) / width;
    const b = 1 - a;
    const scale = (width * width) / 6;
    return a < 0 ? [-a * scale, 0] : [(a * a * a - a) * scale, (b * b * b - b) * scale];
  }

  /** How the second derivative at node `n` moves with each node. */
  private secondDerivativeGradient(n: number): Float64Array {
    const unit = (): Float64Array => this.secondDerivatives.map((_, k) => (k === n ? 1 : 0));
    return (this.secondDerivativeGradients[n] ??= slopeChanges(this.days, solveSpline(this.days, unit())));
  }

  logDiscount(date: Day): number {
    const n = segmentEnd(this.days, date);
    const [before, after] = this.secondDerivativeWeights(date, n);
    return this.linear.logDiscount(date) + before * this.secondDerivatives[n - 1] + after * this.secondDerivatives[n];
  }

  addSensitivity(date: Day, amount: number, into: Float64Array): void {
    this.linear.addSensitivity(date, amount, into);
    const n = segmentEnd(this.days, date);
    const [before, after] = this.secondDerivativeWeights(date, n);
    const first = this.secondDerivativeGradient(n - 1);
    const second = this.secondDerivativeGradient(n);
    for (let k = 0; k < this.size; k++) into[k] += amount * (before * first[k] + after * second[k]);
  }
}

/**
 * A spline through all but the `loose` nodes, whose residuals are interpolated linearly. A spline through
 * two nodes days apart would carry the forward between them into the months either side.
 */
export class LooseSmoothCurve implements Curve {
  readonly size: number;
  private readonly knots: number[];
  private readonly spline: SmoothCurve;
  private readonly remainder: LogLinearCurve;

  constructor(
    private readonly days: Int32Array,
    logDiscounts: Float64Array,
    private readonly loose: readonly number[],
  ) {
    this.size = days.length;
    this.knots = range(days.length).filter((n) => !loose.includes(n));
    this.spline = new SmoothCurve(
      Int32Array.from(this.knots, (n) => days[n]),
      Float64Array.from(this.knots, (n) => logDiscounts[n]),
    );
    this.remainder = new LogLinearCurve(
      days,
      logDiscounts.map((log, n) => (loose.includes(n) ? log - this.spline.logDiscount(days[n]) : 0)),
    );
  }

  logDiscount(date: Day): number {
    return this.spline.logDiscount(date) + this.remainder.logDiscount(date);
  }

  addSensitivity(date: Day, amount: number, into: Float64Array): void {
    const splineAdjoint = new Float64Array(this.knots.length);
    const remainderAdjoint = new Float64Array(this.size);
    this.spline.addSensitivity(date, amount, splineAdjoint);
    this.remainder.addSensitivity(date, amount, remainderAdjoint);
    for (const n of this.loose) {
      into[n] += remainderAdjoint[n];
      this.spline.addSensitivity(this.days[n], -remainderAdjoint[n], splineAdjoint);
    }
    this.knots.forEach((n, k) => (into[n] += splineAdjoint[k]));
  }
}
