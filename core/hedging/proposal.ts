/** What every kind of hedge shares: the position that it is for, and the trades that it comes to. */
import { solve } from 'ml-matrix';
import { InputError } from '../errors';
import type { Market } from '../market/market';
import { sum } from '../math/arrays';
import { resolveBook, type Book } from '../pricing/book';
import { valueBook } from '../pricing/kernel';
import { bookRisk, type BookRisk } from '../risk/quote-risk';
import { changeIn } from '../risk/scenarios';
import { fullRisk, together, type Risk } from '../risk/summary';
import { premiumValue } from '../trades/premium';
import { sideSign, type Trade } from '../trades/schema';

/** Deals of one currency, with the hedges that are already booked. */
export interface Position {
  book: Book;
  market: Market;
  currency: string;
  risk: Risk;
  /** Set if the position is one deal's: its place in the book. */
  only?: number | undefined;
  progress: (share: number) => void;
}

export interface Hedge {
  /** At the rate or premium to be dealt, with its dates pinned. */
  trade: Trade;
  label: string;
  contracts?: number;
}

export interface Proposed {
  hedges: Hedge[];
  notes: string[];
}

/** The notional on which candidates are measured. */
export const UNIT = 1e6;

function priced<T>(outcome: T | InputError): T {
  if (outcome instanceof InputError) throw new InputError(`The hedge cannot be priced: ${outcome.message}`);
  return outcome;
}

export function riskOfTrade(trade: Trade, market: Market): BookRisk {
  const risk = bookRisk(resolveBook([trade], market.asOf), market);
  priced(risk.values[0]);
  return risk;
}

/** How the value of these deals differs in another market. */
export function changeTo(book: Book, market: Market): (moved: Market) => number {
  const before = valueBook(book, market);
  return (moved) => changeIn(before, valueBook(book, moved)).change;
}

/** How many of each candidate cancel `held`, where each has a figure for every bucket. */
export function cancelling(held: number[], candidates: number[][]): number[] {
  if (candidates.length === 0) return [];
  const byBucket = held.map((_, bucket) => candidates.map((figures) => figures[bucket]));
  return solve(
    byBucket,
    held.map((figure) => [-figure]),
    true,
  ).getColumn(0);
}

/** A trade on one `UNIT`, as `units` of it: bought or sold, to three figures. */
export function sized(trade: Trade, units: number): Trade {
  const scale = Number(Math.abs(units).toPrecision(3));
  const scaled = (amount: number): number => Math.round(amount * scale);
  return {
    ...trade,
    side: units > 0 ? 'buy' : 'sell',
    notional: typeof trade.notional === 'number' ? scaled(trade.notional) : trade.notional.map(scaled),
  };
}

/** Whether a hedge that takes off this much is worth a ticket, beside all that the position has. */
export const worthDealing = (removed: number, held: number[]): boolean =>
  Math.abs(removed) > Math.max(0.002 * sum(held.map(Math.abs)), 1);

export interface Outcome {
  /** What each hedge costs against mid. */
  costs: number[];
  left: Risk;
}

export function outcomeOf({ market, risk }: Position, hedges: Hedge[]): Outcome {
  const added = fullRisk(
    resolveBook(
      hedges.map(({ trade }) => trade),
      market.asOf,
    ),
    market,
  );
  return {
    costs: hedges.map(({ trade }, n) => sideSign(trade) * premiumValue(trade, market) - priced(added.values[n])),
    left: together(risk, added),
  };
}
