/** What a model is fitted to: the surface's at-the-money caps, each as a flat normal vol. */
import { attempt, InputError } from '../basics/errors';
import type { Day } from '../dates/day';
import { tenorYears } from '../dates/tenor';
import type { IndexName } from '../indices/indices';
import type { Market } from '../market/market';
import { flatVol, timeValueOn } from '../vols/flat-vol';
import { quotedCap, type QuotedCap } from '../vols/quoted-cap';
import { requireStripped } from '../vols/surface';
import type { DealModel } from './model';

export interface Target {
  tenor: string;
  cap: QuotedCap;
  vol: number;
  timeValue: number;
  /** The time value's sensitivity to the flat vol, which turns a residual in price into one in vol. */
  vega: number;
  rootTime: Float64Array;
}

/** A cap that rests on a quote that could not be stripped is left out. */
export function targetsOf(market: Market, index: IndexName): Target[] {
  return market.derived(`targets ${index}`, () => {
    const { surface, basis } = market.surfaceFor(index);
    const tenors = surface.data.tenors.toSorted((a, b) => tenorYears(a) - tenorYears(b));
    const targets = tenors.flatMap((tenor): Target[] => {
      const cap = quotedCap(index, tenor, market);
      const { batch, atmStrike } = cap;
      const timeValue = timeValueOn(surface, batch, atmStrike, basis);
      const vol = attempt(() => requireStripped(surface, batch))
        ? null
        : flatVol(batch, atmStrike, timeValue, 'normal');
      return vol === null
        ? []
        : [{ tenor, cap, vol, timeValue, vega: batch.total(batch.vega), rootTime: batch.rootTime.slice() }];
    });
    if (targets.length === 0)
      throw new InputError(
        `the ${surface.data.index} surface gives no at-the-money cap to calibrate to: type the model's parameters`,
        'pricing',
      );
    return targets;
  });
}

export function timeValueUnder(model: DealModel, { cap: { batch }, rootTime }: Target, asOf: number): number {
  model.prepare(batch, asOf);
  model.formula(batch);
  batch.rootTime.set(rootTime);
  return batch.total(batch.timeValue);
}

export const endOf = ({ cap: { batch } }: Target): Day => batch.periodAt(batch.count - 1).end;

/** A deal that ends within a week of a quoted cap is as long as it. */
const TOLERANCE_DAYS = 7;

/** Two or three parameters cannot follow a whole market, so they are fitted up to the first cap that is as long as the deal, and to two at least. */
export const targetsUpTo = (market: Market, index: IndexName, end: Day): Target[] =>
  targetsOf(market, index).filter((_, n, all) => n < 2 || endOf(all[n - 1]) + TOLERANCE_DAYS < end);

/** How much the last of those caps counts: nothing where it first comes in, and in full for a deal as long as it. */
export function lastTargetWeight(targets: Target[], end: Day): number {
  const last = endOf(targets[targets.length - 1]);
  if (targets.length <= 2 || end >= last) return 1;
  const entry = endOf(targets[targets.length - 2]) + TOLERANCE_DAYS;
  return (end - entry) / (last - entry);
}
