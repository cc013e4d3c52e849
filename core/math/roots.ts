/** Solvers in one unknown. Neither returns a point that it has not found to be a root. */
const MAX_STEPS = 400;

/** The share of a function's scale that may be left at a root. More than this is a jump across it. */
const RESIDUAL = 1e-7;

/**
 * The root of `f` between two points, to the last digit; undefined if `f` has one sign at both, has no value on the
 * way, or jumps across zero by more than `noise`. Regula falsi with the Illinois rule, and a bisection every few steps
 * so that no shape of `f` can stall it.
 */
export function findRoot(f: (x: number) => number, from: number, to: number, noise = 0): number | undefined {
  let a = from;
  let b = to;
  let fa = f(from);
  let fb = f(to);
  if (fa === 0) return a;
  if (fb === 0) return b;
  if (Math.sign(fa) !== -Math.sign(fb)) return undefined;
  const tolerance = noise + RESIDUAL * Math.max(...[fa, fb].filter(Number.isFinite).map(Math.abs));
  for (let step = 1; step <= MAX_STEPS; step++) {
    if (Math.abs(b - a) <= 4e-16 * Math.abs(b) + 1e-18) return Math.abs(fb) <= tolerance ? b : undefined;
    let x = b - (fb * (b - a)) / (fb - fa);
    if (step % 4 === 0 || !((x - a) * (x - b) < 0)) x = (a + b) / 2;
    const fx = f(x);
    if (fx === 0) return x;
    if (Number.isNaN(fx)) return undefined;
    if (fx > 0 === fb > 0) fa /= 2;
    else [a, fa] = [b, fb];
    [b, fb] = [x, fx];
  }
  return undefined;
}

/** A value and its slope, written in place so that a solver's loop allocates nothing. */
export interface Tangent {
  value: number;
  slope: number;
}

/** The geometric middle of a bracket, or a step into one that is open at an end. */
function midBracket(low: number, high: number): number {
  if (high === Infinity) return low * 4;
  return low > 0 ? Math.sqrt(low * high) : high / 4;
}

/**
 * The vol in (0, `ceiling`] at which an increasing, positive time value equals `target`, or NaN if none is found, as when
 * even the ceiling falls short.
 * It works on the logarithms of both, which stays quick far from the money, inside a shrinking bracket: Newton's step,
 * corrected by inverse cubic Hermite interpolation through the last two trials.
 */
export function solveVol(
  timeValue: (vol: number, out: Tangent) => void,
  target: number,
  guess: number,
  ceiling: number,
): number {
  const out: Tangent = { value: 0, slope: 0 };
  let low = 0;
  let high = Infinity;
  let vol = Math.min(guess, ceiling);
  let lastVol = NaN;
  let lastLogError = NaN;
  let lastInverseSlope = NaN;
  for (let step = 0; step < MAX_STEPS; step++) {
    timeValue(vol, out);
    if (out.value >= target) high = vol;
    else if (vol >= ceiling || Number.isNaN(out.value)) return NaN;
    else low = vol;
    const logError = Math.log(target / out.value);
    const inverseSlope = out.value / (out.slope * vol);
    const newton = logError * inverseSlope;
    const lastStep = Math.log(vol / lastVol);
    const secant = lastStep / (lastLogError - logError);
    const extrapolation = logError / (lastLogError - logError);
    const correction =
      logError *
      extrapolation *
      (inverseSlope - secant + (1 + extrapolation) * (inverseSlope + lastInverseSlope - 2 * secant));
    const isCorrected = Math.abs(correction) < 0.5 * Math.abs(newton);
    const move = isCorrected ? newton + correction : newton;
    // The error after Newton's step is about its square; after a corrected one, that times the square of the last step.
    const errorScale = isCorrected ? Math.min(Math.max(Math.abs(lastStep), 1e-3), 1) : 1;
    if (Math.abs(move) * errorScale < 1e-8 && Math.abs(logError) < 1e-4) return vol * Math.exp(move);
    lastVol = vol;
    lastLogError = logError;
    lastInverseSlope = inverseSlope;
    if (high - low <= 1e-15 * low) return Math.abs(logError) <= RESIDUAL ? vol : NaN;
    vol *= Math.exp(move);
    if (!(vol > low && vol < high)) vol = midBracket(low, high);
    vol = Math.min(vol, ceiling);
  }
  return NaN;
}
