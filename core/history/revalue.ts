/** A book under many moves. Each is boiled down to its totals at once, so that days × deals are never held. */
import { attempt, InputError, type ErrorCode } from '../basics/errors';
import { presentValues } from '../instruments/book';
import type { ResolvedTrades } from '../instruments/instrument';
import type { Market } from '../market/market';
import { scenarioValues } from '../risk/scenarios';
import type { Scenario } from '../risk/stressed-market';
import type { HistoricalMove } from './moves';
import { replayedValues } from './replay';

export type Move = HistoricalMove | Scenario;

export interface Breakdown {
  /** Each deal's group, such as its book. */
  groups?: readonly string[];
  /** The positions of the moves for which each deal's change is wanted. */
  keep?: readonly number[];
}

/** A move under which deals that have a value today have none. Its totals leave those deals out. */
export interface LostPrices {
  /** Its position among the moves. */
  move: number;
  count: number;
  /** The positions of the first few, and why the first has no price. */
  deals: number[];
  reason: string;
  code: ErrorCode;
}

export interface CurrencyChanges {
  currency: string;
  /** The change in value under each move. */
  pnl: number[];
  groups: { group: string; pnl: number[] }[];
}

export interface Revaluation {
  /** Each deal's value before any move. One with none is in no total. */
  values: (number | InputError)[];
  totals: CurrencyChanges[];
  failures: LostPrices[];
  /** By the position of a kept move, each deal's change in value; NaN where it has none. */
  kept: Map<number, Float64Array>;
}

/** What a thread needs besides the deals and the market. */
export interface Tally {
  /** Per deal: its value today, or NaN, and its currency's and its group's places among the sums. */
  before: Float64Array;
  currencySum: Int32Array;
  groupSum: Int32Array;
  sums: number;
  keep: ReadonlySet<number>;
}

export interface Outcome {
  move: number;
  sums: Float64Array;
  lost?: LostPrices;
  changes?: Float64Array;
}

const NAMED_DEALS = 5;

export const isHistorical = (move: Move): move is HistoricalMove => 'rates' in move && 'to' in move;

export function outcomeOf(
  resolved: ResolvedTrades,
  market: Market,
  { before, currencySum, groupSum, sums: count, keep }: Tally,
  move: Move,
  position: number,
): Outcome {
  const after = attempt(() =>
    isHistorical(move) ? replayedValues(resolved, market, move) : scenarioValues(resolved, market, move),
  );
  const sums = new Float64Array(count);
  const changes = keep.has(position) ? new Float64Array(before.length).fill(NaN) : undefined;
  let lost: LostPrices | undefined;
  for (let deal = 0; deal < before.length; deal++) {
    if (Number.isNaN(before[deal])) continue;
    const now = after instanceof InputError ? after : after[deal];
    if (typeof now === 'number') {
      const change = now - before[deal];
      sums[currencySum[deal]] += change;
      sums[groupSum[deal]] += change;
      if (changes) changes[deal] = change;
    } else {
      lost ??= { move: position, count: 0, deals: [], reason: now.message, code: now.code };
      if (lost.count++ < NAMED_DEALS) lost.deals.push(deal);
    }
  }
  return { move: position, sums, ...(lost && { lost }), ...(changes && { changes }) };
}

/** `values` are the book's as it stands. `gather` takes every move's outcome, in order. */
export function startRevaluation(
  resolved: ResolvedTrades,
  market: Market,
  { groups, keep = [] }: Breakdown,
  values = presentValues(resolved, market),
): { tally: Tally; gather: (outcomes: readonly Outcome[]) => Revaluation } {
  const before = Float64Array.from(values, (value) => (typeof value === 'number' ? value : NaN));
  const currencySum = new Int32Array(values.length);
  const groupSum = new Int32Array(values.length);
  const places = new Map<string, { sum: number; groups: Map<string, number> }>();
  let sums = 0;
  resolved.deals.forEach((deal, n) => {
    if (deal instanceof InputError || Number.isNaN(before[n])) return;
    const currency = market.indices.currencyOf(deal.terms.index);
    const group = groups?.[n] ?? '';
    let place = places.get(currency);
    if (!place) places.set(currency, (place = { sum: sums++, groups: new Map() }));
    currencySum[n] = place.sum;
    groupSum[n] = place.groups.get(group) ?? sums++;
    place.groups.set(group, groupSum[n]);
  });
  const gather = (outcomes: readonly Outcome[]): Revaluation => {
    const pnl = (sum: number): number[] => outcomes.map((outcome) => outcome.sums[sum]);
    return {
      values,
      totals: [...places].map(([currency, place]) => ({
        currency,
        pnl: pnl(place.sum),
        groups: groups ? [...place.groups].map(([group, sum]) => ({ group, pnl: pnl(sum) })) : [],
      })),
      failures: outcomes.flatMap(({ lost }) => lost ?? []),
      kept: new Map(outcomes.flatMap(({ move, changes }) => (changes ? [[move, changes]] : []))),
    };
  };
  return { tally: { before, currencySum, groupSum, sums, keep: new Set(keep) }, gather };
}

/** On the caller's own thread. */
export function revalue(
  resolved: ResolvedTrades,
  market: Market,
  moves: readonly Move[],
  breakdown: Breakdown = {},
  values?: Revaluation['values'],
): Revaluation {
  const { tally, gather } = startRevaluation(resolved, market, breakdown, values);
  return gather(moves.map((move, n) => outcomeOf(resolved, market, tally, move, n)));
}
