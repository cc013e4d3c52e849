/** The caplet method: each caplet takes the share of the premium that it has of the cap's value. */
import { fieldError } from '../checks/terms';
import { resolveTrade } from '../instruments/book';
import { requireStrip } from '../instruments/caplet-strip';
import type { Market } from '../market/market';
import { premiumPayments } from '../trades/premium';
import type { Trade } from '../trades/schema';

export interface CapletRelease {
  /** Its number among the scheduled periods, from 1. */
  period: number;
  start: string;
  end: string;
  payDate: string;
  amount: number;
}

/**
 * The premium and its instalments, at face, shared among the caplets that are unpaid on the market's date. For a
 * schedule that never changes, give it the market of the day on which the cap was bought.
 */
export function premiumRelease(trade: Trade, market: Market): CapletRelease[] {
  const premium = premiumPayments(trade).reduce((sum, { amount }) => sum + amount, 0);
  const deal = requireStrip(resolveTrade({ ...trade, side: 'buy' }, market), 'share its premium among');
  const { pv, caplets } = deal.greeks(market);
  if (caplets.length === 0) return [];
  if (caplets.some((caplet) => caplet.pv < -1e-9 * Math.abs(pv)))
    throw fieldError('premium', `cannot be shared by value, as some periods of this ${trade.product} are liabilities`);
  if (pv <= 0) throw fieldError('premium', 'cannot be shared by value, as no unpaid period is worth anything');
  return caplets.map(({ period, start, end, payDate, pv: value }) => ({
    period,
    start,
    end,
    payDate,
    amount: premium * (value / pv),
  }));
}
