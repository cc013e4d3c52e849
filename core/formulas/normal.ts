/**
 * Bachelier's model: the rate is normal around its forward F with standard deviation s.
 * Time value = s G(x), where x = |F − K| / s and G(x) = φ(x) − x Φ(−x); it is the same for a caplet and a floorlet.
 *
 * G′ = −Φ(−x) and φ = G + x Φ(−x), so one series for G gives value, delta and vega, with no exponential and no
 * cancellation. Its Taylor coefficients are tabled up to eight deviations; beyond that, Mills' ratio serves.
 */
import { loops } from '../loops';
import { ROWS, SERIES_LIMIT, SERIES_PER_UNIT, SERIES_TERMS, TOTALS } from '../loops/layout';
import { heapF64 } from '../loops/memory';
import { normalPdf, millsRatio } from '../math/gaussian';
import type { CapletBatch, Formula } from './batch';
import { SCRATCH } from './scratch-batch';

// G″ = φ and φ′ = −xφ give each coefficient from the two before it.
for (let at = 0, x = 0; x <= SERIES_LIMIT; at += SERIES_TERMS, x += 1 / SERIES_PER_UNIT) {
  const pdf = normalPdf(x);
  const tail = pdf * millsRatio(x);
  heapF64[at] = pdf - x * tail;
  heapF64[at + 1] = -tail;
  heapF64[at + 2] = pdf / 2;
  for (let n = 3; n < SERIES_TERMS; n++)
    heapF64[at + n] = -(x * heapF64[at + n - 1] + ((n - 3) * heapF64[at + n - 2]) / (n - 1)) / n;
}

/** The rows before `end` that are too far from the money for the table. */
function beyondTable(batch: CapletBatch, end: number): void {
  const { omega, forward, strike, vol, rootTime, value, timeValue, delta, vega } = batch;
  for (let row = batch.from; row < end; row++) {
    const stdDev = vol[row] * rootTime[row];
    const moneyness = omega * (forward[row] - strike[row]);
    const x = Math.abs(moneyness) / stdDev;
    if (!(stdDev > 0) || x < SERIES_LIMIT) continue;
    const pdf = normalPdf(x);
    const tail = pdf * millsRatio(x);
    timeValue[row] = pdf > 0 ? stdDev * (pdf - x * tail) : 0;
    value[row] = (moneyness > 0 ? moneyness : 0) + timeValue[row];
    delta[row] = omega * (moneyness > 0 ? 1 - tail : tail);
    vega[row] = pdf * rootTime[row];
  }
}

function valueInScratch(batch: CapletBatch): void {
  for (let from = batch.from; from < batch.count; from += ROWS) {
    const count = Math.min(ROWS, batch.count - from);
    for (let row = 0; row < count; row++) {
      SCRATCH.forward[row] = batch.forward[from + row];
      SCRATCH.strike[row] = batch.strike[from + row];
      SCRATCH.vol[row] = batch.vol[from + row];
      SCRATCH.rootTime[row] = batch.rootTime[from + row];
    }
    SCRATCH.count = count;
    SCRATCH.omega = batch.omega;
    normalFormula(SCRATCH);
    for (let row = 0; row < count; row++) {
      batch.value[from + row] = SCRATCH.value[row];
      batch.timeValue[from + row] = SCRATCH.timeValue[row];
      batch.delta[from + row] = SCRATCH.delta[row];
      batch.vega[from + row] = SCRATCH.vega[row];
    }
  }
}

const totals = { value: 0, timeValue: 0, vega: 0 };

export const normalFormula: Formula = (batch, valuesOnly = false) => {
  const { address, from, count, omega } = batch;
  if (!address) return valueInScratch(batch);
  const skippedTo = (loops.bachelier(address + 8 * from, address + 8 * count, omega, valuesOnly) - address) >> 3;
  if (skippedTo > from) return beyondTable(batch, skippedTo);
  totals.value = heapF64[TOTALS / 8];
  totals.timeValue = heapF64[TOTALS / 8 + 1];
  totals.vega = heapF64[TOTALS / 8 + 2];
  return totals;
};
