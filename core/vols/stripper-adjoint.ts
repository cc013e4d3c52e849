/**
 * The adjoint of stripping. Each solved value keeps G = (time value on caplet vols) − (time value on the flat vol) at
 * zero, so by the implicit function theorem its sensitivity passes to all else in G, scaled by −1 / (∂G/∂value).
 * Quotes are visited in the reverse of the order in which they were solved.
 */
import type { VolModel } from '../checks/fields';
import type { Day } from '../dates/day';
import type { CapletBatch } from '../formulas/batch';
import { deferredFormula } from '../formulas/deferred';
import { between } from '../math/arrays';
import { atmCorrectionWeight, atmCorrectionWeightSlope } from './atm-correction';
import { addQuoteVega } from './blank-cells';
import { locateInStrip, NO_TIME_VALUE, stripVol, weightAt, type OptionletStrip } from './optionlet-strip';
import type { QuotedCap } from './quoted-cap';
import { gridVolAt, type Surface } from './surface';
import { addStripSensitivity, addVolSensitivity } from './surface-adjoint';
import type { MarketSensitivities } from './vol-sensitivities';

/** Each row's time value and its sensitivities. They are those of the option out of the money, which lose no precision. */
export function timeValues(
  batch: CapletBatch,
  model: VolModel,
): Record<'value' | 'delta' | 'vega' | 'dValueDStrike', Float64Array> {
  const { forward, strike, shift } = batch;
  const formula = deferredFormula(model);
  batch.omega = -1;
  formula(batch);
  const delta = batch.delta.slice();
  batch.omega = 1;
  formula(batch);
  for (let row = 0; row < batch.count; row++) if (forward[row] <= strike[row]) delta[row] = batch.delta[row];
  // Black's value is homogeneous in the shifted forward and strike; the normal one depends on their difference.
  const dValueDStrike = delta.map((sensitivity, row) =>
    model === 'normal'
      ? -sensitivity
      : (batch.timeValue[row] - (forward[row] + shift[row]) * sensitivity) / (strike[row] + shift[row]),
  );
  return { value: batch.timeValue.slice(), delta, vega: batch.vega.slice(), dValueDStrike };
}

/** A quoted cap's sensitivities, accumulated over its strikes before they propagate to the curves. */
export class CapSensitivities {
  readonly dValueDForward: Float64Array;
  readonly dValueDLogDiscount: Float64Array;

  constructor(readonly cap: QuotedCap) {
    this.dValueDForward = new Float64Array(cap.batch.count);
    this.dValueDLogDiscount = new Float64Array(cap.batch.count);
  }

  addAtmStrike(sensitivity: number): void {
    const { batch, atmStrike } = this.cap;
    const annuity = batch.annuity();
    for (let row = 0; row < batch.count; row++) {
      const part = (sensitivity * batch.amount[row] * batch.discount[row]) / annuity;
      this.dValueDForward[row] += part;
      this.dValueDLogDiscount[row] += part * (batch.forward[row] - atmStrike);
    }
  }

  propagate(sensitivities: MarketSensitivities): void {
    this.dValueDForward.forEach((sensitivity, row) =>
      sensitivities.addPeriod(this.cap.batch.periodAt(row), sensitivity, this.dValueDLogDiscount[row]),
    );
  }
}

/** The sensitivities of each quoted cap, and the way to pass them all back to the curves. */
export function capSensitivities(sensitivities: MarketSensitivities): {
  ofCap: (cap: QuotedCap) => CapSensitivities;
  propagate: () => void;
} {
  const caps = new Map<QuotedCap, CapSensitivities>();
  return {
    ofCap(cap) {
      const found = caps.get(cap) ?? new CapSensitivities(cap);
      caps.set(cap, found);
      return found;
    },
    propagate: () => caps.forEach((cap) => cap.propagate(sensitivities)),
  };
}

/** The lookup that gave a strip's caplets their vols, and its adjoint. */
interface VolLookup {
  volAt(day: Day, strike: number): number;
  /** Returns the sensitivity to the strike. */
  addSensitivity(day: Day, strike: number, amount: number): number;
}

