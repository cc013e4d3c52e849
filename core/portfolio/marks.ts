/** An end-of-day mark: the value of each deal, the deals that have matured, and what outdates a later mark. */
import { InputError } from '../basics/errors';
import type { Warning } from '../basics/warnings';
import { fromIso } from '../dates/day';
import { differingFields } from '../formats/differences';
import type { Market } from '../market/market';
import type { MarketData } from '../market/schema';
import { bookWarnings } from '../pricing/book-warnings';
import type { Trade } from '../trades/schema';
import type { DealVersion } from './deal-version';
import { pricingFailures, type PricingFailures } from './failures';
import { maturityOf, positionValues, type Positions, type Progress } from './positions';

interface MarkValuation {
  /** Each deal's value, or why it has none. One that is already recorded as matured is passed over. */
  marked: (DealVersion & { currency: string; value: number | string })[];
  /** The deals whose last payment has passed, to be recorded as matured. */
  matured: DealVersion[];
  unpriced: PricingFailures;
  warnings: Warning[];
}

/** Nothing matures ahead of `today`, even on a market that is dated later. */
export function valueForMark(positions: Positions, market: Market, today: string, progress: Progress): MarkValuation {
  const { versions } = positions;
  const values = positionValues(positions, market, progress);
  const cutOff = Math.min(market.asOf, fromIso(today));
  const marked: MarkValuation['marked'] = [];
  const matured: DealVersion[] = [];
  const results = versions.map((deal, n) => {
    const { lastPay, unwound } = maturityOf(positions, n);
    const hasRunOff = lastPay <= cutOff;
    if (hasRunOff && deal.action === 'matured') return 0;
    if (hasRunOff && !unwound) matured.push(deal);
    const value = values[n];
    marked.push({
      ...deal,
      currency: market.indices.currencyOf(deal.terms.index),
      value: value instanceof InputError ? value.message : value,
    });
    return value;
  });
  return {
    marked,
    matured,
    unpriced: pricingFailures(versions, results),
    warnings: positionWarnings(positions, market),
  };
}

export const positionWarnings = ({ versions, resolved }: Positions, market: Market): Warning[] =>
  bookWarnings(resolved, market, (n) => versions[n].id);

const UNVALUED_FIELDS: (keyof Trade)[] = ['note', 'confirmation', 'uti'];

/** Whether a mark that holds `marked`, or lacks the deal, would differ if it held `current`. */
export function changesMark(marked: DealVersion | undefined, current: DealVersion): boolean {
  if (!marked || marked.cancelled) return !current.cancelled;
  return (
    current.cancelled ||
    marked.bookId !== current.bookId ||
    differingFields(marked.terms, current.terms).some((field) => !UNVALUED_FIELDS.includes(field))
  );
}

interface Fixing {
  index: string;
  date: string;
  rate: number;
}

const hasFixing = ({ fixings }: MarketData, { index, date, rate }: Fixing): boolean =>
  index in fixings && fixings[index][date] === rate;

/** Gives a test of whether a market lacks any fixing that `after` adds to `before`, or corrects; undefined if there is none. */
export function isMissingFixingCorrections(
  before: MarketData,
  after: MarketData,
): ((market: MarketData) => boolean) | undefined {
  const corrected = Object.entries(after.fixings)
    .flatMap(([index, rates]) => Object.entries(rates).map(([date, rate]) => ({ index, date, rate })))
    .filter((fixing) => !hasFixing(before, fixing));
  return corrected.length > 0 ? (market) => corrected.some((fixing) => !hasFixing(market, fixing)) : undefined;
}
