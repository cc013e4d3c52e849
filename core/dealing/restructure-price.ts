/** A restructure is priced as a package: the new deal bought, and the old one sold back. */
import { attempt, InputError } from '../basics/errors';
import { fieldError } from '../checks/terms';
import { resolveTrade } from '../instruments/book';
import type { Market } from '../market/market';
import { nearestRoot } from '../math/nearest-root';
import { packageTwoWay } from '../pricing/package';
import { toCash, type Spreads, type TwoWay } from '../pricing/two-way';
import type { StrikeField } from '../products/terms';
import type { Trade } from '../trades/schema';
import { remainingShare } from '../trades/unwinds';

/** To the buyer: the two values at mid, and the net premium. */
export interface RestructurePrice {
  oldValue: number;
  newValue: number;
  net: TwoWay;
}

export function restructurePrice(from: Trade, to: Trade, spreads: Spreads, market: Market): RestructurePrice {
  const bought = resolveTrade({ ...to, side: 'buy' }, market);
  const sold = resolveTrade({ ...from, side: 'sell' }, market);
  const { markup } = spreads;
  const onLiveNotional = markup?.unit === 'upfront' ? remainingShare(to) : 1;
  const value = markup ? onLiveNotional * toCash(markup, bought, market) : 0;
  const { net, shares } = packageTwoWay([{ deal: bought }, { deal: sold }], market, {
    ...spreads,
    markup: { unit: 'cash', value },
  });
  return { oldValue: shares[1].mid, newValue: shares[0].mid, net };
}

/** The strike nearest the deal's last at which `priceAt` gives the premium. */
export function solveRestructure(
  terms: Trade,
  field: StrikeField,
  premium: number,
  priceAt: (strike: number) => number,
): number {
  const present = [terms[field] ?? 0].flat().at(-1) ?? 0;
  // An error in the other terms is reported as itself.
  priceAt(present);
  const excess = (strike: number): number => {
    const price = attempt(() => priceAt(strike));
    return price instanceof InputError ? NaN : price - premium;
  };
  const strike = nearestRoot(excess, present);
  if (strike === undefined) throw fieldError(field, 'no strike within ±100% gives that net premium');
  return Number(strike.toFixed(10));
}
