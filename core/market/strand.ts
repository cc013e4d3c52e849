/** Stripping along one strike: each quoted cap in turn sets the vol of the caplets that the one before it lacks. */
import type { Day } from '../dates/day';
import { solveVol } from '../math/roots';
import { formulaOf } from '../models/quoted';
import { VOL_CEILING, type VolModel } from '../schema';
import type { QuotedCap } from './quoted-cap';
import { between, locateInTime, tentHeight, type Tent } from './surface';

export interface VolQuote {
  row: number;
  column: number | null;
  cap: QuotedCap;
  strike: number;
  vol: number;
}

/** Solved values at rising dates, one per quote used. */
export interface Strand {
  quotes: VolQuote[];
  days: Day[];
  values: number[];
  /** Only at-the-money quotes have one. */
  tents: (Tent | undefined)[];
}

export interface StrandRules {
  model: VolModel;
  linear: boolean;
  /** The vol that the strand's values are added to. */
  base(day: Day, strike: number): number;
}

/** Below this a time value has run out of digits. */
export const NO_TIME_VALUE = 1e-280;

export const emptyStrand = (): Strand => ({ quotes: [], days: [], values: [], tents: [] });

export function append(strand: Strand, quote: VolQuote, value: number, tent?: Tent): void {
  strand.quotes.push(quote);
  strand.days.push(quote.cap.lastFixing);
  strand.values.push(value);
  strand.tents.push(tent);
}

/**
 * The value that makes the quoted cap worth what its flat vol says, or the reason why none does.
 * Time values are compared, not prices, so a cap deep in the money strips as exactly as one at it.
 */
export function solveNext(strand: Strand, { cap, strike, vol }: VolQuote, rules: StrandRules): number | string {
  const { batch } = cap;
  const formula = formulaOf(rules.model);
  if (rules.model === 'black' && Math.min(strike, ...batch.forward) + batch.shift[0] <= 0) {
    return 'Black cannot take its negative or zero rate, so quote normal vols or a larger shift';
  }
  batch.from = 0;
  batch.strike.fill(strike);
  batch.vol.fill(vol);
  formula(batch);
  const target = batch.total(batch.timeValue);

  // Each caplet's vol is fixed + slope × the unknown; `least` is the unknown at which the first of them reaches zero.
  const days = [...strand.days, cap.lastFixing];
  const own = strand.days.length;
  const fixed = new Float64Array(batch.count);
  const slope = new Float64Array(batch.count);
  const time = between();
  let least = -Infinity;
  for (let row = 0; row < batch.count; row++) {
    const { low, high, share } = locateInTime(days, rules.linear, batch.fixing[row], time);
    fixed[row] = rules.base(batch.fixing[row], strike);
    if (low < own) fixed[row] += (1 - share) * strand.values[low] * tentHeight(strand.tents[low], strike);
    if (high < own) fixed[row] += share * strand.values[high] * tentHeight(strand.tents[high], strike);
    else slope[row] = low === own ? 1 : share;
    if (slope[row] > 0) least = Math.max(least, -fixed[row] / slope[row]);
  }
  const priceAt = (above: number): number => {
    for (let row = batch.from; row < batch.count; row++) batch.vol[row] = fixed[row] + slope[row] * (least + above);
    formula(batch);
    return batch.total(batch.timeValue);
  };
  const left = target - priceAt(0);
  if (left < -1e-14 * target) return 'it prices the cap below the value that the shorter quotes give it';
  // With no time value to match, every vol reprices the quote, and its own is the natural one.
  if (target < NO_TIME_VALUE) return vol - fixed[batch.count - 1];
  if (left <= 0) return least;

  batch.from = slope.findIndex((weight) => weight > 0);
  const floor = batch.total(batch.timeValue);
  const above = solveVol(
    (trial, out) => {
      out.value = priceAt(trial) - floor;
      for (let row = batch.from; row < batch.count; row++) batch.vega[row] *= slope[row];
      out.slope = batch.total(batch.vega);
    },
    left,
    vol,
    VOL_CEILING[rules.model],
  );
  batch.from = 0;
  return Number.isNaN(above)
    ? 'it prices the cap above what any caplet vol gives after the shorter quotes'
    : least + above;
}
