import { fromIso, type Day } from '../dates/day';
import { discountFactor } from '../market/curve';
import type { Curves } from '../market/market';
import type { Trade } from './schema';

export interface PremiumPayment {
  /** Undefined for a premium with no date. */
  date: Day | undefined;
  amount: number;
}

/** What the buyer pays: the premium and its instalments. */
export function premiumPayments({ premium, premiumDate, instalments = [] }: Trade): PremiumPayment[] {
  const parts = instalments.map(({ date, amount }) => ({ date: fromIso(date), amount }));
  return premium === undefined
    ? parts
    : [{ date: premiumDate ? fromIso(premiumDate) : undefined, amount: premium }, ...parts];
}

/** Payments discounted to the market's date. One with no date, or already due, counts at face. */
export function presentValue(payments: readonly PremiumPayment[], trade: Trade, market: Curves): number {
  let total = 0;
  for (const { date, amount } of payments) {
    total +=
      date === undefined || date <= market.asOf
        ? amount
        : amount * discountFactor(market.discounting(trade.index).curve, date);
  }
  return total;
}

export const premiumValue = (trade: Trade, market: Curves): number =>
  presentValue(premiumPayments(trade), trade, market);

/** The part of the premium that falls due after the market's date, discounted. */
export const unpaidPremium = (trade: Trade, market: Curves): number =>
  presentValue(
    premiumPayments(trade).filter(({ date }) => date !== undefined && date > market.asOf),
    trade,
    market,
  );
