/** The mids at which deals leave the book: the unwind of a package, and a novation. */
import { InputError } from '../basics/errors';
import { fromIso } from '../dates/day';
import { buyersValue } from '../dealing/mid';
import { unwindMid, type Unwind } from '../dealing/unwind';
import { resolveTrade } from '../instruments/book';
import type { Market } from '../market/market';
import { allocate } from '../pricing/package';
import { sideSign, type Trade } from '../trades/schema';
import { remainingShare } from '../trades/unwinds';
import type { DealVersion } from './deal-version';

/** The legs that can still be unwound on that date, and the fee to us at mid for each. */
export function packageUnwindMids(
  legs: DealVersion[],
  size: Omit<Unwind, 'feeToUs'>,
  market: Market,
): { deals: DealVersion[]; mids: number[] } {
  const deals = legs.filter(({ cancelled, terms }) => {
    const { lastPayment } = resolveTrade(terms, market);
    return !cancelled && remainingShare(terms) > 0 && lastPayment > fromIso(size.date);
  });
  return { deals, mids: deals.map(({ terms }) => unwindMid(terms, size, market)) };
}

/** Shares one net fee among the legs, from their mids. */
export const allocateUnwindFee = (fee: number, mids: number[], currency: string): number[] =>
  allocate(
    fee,
    mids.map((mid) => ({ direction: 1, mid, weight: 0 })),
    currency,
  );

/** Our MTM of the deal that a novation creates; null if it has no price. */
export function novatedValue(terms: Trade, market: Market): number | null {
  const value = buyersValue(terms, market);
  return value instanceof InputError ? null : sideSign(terms) * value;
}
