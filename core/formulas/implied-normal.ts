/**
 * Bachelier's formula inverted for one caplet, with no search. With m = |F − K|, s the standard deviation and x = m / s, the
 * time value is m G(x) / x. So x depends on w = ln(1 + m / time value) alone, and w / x is smooth: it is √(2π) at the money.
 * A table of it gives s to about seven digits, and one step of Newton's method gives the rest.
 */
import { millsRatio, normalPdf } from '../math/gaussian';

const PER_UNIT = 8;
/** About ten deviations from the money. */
const LIMIT = 56;
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** w / x and its slope per step, at every step of w. */
function tabulate(): Float64Array {
  const table = new Float64Array(2 * (LIMIT * PER_UNIT + 1));
  table[0] = ROOT_TWO_PI;
  let x = 0.05;
  for (let node = 1; node <= LIMIT * PER_UNIT; node++) {
    const w = node / PER_UNIT;
    let dWDX = 0;
    for (let step = 0; step < 5; step++) {
      const pdf = normalPdf(x);
      const unit = pdf * (1 - x * millsRatio(x));
      dWDX = pdf / (unit * (unit + x));
      x -= (Math.log1p(x / unit) - w) / dWDX;
    }
    table.set([w / x, (1 - w / (x * dWDX)) / x / PER_UNIT], 2 * node);
  }
  return table;
}

let tabulated: Float64Array | undefined;

/** The standard deviation at which an option `distance` from the money has this time value; NaN beyond the table. */
export function impliedNormalStdDev(distance: number, timeValue: number): number {
  if (distance < 1e-15 * timeValue) return ROOT_TWO_PI * timeValue;
  const w = Math.log1p(distance / timeValue);
  if (!(w < LIMIT)) return NaN;
  const table = (tabulated ??= tabulate());
  const node = (w * PER_UNIT) | 0;
  const h = w * PER_UNIT - node;
  const low = table[2 * node];
  const lowSlope = table[2 * node + 1];
  const rise = table[2 * node + 2] - low;
  const bend = table[2 * node + 3] + lowSlope - 2 * rise;
  const x = w / (low + h * (lowSlope + h * (rise - lowSlope - bend + h * bend)));
  const stdDev = distance / x;
  return stdDev * x * millsRatio(x) + timeValue / normalPdf(x);
}
