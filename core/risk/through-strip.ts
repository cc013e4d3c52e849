/**
 * The adjoint of stripping. Each solved value keeps G = (time value on caplet vols) − (time value on the flat vol) at
 * zero, so by the implicit function theorem its slope passes to all else in G, scaled by −1 / (G's slope in the value).
 * Quotes are undone in the reverse of the order in which they were solved.
 */
import type { Day } from '../dates/day';
import type { QuotedCap } from '../market/quoted-cap';
import { NO_TIME_VALUE, type Strand } from '../market/strand';
import { between, gridVolAt, locateInTime, strandVol, type Surface } from '../market/surface';
import type { Batch } from '../models/batch';
import { formulaOf } from '../models/quoted';
import type { VolModel } from '../schema';
import type { Slopes } from './slopes';
import { spreadStrandVol, spreadVol } from './through-surface';

/** Each row's time value and its slopes. They are those of the option out of the money, which keep their digits. */
function timeValues(batch: Batch, model: VolModel): Record<'value' | 'delta' | 'vega', Float64Array> {
  const formula = formulaOf(model);
  batch.omega = -1;
  formula(batch);
  const delta = batch.delta.slice();
  batch.omega = 1;
  formula(batch);
  for (let row = 0; row < batch.count; row++)
    if (batch.forward[row] <= batch.strike[row]) delta[row] = batch.delta[row];
  return { value: batch.timeValue.slice(), delta, vega: batch.vega.slice() };
}

/** A quoted cap's slopes, gathered over its strikes before they go back to the curves. */
export class CapSlopes {
  readonly inForward: Float64Array;
  readonly inLogDiscount: Float64Array;

  constructor(readonly cap: QuotedCap) {
    this.inForward = new Float64Array(cap.batch.count);
    this.inLogDiscount = new Float64Array(cap.batch.count);
  }

  addAtmStrike(slope: number): void {
    const { batch, atmStrike } = this.cap;
    const annuity = batch.annuity();
    for (let row = 0; row < batch.count; row++) {
      const part = (slope * batch.amount[row] * batch.discount[row]) / annuity;
      this.inForward[row] += part;
      this.inLogDiscount[row] += part * (batch.forward[row] - atmStrike);
    }
  }

  passOn(slopes: Slopes): void {
    this.inForward.forEach((slope, row) =>
      slopes.addPeriod(this.cap.batch.periodAt(row), slope, this.inLogDiscount[row]),
    );
  }
}

/** How a strand's caplets got their vols, forwards and backwards. */
interface Lookup {
  values: Float64Array;
  /** For at-the-money quotes, whose strikes move with the curves. */
  strikes?: Float64Array;
  volAt(day: Day, strike: number): number;
  /** Returns the slope in the strike. */
  spread(day: Day, strike: number, amount: number): number;
}

/** Returns the slope in the nth quote's vol. */
function undoQuote(surface: Surface, strand: Strand, n: number, lookup: Lookup, into: CapSlopes): number {
  const { cap, strike, vol } = strand.quotes[n];
  const { batch } = cap;
  const { model, kind } = surface.data;
  const slope = lookup.values[n];
  const moveStrike = (amount: number): void => void (lookup.strikes && (lookup.strikes[n] += amount));
  if (slope === 0) return 0;

  batch.from = 0;
  batch.strike.fill(strike);
  batch.vol.fill(vol);
  const flat = timeValues(batch, model);
  if (kind === 'caplet' || batch.total(flat.value) < NO_TIME_VALUE) {
    moveStrike(lookup.spread(cap.lastFixing, strike, -slope));
    return slope;
  }
  for (let row = 0; row < batch.count; row++) batch.vol[row] = lookup.volAt(batch.fixing[row], strike);
  const stripped = timeValues(batch, model);
  const time = between();
  const own = batch.total(
    stripped.vega.map((vega, row) => {
      const { low, high, share } = locateInTime(strand.days, surface.linear, batch.fixing[row], time);
      return vega * (low === n ? 1 : high === n ? share : 0);
    }),
  );
  // A vol that was stripped to zero stays there.
  if (!(own > 0)) return 0;

  for (let row = 0; row < batch.count; row++) {
    const weight = (-slope * batch.amount[row] * batch.discount[row]) / own;
    const [value, delta] = [stripped.value[row] - flat.value[row], stripped.delta[row] - flat.delta[row]];
    into.inForward[row] += weight * delta;
    into.inLogDiscount[row] += weight * value;
    // Black's value is homogeneous in the shifted forward and strike; the normal one depends on their difference.
    const inStrike =
      model === 'normal'
        ? -delta
        : (value - (batch.forward[row] + batch.shift[row]) * delta) / (strike + batch.shift[row]);
    moveStrike(weight * inStrike + lookup.spread(batch.fixing[row], strike, weight * stripped.vega[row]));
  }
  return (slope * batch.total(flat.vega)) / own;
}

/** Adds the slope in each of the surface's quotes to `vega`, and what stripping owes to the curves to `slopes`. */
export function throughStrip(surface: Surface, slopes: Slopes, vega: number[][]): void {
  const { data, days, columns, linear, atm } = surface;
  const held = slopes.ofSurface(surface);
  const caps = new Map<QuotedCap, CapSlopes>();
  function undo(strand: Strand, lookup: Lookup): void {
    for (let n = strand.quotes.length - 1; n >= 0; n--) {
      const { cap, row, column } = strand.quotes[n];
      const into = caps.get(cap) ?? new CapSlopes(cap);
      caps.set(cap, into);
      vega[row][column ?? data.strikes.length] += undoQuote(surface, strand, n, lookup, into);
      if (lookup.strikes) into.addAtmStrike(lookup.strikes[n]);
    }
  }
  if (atm) {
    undo(atm, {
      values: held.atm,
      strikes: held.centres,
      volAt: (day, strike) => gridVolAt(surface, day, strike) + strandVol(atm, linear, day, strike),
      spread: (day, strike, amount) => spreadVol(surface, day, strike, amount, held),
    });
  }
  columns.forEach((strand, k) => {
    const values = new Float64Array(strand.days.length);
    const spread = (day: Day, strike: number, amount: number): number =>
      spreadStrandVol(strand, linear, day, strike, amount, values);
    days.forEach((day, n) => spread(day, 0, held.grid[n * columns.length + k]));
    undo(strand, { values, spread, volAt: (day, strike) => strandVol(strand, linear, day, strike) });
  });
  for (const cap of caps.values()) cap.passOn(slopes);
}
