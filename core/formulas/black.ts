/**
 * Black (1976), as in Ali and Dualeh: F + shift is lognormal, with s the standard deviation of its logarithm.
 * A caplet is F Φ(d₁) − K Φ(d₂), d₁,₂ = ln(F / K) / s ± s / 2. The option that is out of the money is computed, and
 * parity gives the other; F φ(d₁) = K φ(d₂) saves an exponential.
 */
import { InputError } from '../basics/errors';
import { percent } from '../basics/text';
import { toIso } from '../dates/day';
import { normalPdf, millsRatio } from '../math/gaussian';
import type { CapletBatch } from './batch';

export function blackFormula(batch: CapletBatch): void {
  const { omega, count, forward, strike, vol, rootTime, shift, value, timeValue, delta, vega } = batch;
  for (let row = batch.from; row < count; row++) {
    const stdDev = vol[row] * rootTime[row];
    const above = forward[row] > strike[row];
    const low = (above ? strike[row] : forward[row]) + shift[row];
    if (!(stdDev > 0 && low > 0)) {
      batch.setIntrinsic(row);
      continue;
    }
    const distance = Math.abs(forward[row] - strike[row]);
    const x = Math.log1p(distance / low) / stdDev;
    const near = x - stdDev / 2;
    const pdf = normalPdf(near);
    const nearTail = near >= 0 ? pdf * millsRatio(near) : 1 - pdf * millsRatio(-near);
    const far = pdf * millsRatio(x + stdDev / 2);
    const farTail = (far * low) / (low + distance);
    const otmValue = low * (nearTail - far);
    timeValue[row] = otmValue;
    value[row] = above === omega > 0 ? distance + otmValue : otmValue;
    if (above) delta[row] = omega > 0 ? 1 - farTail : -farTail;
    else delta[row] = omega > 0 ? nearTail : nearTail - 1;
    vega[row] = low * pdf * rootTime[row];
  }
}

/** Refuses a forward or strike that a lognormal rate cannot reach. */
export function verifyLognormal(batch: CapletBatch): void {
  const { forward, strike, shift, rootTime } = batch;
  for (let row = batch.from; row < batch.count; row++) {
    const badForward = forward[row] + shift[row] <= 0;
    if (rootTime[row] === 0 || !(badForward || strike[row] + shift[row] < 0)) continue;
    const lowest = Math.min(...forward.subarray(row, batch.count), ...strike.subarray(row, batch.count));
    const rate = badForward ? `forward, ${percent(forward[row])}` : `strike, ${percent(strike[row])}`;
    throw new InputError(
      `the caplet fixing on ${toIso(batch.fixingAt(row))} has a negative ${shift[row] > 0 ? 'shifted ' : ''}${rate}, ` +
        `which a lognormal model cannot take: use the normal model, or Black with a shift above ${percent(-lowest)}`,
      'pricing',
      'outside-model',
    );
  }
}
