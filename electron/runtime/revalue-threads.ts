/** Threads that take moves off one shared count. The book's columns are shared, and each has its own copy of the terms. */
import { deserialize, serialize } from 'node:v8';
import type { Pool } from 'workerpool';
import { InputError } from '../../core/basics/errors';
import type { Move, Outcome, Tally } from '../../core/history/revalue';
import type { ResolvedTrade, ResolvedTrades } from '../../core/instruments/strip/resolve';
import { buildMarket, type Market } from '../../core/market/market';
import type { MarketData } from '../../core/market/schema';

export interface Job {
  resolved: ResolvedTrades;
  market: Market;
  moves: readonly Move[];
  tally: Tally;
  /** How many moves have been taken. */
  taken: Int32Array;
}

type Columns = Pick<ResolvedTrades, 'period' | 'amount' | 'strikes'>;

interface Terms extends Pick<Job, 'moves' | 'tally'> {
  book: Omit<ResolvedTrades, keyof Columns | 'deals' | 'indices'>;
  deals: (ResolvedTrade | null)[];
  data: MarketData;
}

/** All in shared memory, so that a further thread costs its starter nothing. */
export interface SharedJob extends Pick<Job, 'taken'> {
  columns: Columns;
  terms: Uint8Array;
}

function shared<T extends Uint8Array | Int32Array | Float64Array>(
  Kind: new (buffer: SharedArrayBuffer) => T,
  column: Uint8Array | Int32Array | Float64Array,
): T {
  if (column.buffer instanceof SharedArrayBuffer) return column as T;
  const copy = new Kind(new SharedArrayBuffer(column.byteLength));
  copy.set(column);
  return copy;
}

/** Its columns and legs say all else about a usual deal, so those of one product and index travel with one set of terms. */
function lightDeals({ deals }: ResolvedTrades): Terms['deals'] {
  const usual = new Map<string, ResolvedTrade['terms']>();
  return deals.map((deal) => {
    if (deal instanceof InputError) return null;
    if (deal.usualIndex === undefined) return deal;
    const key = `${deal.terms.product} ${deal.usualIndex}`;
    const terms = usual.get(key) ?? deal.terms;
    usual.set(key, terms);
    return { ...deal, terms };
  });
}

function share({ resolved, market, moves, tally, taken }: Job): SharedJob {
  const { period, amount, strikes, periods } = resolved;
  const deals = lightDeals(resolved);
  const used = deals.reduce((most, deal) => Math.max(most, deal?.to ?? 0), 0);
  const figures = (column: Float64Array): Float64Array => shared<Float64Array>(Float64Array, column.subarray(0, used));
  const terms: Terms = { book: { periods }, deals, data: market.data, moves, tally };
  return {
    taken,
    terms: shared<Uint8Array>(Uint8Array, serialize(terms)),
    columns: {
      period: shared<Int32Array>(Int32Array, period.subarray(0, used)),
      amount: figures(amount),
      strikes: [figures(strikes[0]), figures(strikes[1])],
    },
  };
}

export function jobFrom({ taken, columns, terms }: SharedJob): Job {
  const { book, deals, data, moves, tally } = deserialize(terms) as Terms;
  const market = buildMarket(data);
  const unresolved = new InputError('the trade could not be resolved');
  const resolved = { ...book, ...columns, deals: deals.map((deal) => deal ?? unresolved), indices: market.indices };
  return { resolved, market, moves, tally, taken };
}

/** The position of a move that no thread has yet, if one is left. */
export function takeMove({ taken, moves }: Job): number | undefined {
  const position = Atomics.add(taken, 0, 1);
  return position < moves.length ? position : undefined;
}

const MAX_RETAINED_CAPLETS = 700_000;

/** Threads that have held such a book are terminated with their job, which frees their memory at once. */
export const isVeryLarge = (job: Job): boolean => job.resolved.period.length > MAX_RETAINED_CAPLETS;

/** One task a thread. Each takes moves until none is left, and resolves to the results of those that it took. */
export function submitJob(pool: Pool, job: Job, threads: number): Promise<Outcome[]>[] {
  const sharedJob = share(job);
  return Array.from({ length: threads }, async () => {
    try {
      return await pool.exec<(job: SharedJob) => Outcome[]>('revalueMoves', [sharedJob]);
    } catch (cause) {
      const [reason] = (cause as Error).message.split('\n');
      throw new Error(`A revaluation thread ended before it finished (${reason})`, { cause });
    }
  });
}
