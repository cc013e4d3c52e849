import { discountFactor } from '../curves/curve';
import type { Curves } from '../curves/curve-set';
import { fromIso, type Day } from '../dates/day';
import type { Trade } from './schema';
import { remainingShare } from './unwinds';

export interface PremiumPayment {
  /** Undefined for a premium with no date. */
  date: Day | undefined;
  amount: number;
}

/** The premium and its instalments. An unwind releases its share of those that fall due after it. */
export function originalPremiums(trade: Trade): PremiumPayment[] {
  const { premium, premiumDate, instalments = [] } = trade;
  const due = (date: string, amount: number): PremiumPayment => ({
    date: fromIso(date),
    amount: amount * remainingShare(trade, fromIso(date)),
  });
  const parts = instalments.map(({ date, amount }) => due(date, amount));
  return premium === undefined
    ? parts
    : [premiumDate ? due(premiumDate, premium) : { date: undefined, amount: premium }, ...parts];
}

/** The net premium of each restructure, which no unwind or novation reduces. */
export const restructurePremiums = ({ restructures = [] }: Trade): PremiumPayment[] =>
  restructures.map(({ premium, premiumDate }) => ({ date: fromIso(premiumDate), amount: premium }));

/** All that the buyer pays for the deal. */
export const premiumPayments = (trade: Trade): PremiumPayment[] =>
  trade.restructures ? [...originalPremiums(trade), ...restructurePremiums(trade)] : originalPremiums(trade);

/** Payments discounted to the market's date. One with no date, or already due, counts at face. */
export function discountedTotal(payments: readonly PremiumPayment[], trade: Trade, market: Curves): number {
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
  discountedTotal(premiumPayments(trade), trade, market);

/** The part of the premium that falls due after the market's date, discounted. */
export const unpaidPremium = (trade: Trade, market: Curves): number =>
  discountedTotal(
    premiumPayments(trade).filter(({ date }) => date !== undefined && date > market.asOf),
    trade,
    market,
  );
