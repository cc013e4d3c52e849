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
export function mills(x: number): number {
  if (!(x < LIMIT)) return 1 / (x + 1 / x);
  const node = (x * PER_UNIT + 0.5) | 0;
  const h = x - node / PER_UNIT;
  const at = node * TERMS;
  let sum = T[at + TERMS - 1];
  for (let n = TERMS - 2; n >= 0; n--) sum = sum * h + T[at + n];
  return sum;
}

export const density = (x: number): number => INVERSE_ROOT_TWO_PI * Math.exp(-0.5 * x * x);

export const cumulative = (x: number): number => (x <= 0 ? density(x) * mills(-x) : 1 - density(x) * mills(x));
