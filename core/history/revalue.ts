/** A book under many moves. Each is reduced to its totals at once, so that days × deals are never held. */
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
export interface MoveFailure {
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
  failures: MoveFailure[];
  /** By the position of a kept move, each deal's change in value; NaN where it has none. */
  kept: Map<number, Float64Array>;
}

/** What a thread needs besides the deals and the market. */
export interface AggregationPlan {
  /** Per deal: its value today, or NaN, and its currency's and its group's indices among the sums. */
  before: Float64Array;
  currencySum: Int32Array;
  groupSum: Int32Array;
  sums: number;
  keep: ReadonlySet<number>;
}

export interface MoveResult {
  move: number;
  sums: Float64Array;
  failure?: MoveFailure;
  changes?: Float64Array;
}

const MAX_DEALS_LISTED = 5;

export const isHistorical = (move: Move): move is HistoricalMove => 'rates' in move && 'to' in move;

export function revalueMove(
  resolved: ResolvedTrades,
  market: Market,
  { before, currencySum, groupSum, sums: count, keep }: AggregationPlan,
  move: Move,
  position: number,
): MoveResult {
  const after = attempt(() =>
    isHistorical(move) ? replayedValues(resolved, market, move) : scenarioValues(resolved, market, move),
  );
  const sums = new Float64Array(count);
  const changes = keep.has(position) ? new Float64Array(before.length).fill(NaN) : undefined;
  let failure: MoveFailure | undefined;
  for (let deal = 0; deal < before.length; deal++) {
    if (Number.isNaN(before[deal])) continue;
    const now = after instanceof InputError ? after : after[deal];
    if (typeof now === 'number') {
      const change = now - before[deal];
      sums[currencySum[deal]] += change;
      sums[groupSum[deal]] += change;
      if (changes) changes[deal] = change;
    } else {
      failure ??= { move: position, count: 0, deals: [], reason: now.message, code: now.code };
      if (failure.count++ < MAX_DEALS_LISTED) failure.deals.push(deal);
    }
  }
  return { move: position, sums, ...(failure && { failure }), ...(changes && { changes }) };
}

/** `values` are the book's base values. `gather` takes every move's result, in order. */
export function startRevaluation(
  resolved: ResolvedTrades,
  market: Market,
  { groups, keep = [] }: Breakdown,
  values = presentValues(resolved, market),
): { plan: AggregationPlan; gather: (results: readonly MoveResult[]) => Revaluation } {
  const before = Float64Array.from(values, (value) => (typeof value === 'number' ? value : NaN));
  const currencySum = new Int32Array(values.length);
  const groupSum = new Int32Array(values.length);
  const slots = new Map<string, { sum: number; groups: Map<string, number> }>();
  let sums = 0;
  resolved.deals.forEach((deal, n) => {
    if (deal instanceof InputError || Number.isNaN(before[n])) return;
    const currency = market.indices.currencyOf(deal.terms.index);
    const group = groups?.[n] ?? '';
    let slot = slots.get(currency);
    if (!slot) slots.set(currency, (slot = { sum: sums++, groups: new Map() }));
    currencySum[n] = slot.sum;
    groupSum[n] = slot.groups.get(group) ?? sums++;
    slot.groups.set(group, groupSum[n]);
  });
  const gather = (results: readonly MoveResult[]): Revaluation => {
    const pnl = (sum: number): number[] => results.map((result) => result.sums[sum]);
    return {
      values,
      totals: [...slots].map(([currency, slot]) => ({
        currency,
        pnl: pnl(slot.sum),
        groups: groups ? [...slot.groups].map(([group, sum]) => ({ group, pnl: pnl(sum) })) : [],
      })),
      failures: results.flatMap(({ failure }) => failure ?? []),
      kept: new Map(results.flatMap(({ move, changes }) => (changes ? [[move, changes]] : []))),
    };
  };
  return { plan: { before, currencySum, groupSum, sums, keep: new Set(keep) }, gather };
}

/** On the caller's own thread. */
export function revalue(
  resolved: ResolvedTrades,
  market: Market,
  moves: readonly Move[],
  breakdown: Breakdown = {},
  values?: Revaluation['values'],
): Revaluation {
  const { plan, gather } = startRevaluation(resolved, market, breakdown, values);
  return gather(moves.map((move, n) => revalueMove(resolved, market, plan, move, n)));
}
