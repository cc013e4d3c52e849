/** What every kind of hedge shares: the position that it is for, and the trades that it comes to. */
import { solve } from 'ml-matrix';
import { InputError } from '../basics/errors';
import { presentValues, resolveTrades } from '../instruments/book';
import { isStrip } from '../instruments/caplet-strip';
import { BP } from '../instruments/greeks';
import type { ResolvedTrades } from '../instruments/instrument';
import type { Market } from '../market/market';
import { sum } from '../math/arrays';
import { combined, quoteVegasInNormalVol, withNormalVega, type RiskWithVega } from '../risk/normal-vega';
import { bookRisk, type BookRisk } from '../risk/quote-risk';
import { deltasOf } from '../risk/quote-sensitivities';
import { changeIn } from '../risk/scenarios';
import { fullRisk, type Risk } from '../risk/summary';
import { premiumValue } from '../trades/premium';
import { sideSign, type Trade } from '../trades/schema';

/** Deals of one currency, with the hedges that are already booked. */
export interface Position {
  resolved: ResolvedTrades;
  market: Market;
  currency: string;
  risk: RiskWithVega;
  /** That of the deals alone, without their hedges. */
  gross: Risk;
  /** Set if the position is one deal's: its place among the resolved trades. */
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
  const risk = bookRisk(resolveTrades([trade], market), market);
  priced(risk.values[0]);
  return risk;
}

/** How the value of these deals differs in another market. */
export function changeTo(resolved: ResolvedTrades, market: Market): (moved: Market) => number {
  const before = presentValues(resolved, market);
  return (moved) => changeIn(before, presentValues(resolved, moved)).change;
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

/** Shares of a risk: the least that one trade is worth taking off, and the least that a whole proposal is. */
const LEAST = { trade: 0.002, proposal: 0.01 };

/** The size of a risk before it nets: the deals', or their hedges'. */
function sizeOf({ risk, gross }: Position, cellsOf: (of: Risk) => number[]): number {
  const dealt = cellsOf(gross);
  const hedged = cellsOf(risk).map((net, n) => net - dealt[n]);
  return Math.max(sum(dealt.map(Math.abs)), sum(hedged.map(Math.abs)));
}

/** Swaps that hedge each other net to nothing in either figure, so the largest of them counts too. */
function largestSwapDelta({ resolved, market }: Position): number {
  let largest = 0;
  for (const deal of resolved.deals) {
    if (deal instanceof InputError || !isStrip(deal) || !deal.isForward) continue;
    const delta = sum(deal.periods().map(({ pay, amount }) => (pay > market.asOf ? amount * BP : 0)));
    largest = Math.max(largest, delta);
  }
  return largest;
}

const SIZES = {
  delta: (position: Position): number =>
    Math.max(
      500,
      sizeOf(position, deltasOf),
      largestSwapDelta(position),
    ),
  vega: (position: Position): number =>
    Math.max(
      5,
      sizeOf(position, (risk) => quoteVegasInNormalVol(risk, position.market).values),
    ),
  gamma: (position: Position): number =>
    Math.max(
      5,
      sizeOf(position, ({ gamma }) => [gamma]),
    ),
};

/** A hedge that may be dealt, and how much of the risk it takes off. */
export interface Candidate {
  removed: number;
  hedge: () => Hedge;
}

/** Those worth a ticket. They are measured against the risk before hedges, so the dust that a hedge leaves is left. */
export function worthDealing(position: Position, risk: keyof typeof SIZES, candidates: Candidate[]): Hedge[] {
  const size = SIZES[risk](position);
  const kept = candidates.filter(({ removed }) => Math.abs(removed) > LEAST.trade * size);
  const total = sum(kept.map(({ removed }) => Math.abs(removed)));
  return total > LEAST.proposal * size ? kept.map(({ hedge }) => hedge()) : [];
}

export interface Outcome {
  /** What each hedge costs against mid. */
  costs: number[];
  added: RiskWithVega;
  left: RiskWithVega;
}

export function outcomeOf({ market, risk }: Position, hedges: Hedge[]): Outcome {
  const resolved = resolveTrades(
    hedges.map(({ trade }) => trade),
    market,
  );
  const { values, ...ofHedges } = fullRisk(resolved, market);
  const added = withNormalVega(ofHedges, resolved, market);
  return {
    costs: hedges.map(({ trade }, n) => sideSign(trade) * premiumValue(trade, market) - priced(values[n])),
    added,
    left: combined(risk, added),
  };
}
