/**
 * Bachelier's model: the rate is normal around its forward F with standard deviation s.
 * Time value = s G(x), where x = |F − K| / s and G(x) = φ(x) − x Φ(−x); it is the same for a caplet and a floorlet.
 *
 * G′ = −Φ(−x) and φ = G + x Φ(−x), so one series for G gives value, delta and vega, with no exponential and no
 * cancellation. Its Taylor coefficients are tabled up to eight deviations; beyond that, Mills' ratio serves.
 */
import { loops } from '../loops';
import { ROWS, SERIES_LIMIT, SERIES_PER_UNIT, SERIES_TERMS, TOTALS } from '../loops/layout';
import { figures } from '../loops/memory';
import { density, mills } from '../math/gaussian';
import type { CapletBatch, Formula } from './batch';
import { SPARE } from './scratch-batch';

// G″ = φ and φ′ = −xφ give each coefficient from the two before it.
for (let at = 0, x = 0; x <= SERIES_LIMIT; at += SERIES_TERMS, x += 1 / SERIES_PER_UNIT) {
  const height = density(x);
  const tail = height * mills(x);
  figures[at] = height - x * tail;
  figures[at + 1] = -tail;
  figures[at + 2] = height / 2;
  for (let n = 3; n < SERIES_TERMS; n++)
    figures[at + n] = -(x * figures[at + n - 1] + ((n - 3) * figures[at + n - 2]) / (n - 1)) / n;
}

/** The rows before `end` that are too far from the money for the table. */
function beyondTable(batch: CapletBatch, end: number): void {
  const { omega, forward, strike, vol, rootTime, value, timeValue, delta, vega } = batch;
  for (let row = batch.from; row < end; row++) {
    const deviation = vol[row] * rootTime[row];
    const gain = omega * (forward[row] - strike[row]);
    const x = Math.abs(gain) / deviation;
    if (!(deviation > 0) || x < SERIES_LIMIT) continue;
    const height = density(x);
    const tail = height * mills(x);
    timeValue[row] = height > 0 ? deviation * (height - x * tail) : 0;
    value[row] = (gain > 0 ? gain : 0) + timeValue[row];
    delta[row] = omega * (gain > 0 ? 1 - tail : tail);
    vega[row] = height * rootTime[row];
  }
}

function inSpare(batch: CapletBatch): void {
  for (let from = batch.from; from < batch.count; from += ROWS) {
    const count = Math.min(ROWS, batch.count - from);
    for (let row = 0; row < count; row++) {
      SPARE.forward[row] = batch.forward[from + row];
      SPARE.strike[row] = batch.strike[from + row];
      SPARE.vol[row] = batch.vol[from + row];
      SPARE.rootTime[row] = batch.rootTime[from + row];
    }
    SPARE.count = count;
    SPARE.omega = batch.omega;
    normalFormula(SPARE);
    for (let row = 0; row < count; row++) {
      batch.value[from + row] = SPARE.value[row];
      batch.timeValue[from + row] = SPARE.timeValue[row];
      batch.delta[from + row] = SPARE.delta[row];
      batch.vega[from + row] = SPARE.vega[row];
    }
  }
}

const totals = { value: 0, timeValue: 0, vega: 0 };

export const normalFormula: Formula = (batch, valuesOnly = false) => {
  const { address, from, count, omega } = batch;
  if (!address) return inSpare(batch);
  const missedTo = (loops.bachelier(address + 8 * from, address + 8 * count, omega, valuesOnly) - address) >> 3;
  if (missedTo > from) return beyondTable(batch, missedTo);
  totals.value = figures[TOTALS / 8];
  totals.timeValue = figures[TOTALS / 8 + 1];
  totals.vega = figures[TOTALS / 8 + 2];
  return totals;
};
