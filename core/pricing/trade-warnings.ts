/** Warnings that follow from a trade's terms, for callers that hold no instrument. */
import { attempt, InputError } from '../basics/errors';
import { warning, type Warning } from '../basics/warnings';
import { fromIso, toIso } from '../dates/day';
import { resolveTrade } from '../instruments/book';
import type { Market } from '../market/market';
import { premiumPayments } from '../trades/premium';
import type { Trade } from '../trades/schema';

/** Of one trade on its own; none if its dates, curves or vols cannot be had. */
export function tradeWarnings(trade: Trade, market: Market, { vols = true } = {}): Warning[] {
  const found = attempt(() => {
    const deal = resolveTrade(trade, market);
    return vols ? deal.warnings(market) : deal.warningsWithoutVols(market);
  });
  return found instanceof InputError ? [] : found;
}

/** For a figure that sets the premium against today's value. One with no date is taken as agreed on the trade date, or else the start. */
export function pastPremiumWarnings(trade: Trade, { asOf }: Pick<Market, 'asOf'>): Warning[] {
  const tradeDate = trade.tradeDate ?? trade.start ?? trade.dates?.[0];
  const past = premiumPayments(trade)
    .filter(({ amount }) => amount !== 0)
    .map(({ date }) => ({ dated: date !== undefined, day: date ?? (tradeDate ? fromIso(tradeDate) : asOf) }))
    .find(({ day }) => day < asOf);
  if (!past) return [];
  const subject = past.dated
    ? `The premium paid on ${toIso(past.day)}`
    : `The premium has no date, and the deal dates from ${toIso(past.day)}. That premium`;
  return [
    warning(
      'past-premium',
      `${subject} is set against today’s value of the periods that are left. To judge the price that was dealt, use that day’s market.`,
    ),
  ];
}
