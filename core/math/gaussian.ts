/**
 * The standard normal distribution to double precision, through Mills' ratio M(x) = (1 − Φ(x)) / φ(x).
 * Option formulas need both φ and Φ, and M lets them share one exponential.
 *
 * M satisfies M′ = xM − 1, which gives its Taylor coefficients at any point by recurrence. The table holds them at
 * every eighth up to 40, where φ underflows. It is filled from the top down, the direction in which errors decay.
 */
const PER_UNIT = 8;
const TERMS = 10;
const LIMIT = 40;
const INVERSE_ROOT_TWO_PI = 1 / Math.sqrt(2 * Math.PI);

function taylorTable(): Float64Array {
  const table = new Float64Array((LIMIT * PER_UNIT + 1) * TERMS);
  let fraction = LIMIT;
  for (let k = 20; k > 0; k--) fraction = LIMIT + k / fraction;
  let ratio = 1 / fraction;
  for (let node = LIMIT * PER_UNIT; node >= 0; node--) {
    const x = node / PER_UNIT;
    const series = [ratio, x * ratio - 1];
    for (let n = 1; n < 24; n++) series.push((x * series[n] + series[n - 1]) / (n + 1));
    table.set(series.slice(0, TERMS), node * TERMS);
    ratio = series.reduceRight((sum, term) => term - sum / PER_UNIT, 0);
  }
  return table;
}

const T = taylorTable();

/** Mills' ratio, for x ≥ 0. */
export function millsRatio(x: number): number {
  if (!(x < LIMIT)) return 1 / (x + 1 / x);
  const node = (x * PER_UNIT + 0.5) | 0;
  const h = x - node / PER_UNIT;
  const at = node * TERMS;
  // Estrin's scheme: the pairs do not wait on each other, as the steps of Horner's would.
  const h2 = h * h;
  const h4 = h2 * h2;
  const low = T[at] + h * T[at + 1] + h2 * (T[at + 2] + h * T[at + 3]);
  const middle = T[at + 4] + h * T[at + 5] + h2 * (T[at + 6] + h * T[at + 7]);
  return low + h4 * (middle + h4 * (T[at + 8] + h * T[at + 9]));
}

const EXPONENT_STEPS = 64;
const TABLED_EXPONENT = 16;
const PDF_TABLE = Float64Array.from(
  { length: TABLED_EXPONENT * EXPONENT_STEPS + 1 },
  (_, n) => INVERSE_ROOT_TWO_PI * Math.exp(-n / EXPONENT_STEPS),
);

/** The nearest tabulated density times a short series for the rest of the exponent: as exact as Math.exp, and quicker. */
export function normalPdf(x: number): number {
  const exponent = 0.5 * x * x;
  if (!(exponent < TABLED_EXPONENT)) return INVERSE_ROOT_TWO_PI * Math.exp(-exponent);
  const node = (exponent * EXPONENT_STEPS + 0.5) | 0;
  const r = node / EXPONENT_STEPS - exponent;
  const r2 = r * r;
  const pdf = PDF_TABLE[node];
  return pdf + pdf * (r + r2 * (1 / 2 + r * (1 / 6) + r2 * (1 / 24 + r * (1 / 120) + r2 * (1 / 720))));
}

export const normalCdf = (x: number): number =>
  x <= 0 ? normalPdf(x) * millsRatio(-x) : 1 - normalPdf(x) * millsRatio(x);
