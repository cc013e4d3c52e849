/** Stripping along one strike: each quoted cap in turn sets the vol of the caplets that the one before it lacks. */
import { VOL_CEILING, type VolModel } from '../checks/fields';
import type { Day } from '../dates/day';
import { deferredFormula } from '../formulas/deferred';
import { between, type Between } from '../math/arrays';
import { solveVol } from '../math/roots';
import { correctionShape, type StrikeGap } from './atm-correction';
import type { QuotedCap } from './quoted-cap';

export interface VolQuote {
  row: number;
  /** The strike's index in the file; null for the at-the-money quote. */
  column: number | null;
  cap: QuotedCap;
  strike: number;
  vol: number;
  /** Set if it stands in for a blank cell: the quotes that its vol is made of, and its slope in its cap's money. */
  fill?: { parts: QuoteWeight[]; dVolDAtmStrike: number };
}

export interface QuoteWeight {
  quote: VolQuote;
  weight: number;
}

/** One value per quote used. It holds from the quote's first day to its last, and is interpolated linearly to the next. */
export interface OptionletStrip {
  quotes: VolQuote[];
  firstDays: Day[];
  lastDays: Day[];
  /** Caplet vols; for at-the-money quotes, the sizes of their corrections. */
  values: number[];
  /** Where each at-the-money quote's correction acts. */
  gaps: (StrikeGap | undefined)[];
}

export interface StripRules {
  model: VolModel;
  /** The vol that the strip's values are added to. */
  base(day: Day, strike: number): number;
}

/** Below this a time value is close to underflow. */
export const NO_TIME_VALUE = 1e-280;

export const emptyStrip = (): OptionletStrip => ({ quotes: [], firstDays: [], lastDays: [], values: [], gaps: [] });

/** The two quotes whose values a caplet of this day reads. */
export const locateInStrip = (strip: OptionletStrip, day: Day, out: Between = between()): Between => {
  out.high = 0;
  return advanceInStrip(strip, day, out);
};

/** The same, for days that come mostly in order: it walks on from where `out` stands. */
function advanceInStrip({ firstDays, lastDays }: OptionletStrip, day: Day, out: Between): Between {
  let { high } = out;
  while (high < lastDays.length - 1 && lastDays[high] < day) high++;
  while (high > 0 && lastDays[high - 1] >= day) high--;
  const bridging = high > 0 && day < firstDays[high];
  out.high = high;
  out.low = bridging ? high - 1 : high;
  out.share = bridging ? (day - lastDays[high - 1]) / (firstDays[high] - lastDays[high - 1]) : 0;
  return out;
}

/** What the nth value counts for at this strike. */
export function weightAt({ gaps }: OptionletStrip, n: number, strike: number): number {
  const gap = gaps[n];
  return gap ? correctionShape(gap, strike) : 1;
}

export function stripVol(strip: OptionletStrip, day: Day, strike: number): number {
  const { low, high, share } = locateInStrip(strip, day);
  const near = strip.values[low] * weightAt(strip, low, strike);
  return share === 0 ? near : near + share * (strip.values[high] * weightAt(strip, high, strike) - near);
}

/** The day of the first caplet that `cap` adds to a shorter one. */
export function firstDayAdded({ batch, lastDay }: QuotedCap, shorter: QuotedCap | undefined): Day {
  const covered = shorter ? shorter.batch.periodAt(shorter.batch.count - 1).end : -Infinity;
  const after = shorter?.lastDay ?? -Infinity;
  for (let row = 0; row < batch.count; row++)
    if (batch.volDay[row] > after && batch.periodAt(row).end > covered) return batch.volDay[row];
  return lastDay;
}

/** The strip with one more quote, whose value is still to be set. */
export const extended = (
  strip: OptionletStrip,
  quote: VolQuote,
  stepped: boolean,
  gap?: StrikeGap,
): OptionletStrip => ({
  quotes: [...strip.quotes, quote],
  firstDays: [...strip.firstDays, stepped ? firstDayAdded(quote.cap, strip.quotes.at(-1)?.cap) : quote.cap.lastDay],
  lastDays: [...strip.lastDays, quote.cap.lastDay],
  values: [...strip.values, 0],
  gaps: [...strip.gaps, gap],
});

/** Whether the model can price the quoted cap at all. */
export const isInModelDomain = (model: VolModel, { cap: { batch }, strike }: VolQuote): boolean =>
  model === 'normal' || Math.min(strike, ...batch.forward) + batch.shift[0] > 0;

/**
 * What the strip's last quote must add to its caplets' vols for its cap to be worth what its flat vol says, or the
 * reason why nothing does. Time values are compared, not prices, so a cap deep in the money strips as exactly as one at it.
 */
export function solveLast(strip: OptionletStrip, rules: StripRules): number | string {
  const own = strip.quotes.length - 1;
  const { cap, strike, vol } = strip.quotes[own];
  const { batch } = cap;
  const formula = deferredFormula(rules.model);
  if (!isInModelDomain(rules.model, strip.quotes[own]))
    return 'Black cannot take its negative or zero rate, so quote normal vols or a larger shift';
  batch.from = 0;
  batch.strike.fill(strike);
  batch.vol.fill(vol);
  formula(batch);
  const target = batch.total(batch.timeValue);

  // Each caplet's vol is fixed + slope × the unknown; `lowerLimit` is the unknown at which the first of them reaches zero.
  const fixed: number[] = [];
  const slope: number[] = [];
  const time = between();
  let lowerLimit = -Infinity;
  for (let row = 0; row < batch.count; row++) {
    const { low, high, share } = advanceInStrip(strip, batch.volDay[row], time);
    fixed[row] = rules.base(batch.volDay[row], strike);
    if (low < own) fixed[row] += (1 - share) * strip.values[low] * weightAt(strip, low, strike);
    if (high < own) fixed[row] += share * strip.values[high] * weightAt(strip, high, strike);
    const weight = low === own ? 1 : share;
    slope[row] = high < own ? 0 : weight;
    if (slope[row] > 0) lowerLimit = Math.max(lowerLimit, -fixed[row] / slope[row]);
  }
  const priceAt = (above: number): number => {
    for (let row = batch.from; row < batch.count; row++)
      batch.vol[row] = fixed[row] + slope[row] * (lowerLimit + above);
    formula(batch);
    return batch.total(batch.timeValue);
  };
  const shortfall = target - priceAt(0);
  if (shortfall < -1e-14 * target) return 'it prices the cap below the value that the shorter quotes give it';
  // With no time value to match, every vol reprices the quote, and its own is the natural one.
  if (target < NO_TIME_VALUE) return vol - fixed[batch.count - 1];
  if (shortfall <= 0) return lowerLimit;

  batch.from = slope.findIndex((weight) => weight > 0);
  const floor = batch.total(batch.timeValue);
  const above = solveVol(
    (trial, out) => {
      out.value = priceAt(trial) - floor;
      for (let row = batch.from; row < batch.count; row++) batch.vega[row] *= slope[row];
      out.slope = batch.total(batch.vega);
    },
    shortfall,
    vol,
    VOL_CEILING[rules.model],
  );
  batch.from = 0;
  return Number.isNaN(above)
    ? 'it prices the cap above what any caplet vol gives after the shorter quotes'
    : lowerLimit + above;
}
