/**
 * Ladders with fewer rungs and the same value. Between two of the surface's strikes a caplet's value is smooth in its
 * strike, so a run of close strikes can be moved on to Chebyshev's points, with the weights that interpolate there.
 */
import type { Deviations, Holdings } from '../formulas/normal-ladder';
import { range } from '../math/arrays';

const POINTS = 10;
/** The most that one run's strikes span. */
const SPAN = 0.005;
/** Within these, a caplet's value is missed by under 1e-11 of a deviation. */
const LEAST_DEVIATION = 0.007;
const MOST_CHANGE = 0.18;

const ANGLES = range(POINTS).map((point) => Math.PI * (1 - (point + 0.5) / POINTS));
const PLACES = Float64Array.from(ANGLES, Math.cos);
/** A row per point: what each Chebyshev moment adds to its weight. */
const WEIGHTS = Float64Array.from(
  ANGLES.flatMap((angle) => range(POINTS).map((n) => ((n === 0 ? 1 : 2) * Math.cos(n * angle)) / POINTS)),
);

/** Whether the deviation is wide and level enough for a condensed ladder. */
export function isSmooth({ knots, deviations }: Deviations): boolean {
  let before = deviations[0];
  if (before < LEAST_DEVIATION) return false;
  for (let n = 1; n < knots.length; n++) {
    const here = deviations[n];
    const room = (MOST_CHANGE / SPAN) * (knots[n] - knots[n - 1]);
    if (here < LEAST_DEVIATION || here - before > room * before || before - here > room * here) return false;
    before = here;
  }
  return true;
}

const moments = new Float64Array(POINTS);

function writeRun({ strike, amount }: Holdings, from: number, to: number, out: Holdings, at: number): void {
  const middle = (strike[from] + strike[to - 1]) / 2;
  const half = (strike[to - 1] - strike[from]) / 2;
  moments.fill(0);
  for (let row = from; row < to; row++) {
    const twice = (2 * (strike[row] - middle)) / half;
    let even = amount[row];
    let odd = 0.5 * twice * even;
    for (let n = 0; n < POINTS; n += 2) {
      moments[n] += even;
      moments[n + 1] += odd;
      even = twice * odd - even;
      odd = twice * even - odd;
    }
  }
  for (let point = 0; point < POINTS; point++) {
    let weight = 0;
    for (let n = 0; n < POINTS; n++) weight += WEIGHTS[point * POINTS + n] * moments[n];
    out.strike[at + point] = middle + half * PLACES[point];
    out.amount[at + point] = weight;
  }
}

/** Writes rows `from` up to `to` into `out` from `at`, and returns where they end. No run crosses a knot. */
export function condense(
  held: Holdings,
  from: number,
  to: number,
  knots: Float64Array,
  out: Holdings,
  at: number,
): number {
  const { strike, amount } = held;
  for (let row = from, next = 0; row < to;) {
    while (next < knots.length && knots[next] <= strike[row]) next++;
    const limit = Math.min(strike[row] + SPAN, next < knots.length ? knots[next] : Infinity);
    let end = row + 1;
    while (end < to && strike[end] < limit) end++;
    // Strikes that differ only by rounding leave no room for distinct points.
    if (end - row > POINTS && strike[end - 1] - strike[row] > 1e-6) {
      writeRun(held, row, end, out, at);
      at += POINTS;
      row = end;
    }
    for (; row < end; row++, at++) {
      out.strike[at] = strike[row];
      out.amount[at] = amount[row];
    }
  }
  return at;
}
