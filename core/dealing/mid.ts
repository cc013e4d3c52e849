/** A price that was dealt, against its mid. */
import { attempt, InputError } from '../basics/errors';
import type { DecimalMark } from '../basics/numbers';
import { resolveTrade } from '../instruments/book';
import type { Market } from '../market/market';
import { onSurface, sideSign, type Trade } from '../trades/schema';

/** Or why there is none. */
export const buyersValue = (terms: Trade, market: Market): number | InputError =>
  attempt(() => {
    const deal = resolveTrade(terms, market);
    return sideSign(terms) * deal.value(market);
  });

/** Mid is the surface's wherever it has one, so that a mistyped vol is caught by the premium that it gives. */
export function marketMid(terms: Trade, market: Market): number | InputError {
  const ofMarket = buyersValue(onSurface(terms), market);
  return ofMarket instanceof InputError ? buyersValue(terms, market) : ofMarket;
}

const SHARE_OF_MID = 0.25;
const SHARE_OF_NOTIONAL = 0.001;

/**
 * Whether a premium or fee misses mid by more than both a quarter of it and 10 bp of the notional. On a deal worth less
 * than that, a figure that is not nothing but is under a tenth of mid is far too: it was probably meant in another unit.
 * So is one near the negative of mid, which was probably meant with the other sign.
 */
export function farFromMid(dealt: number, mid: number, notional: number): boolean {
  const miss = Math.abs(dealt - mid);
  const tiny = dealt !== 0 && Math.abs(dealt) < Math.abs(mid) / 10;
  const reversed = Math.abs(dealt + mid) < Math.abs(mid) / 2;
  return (
    ((tiny || reversed) && miss > notional * 1e-5) ||
    miss > Math.max(SHARE_OF_MID * Math.abs(mid), SHARE_OF_NOTIONAL * notional)
  );
}

/** Whole units, with every digit shown and grouped as the user's own amounts are. */
export const amountInFull = (currency: string, amount: number, decimal: DecimalMark): string =>
  `${currency} ${(Math.round(amount) + 0).toLocaleString(decimal === ',' ? 'de-DE' : 'en-US')}`;

export interface Dealt {
  /** As it begins a sentence: `The premium`, `The fee`. */
  what: string;
  currency: string;
  dealt: number;
  mid: number;
  notional: number;
}

/** One warning, or none. */
export function midWarnings({ what, currency, dealt, mid, notional }: Dealt, decimal: DecimalMark): string[] {
  if (!farFromMid(dealt, mid, notional)) return [];
  return [
    `${what}, ${amountInFull(currency, dealt, decimal)}, is far from the mid of ${amountInFull(currency, mid, decimal)}.`,
  ];
}
