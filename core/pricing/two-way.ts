/** Bid and offer, and a premium in the units that dealers quote. */
import type { CapletBatch } from '../formulas/batch';
import { modelOf, presentValue, type Pricer, type Valuation } from '../instruments/strip/kernel';
import type { ResolvedTrade } from '../instruments/strip/resolve';
import { annuity } from '../instruments/strip/strikes';
import { PRODUCTS } from '../trades/products';
import { peakNotional, type Trade } from '../trades/schema';

/** Cash; a share of the highest notional, paid once; or a rate a year on each period's notional. */
export interface Premium {
  unit: 'cash' | 'upfront' | 'running';
  value: number;
}

export type InUnits = Record<Premium['unit'], number>;

export interface Spreads {
  /** From bid vol to offer vol, in each kind of vol. */
  normalSpread?: number | undefined;
  blackSpread?: number | undefined;
  /** Added to the offer and taken off the bid. */
  markup?: Premium | undefined;
}

export interface TwoWay<T = number> {
  bid: T;
  mid: T;
  offer: T;
}

export function toCash({ unit, value }: Premium, pricer: Pricer, deal: ResolvedTrade): number {
  if (unit === 'cash') return value;
  return value * (unit === 'upfront' ? peakNotional(deal.terms) : annuity(pricer, deal));
}

export function inUnits(cash: number, pricer: Pricer, deal: ResolvedTrade): InUnits {
  const perYear = annuity(pricer, deal);
  return { cash, upfront: cash / peakNotional(deal.terms), running: perYear > 0 ? cash / perYear : 0 };
}

/** Legs whose vegas cancel still leave risk to the skew, so a deal pays at least this share of its dearer leg's charge. */
const LEAST_SHARE = 0.1;

/** What is held at one strike: its value, and the change in it with vols half a spread down and up. */
export interface Spread {
  value: number;
  down: number;
  up: number;
}

/** Of the bought trade, at its first strike and its second. */
export function spreadByStrike(pricer: Pricer, deal: ResolvedTrade, spreads: Spreads, run: Valuation = {}): Spread[] {
  const half = ((modelOf(pricer, deal).volUnit === 'normal' ? spreads.normalSpread : spreads.blackSpread) ?? 0) / 2;
  const byStrike = (move: number): number[] => {
    const values = [0, 0];
    const tweak = (batch: CapletBatch): void => {
      for (let row = 0; row < batch.count; row++) batch.vol[row] = Math.max(0, batch.vol[row] + move);
    };
    presentValue(pricer, deal, {
      ...run,
      tweak,
      visit: (batch, leg) => (values[leg.strike] += leg.size * batch.total(batch.value)),
    });
    return values;
  };
  const mid = byStrike(0);
  const down = half === 0 ? mid : byStrike(-half);
  const up = half === 0 ? mid : byStrike(half);
  return mid
    .map((value, n) => ({ value, down: down[n] - value, up: up[n] - value }))
    .slice(0, PRODUCTS[deal.terms.product].strikes.length);
}

export const chargeOn = ({ down, up }: Spread): number => Math.max(Math.abs(down), Math.abs(up));

export const isLongOnly = (deal: ResolvedTrade): boolean =>
  PRODUCTS[deal.terms.product].longOnly ?? deal.legs.every((leg) => leg.omega !== 0 && (leg.size > 0 || leg.offset));

/** All vols move together, against whoever crosses the spread, so the charge is on net vega and bid ≤ mid ≤ offer always. */
export function netTwoWay(held: readonly Spread[], markup: number, longOnly: boolean): TwoWay {
  const net = (part: keyof Spread): number => held.reduce((total, spread) => total + spread[part], 0);
  const value = net('value');
  const least = held.length > 1 ? LEAST_SHARE * Math.max(...held.map(chargeOn)) : 0;
  const bid = value + Math.min(net('down'), net('up'), -least) - markup;
  // What never costs its holder anything is not bid below nothing. A corridor with its strikes crossed can.
  const lowest = longOnly ? Math.min(0, 2 * value) : -Infinity;
  return { bid: Math.max(bid, lowest), mid: value, offer: value + Math.max(net('down'), net('up'), least) + markup };
}

/** Prices of the bought trade. */
export function twoWay(pricer: Pricer, deal: ResolvedTrade, spreads: Spreads, run: Valuation = {}): TwoWay {
  const held = spreadByStrike(pricer, deal, spreads, run);
  return netTwoWay(held, spreads.markup ? toCash(spreads.markup, pricer, deal) : 0, isLongOnly(deal));
}

/** A dealer makes the price. A borrower, or its adviser, takes a bank's. */
export const ROLES = ['dealer', 'borrower'] as const;
export type Role = (typeof ROLES)[number];

/** A dealer sells on the offer and buys on the bid. A borrower is on the other side of each. */
export function dealsOn({ side }: Pick<Trade, 'side'>, role: Role = 'dealer'): 'bid' | 'offer' {
  const bankSells = role === 'dealer' ? side === 'sell' : side !== 'sell';
  return bankSells ? 'offer' : 'bid';
}

export const dealingPrice = <T>(prices: TwoWay<T>, deal: ResolvedTrade, role?: Role): T =>
  prices[dealsOn(deal.terms, role)];

/** Who a price was made for. Without a role, it was a dealer's. */
export interface Parties {
  role?: Role;
  /** An adviser's client, in whose name the deal is done. */
  borrower?: string;
}

/** What shapes a quote but is no term of the trade. */
export interface Quoting extends Spreads {
  /** A margin that the loan pays outside the deal, as beside a swap on the index alone. It is in no price. */
  loanMargin?: number | undefined;
}
