/**
 * One quoted cap's flat vol for any time value, for a fit that asks many times in one market. With t the logarithm of the
 * vol, the logarithm of the time value is a Taylor series in t about an anchor, which moves when the answer lies too far off.
 *
 * A caplet's time value has the slope a = vol × vega in t. With x its distance from the money in deviations, p = x², and
 * q a quarter of its variance under Black or else 0, ln a has the derivatives 1 + p − q, −2 (p + q) and 4 (p − q).
 */
import { VOL_CEILING, type VolModel } from '../checks/fields';
import { deferredFormula } from '../formulas/deferred';
import { solveFlatVol } from '../formulas/flat-vol-solver';
import { NO_TIME_VALUE, type VolQuote } from './optionlet-strip';

export class LocalFlatVol {
  vega = 0;
  private anchorVol = 0;
  private anchorValue = 0;
  /** The series' coefficients, from the first power up. */
  private c1 = 0;
  private c2 = 0;
  private c3 = 0;
  private c4 = 0;

  /** The series serves within `reach` of the anchor, as a share of the vol. `vol` is a guess until the first solution. */
  constructor(
    private readonly quote: VolQuote,
    private readonly model: VolModel,
    private readonly reach: number,
    public vol: number,
  ) {}

  private anchorAt(vol: number): void {
    const { cap, strike } = this.quote;
    const { batch } = cap;
    const { count, amount, discount, forward, shift, rootTime, vega } = batch;
    batch.strike.fill(strike);
    batch.vol.fill(vol);
    deferredFormula(this.model)(batch);
    const value = batch.total(batch.timeValue);
    const isBlack = this.model === 'black';
    // The time value's first four derivatives, as shares of it.
    let m1 = 0;
    let m2 = 0;
    let m3 = 0;
    let m4 = 0;
    for (let row = 0; row < count; row++) {
      if (!(vega[row] > 0)) continue;
      const deviation = vol * rootTime[row];
      const distance = isBlack ? Math.log((forward[row] + shift[row]) / (strike + shift[row])) : forward[row] - strike;
      const p = (distance * distance) / (deviation * deviation);
      const q = isBlack ? (deviation * deviation) / 4 : 0;
      const slope = (amount[row] * discount[row] * vega[row] * vol) / value;
      const first = 1 + p - q;
      const second = -2 * (p + q);
      m1 += slope;
      m2 += slope * first;
      m3 += slope * (first * first + second);
      m4 += slope * (first * (first * first + 3 * second) + 4 * (p - q));
    }
    const square = m1 * m1;
    this.anchorVol = vol;
    this.anchorValue = value;
    this.c1 = m1;
    this.c2 = (m2 - square) / 2;
    this.c3 = (m3 - m1 * (3 * m2 - 2 * square)) / 6;
    this.c4 = (m4 - 4 * m1 * m3 - 3 * m2 * m2 + square * (12 * m2 - 6 * square)) / 24;
  }

  /** Solves the series, and returns how far from the anchor that is, in t. NaN if the series cannot say. */
  private solveSeries(timeValue: number): number {
    const { c1, c2, c3, c4 } = this;
    const rise = Math.log(timeValue / this.anchorValue);
    let t = rise / c1;
    if (!(Math.abs(t) < 0.3)) return NaN;
    for (let step = 0; step < 3; step++)
      t -= (t * (c1 + t * (c2 + t * (c3 + t * c4))) - rise) / (c1 + t * (2 * c2 + t * (3 * c3 + 4 * t * c4)));
    this.vol = this.anchorVol * Math.exp(t);
    this.vega = (timeValue * (c1 + t * (2 * c2 + t * (3 * c3 + 4 * t * c4)))) / this.vol;
    return Math.abs(t);
  }

  /** Sets `vol` and `vega`. False if no vol gives this time value. */
  solve(timeValue: number): boolean {
    const { quote, model, reach } = this;
    if (!(timeValue > NO_TIME_VALUE)) return false;
    if (this.anchorVol === 0) this.anchorAt(this.vol);
    let distance = this.solveSeries(timeValue);
    if (distance > reach) {
      this.anchorAt(this.vol);
      distance = this.solveSeries(timeValue);
    }
    if (distance <= reach && this.vol < VOL_CEILING[model]) return true;
    quote.cap.batch.strike.fill(quote.strike);
    const vol = solveFlatVol(quote.cap.batch, deferredFormula(model), timeValue, quote.vol, VOL_CEILING[model]);
    this.anchorAt(Number.isNaN(vol) ? quote.vol : vol);
    this.vol = this.anchorVol;
    this.vega = (this.c1 * this.anchorValue) / this.vol;
    return !Number.isNaN(vol);
  }
}
