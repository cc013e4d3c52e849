/**
 * The sum of many caplets on one period in Bachelier's model, where the deviation is linear in the strike between knots.
 * Each is worth its gain plus s G(|F − K| / s), as in `normalFormula`.
 */
import { density, mills } from '../math/gaussian';

/** Rising strikes, and the rate's standard deviation at each, which is above zero. It is flat outside them. */
export interface Deviations {
  knots: Float64Array;
  deviations: Float64Array;
}

export interface Holdings {
  strike: Float64Array;
  amount: Float64Array;
}

/** Five terms of G's series at this spacing miss by under 5e-15 of a deviation, and past the limit G is under 1e-16. */
const PER_UNIT = 128;
const LIMIT = 8;

function seriesTable(): Float64Array {
  const table = new Float64Array(8 * (LIMIT * PER_UNIT + 1));
  for (let at = 0, x = 0; x <= LIMIT; at += 8, x += 1 / PER_UNIT) {
    const height = density(x);
    const tail = height * mills(x);
    table.set([height - x * tail, -tail, height / 2, (-x * height) / 6, ((x * x - 1) * height) / 24], at);
  }
  return table;
}

/** The loop calls nothing and takes its constants as arguments, for the compiler's sake. */
const sumOn =
  (table: Float64Array, perUnit: number, spacing: number, limit: number) =>
  ({ strike, amount }: Holdings, from: number, to: number, forward: number, smile: Deviations): number => {
    const { knots, deviations } = smile;
    const last = knots.length - 1;
    let total = 0;
    for (let row = from, next = 0; row < to; next++) {
      const high = next > last ? Infinity : knots[next];
      const below = Math.max(next - 1, 0);
      const low = knots[below];
      const atLow = deviations[below];
      const slope = next === 0 || next > last ? 0 : (deviations[next] - atLow) / (high - low);
      for (; row < to; row++) {
        const struck = strike[row];
        if (struck > high) break;
        const deviation = atLow + slope * (struck - low);
        const gain = forward - struck;
        const gap = Math.abs(gain);
        const x = gap / deviation;
        let value = 0.5 * (gain + gap);
        if (x < limit) {
          const node = (x * perUnit + 0.5) | 0;
          const h = x - node * spacing;
          const h2 = h * h;
          const at = node << 3;
          const rest = table[at | 2] + h * table[at | 3] + h2 * table[at | 4];
          value += deviation * (table[at] + h * table[at | 1] + h2 * rest);
        }
        total += amount[row] * value;
      }
    }
    return total;
  };

/** Σ amount × undiscounted value, over rows `from` up to `to`, whose strikes rise. */
export const normalLadder = sumOn(seriesTable(), PER_UNIT, 1 / PER_UNIT, LIMIT);