/** Back-propagates `sensitivity`, which is to the strip's nth value. Returns the sensitivities to that quote's vol and strike. */
export function quoteAdjoint(
  { data }: Surface,
  strip: OptionletStrip,
  n: number,
  sensitivity: number,
  lookup: VolLookup,
  into: CapSensitivities,
): { dValueDVol: number; dValueDStrike: number } {
  const { cap, strike, vol } = strip.quotes[n];
  const { batch } = cap;
  const dValueDAddedVol = sensitivity / weightAt(strip, n, strike);
  batch.from = 0;
  batch.strike.fill(strike);
  batch.vol.fill(vol);
  const flat = timeValues(batch, data.model);
  if (data.kind === 'caplet' || batch.total(flat.value) < NO_TIME_VALUE)
    return { dValueDVol: dValueDAddedVol, dValueDStrike: lookup.addSensitivity(cap.lastDay, strike, -dValueDAddedVol) };

  for (let row = 0; row < batch.count; row++) batch.vol[row] = lookup.volAt(batch.volDay[row], strike);
  const stripped = timeValues(batch, data.model);
  const time = between();
  const ownVega = batch.total(
    stripped.vega.map((vega, row) => {
      const { low, high, share } = locateInStrip(strip, batch.volDay[row], time);
      if (low === n) return vega;
      return high === n ? vega * share : 0;
    }),
  );
  // A vol that was stripped to zero stays there.
  if (!(ownVega > 0)) return { dValueDVol: 0, dValueDStrike: 0 };

  let dValueDStrike = 0;
  for (let row = 0; row < batch.count; row++) {
    const weight = (-dValueDAddedVol * batch.amount[row] * batch.discount[row]) / ownVega;
    into.dValueDForward[row] += weight * (stripped.delta[row] - flat.delta[row]);
    into.dValueDLogDiscount[row] += weight * (stripped.value[row] - flat.value[row]);
    dValueDStrike += weight * (stripped.dValueDStrike[row] - flat.dValueDStrike[row]);
    dValueDStrike += lookup.addSensitivity(batch.volDay[row], strike, weight * stripped.vega[row]);
  }
  return { dValueDVol: (dValueDAddedVol * batch.total(flat.vega)) / ownVega, dValueDStrike };
}

/** Adds each quote's sensitivity to `vega`, and what stripping owes to the curves to `sensitivities`. */
export function stripperAdjoint(surface: Surface, sensitivities: MarketSensitivities, vega: number[][]): void {
  const { data, days, columns, atm } = surface;
  const ofSurface = sensitivities.ofSurface(surface);
  const { ofCap, propagate } = capSensitivities(sensitivities);
  for (let n = (atm?.quotes.length ?? 0) - 1; atm && n >= 0; n--) {
    const { cap, row, strike } = atm.quotes[n];
    const gap = atm.gaps[n];
    const sensitivity = ofSurface.atm[n];
    if (!gap || sensitivity === 0 || (atm.values[n] === 0 && atmCorrectionWeight(gap, strike) < 1)) continue;
    // The quote was solved as if it were met in full, and then given its share.
    const share = atmCorrectionWeight(gap, strike);
    const unscaled = { ...atm, values: atm.values.with(n, atm.values[n] / share) };
    const lookup: VolLookup = {
      volAt: (day, at) => gridVolAt(surface, day, at) + stripVol(unscaled, day, at),
      addSensitivity: (day, at, amount) => addVolSensitivity(surface, day, at, amount, ofSurface, unscaled),
    };
    const { dValueDVol, dValueDStrike } = quoteAdjoint(surface, unscaled, n, sensitivity * share, lookup, ofCap(cap));
    vega[row][data.strikes.length] += dValueDVol;
    ofCap(cap).addAtmStrike(dValueDStrike + sensitivity * unscaled.values[n] * atmCorrectionWeightSlope(gap, strike));
  }
  columns.forEach((strip, k) => {
    const values = new Float64Array(strip.quotes.length);
    const lookup: VolLookup = {
      volAt: (day, strike) => stripVol(strip, day, strike),
      addSensitivity: (day, strike, amount) => addStripSensitivity(strip, day, strike, amount, values),
    };
    days.forEach((day, n) => lookup.addSensitivity(day, 0, ofSurface.grid[n * columns.length + k]));
    for (let n = strip.quotes.length - 1; n >= 0; n--) {
      if (values[n] === 0) continue;
      const quote = strip.quotes[n];
      const { dValueDVol } = quoteAdjoint(surface, strip, n, values[n], lookup, ofCap(quote.cap));
      addQuoteVega(data, quote, dValueDVol, vega);
      if (quote.fill?.dVolDAtmStrike) ofCap(quote.cap).addAtmStrike(dValueDVol * quote.fill.dVolDAtmStrike);
    }
  });
  propagate();
}
