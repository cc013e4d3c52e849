/** A book as its net holding of each distinct caplet: the same total value, for less work. */
import type { Day } from '../../dates/day';
import { varianceTime } from '../../indices/observation';
import { caplets, forwards } from '../../products/legs';
import type { Strip, StripColumns } from './resolve';

export interface NetBook extends StripColumns {
  deals: Strip[];
  groups: string[];
}

/** One group's plain options on one shared model. */
interface Pool {
  group: string;
  template: Strip;
  /** The legs at each strike, as runs of rows in the book's columns: from, to, size and omega, end to end. */
  runs: Map<number, number[]>;
}

/** The net book's order of periods. */
interface Ranking {
  ranked: number[];
  rankOf: Int32Array;
  /** How many are unpaid. They come first. */
  unpaid: number;
}

/** Net amounts of distinct periods, at one strike. */
interface NetStrip {
  strike: number;
  ranks: Int32Array;
  amounts: Float64Array;
}

/** A longer strip is cut into deals of this many caplets, whose columns stay in the L1 cache. */
const MAX_ROWS = 128;

const CAPLETS = [caplets(0, 1)];
const FORWARDS = [forwards(1)];

/** Where there is shared memory, other threads can read the net book without a copy. */
const allocate = (bytes: number): ArrayBufferLike =>
  typeof SharedArrayBuffer === 'undefined' ? new ArrayBuffer(bytes) : new SharedArrayBuffer(bytes);

/** Plain options on the surface, each leg at one strike throughout. */
function isPlain({ strikes }: StripColumns, { legs, terms, from, to }: Strip): boolean {
  if (from === to || terms.stubRate || terms.paymentFrequency) return false;
  for (const { omega, offset, strike } of legs) {
    if (omega === 0 || offset) return false;
    const column = strikes[strike];
    for (let caplet = from + 1; caplet < to; caplet++) if (column[caplet] !== column[from]) return false;
  }
  return true;
}

function addLegs(pool: Pool, { strikes }: StripColumns, { legs, from, to, sign }: Strip): void {
  for (const leg of legs) {
    const strike = strikes[leg.strike][from];
    let runs = pool.runs.get(strike);
    if (!runs) pool.runs.set(strike, (runs = []));
    runs.push(from, to, sign * leg.size, leg.omega);
  }
}

/** The plain options, and the other deals with their groups. */
function groupIntoPools(
  columns: StripColumns,
  strips: readonly Strip[],
  groups: readonly string[],
): { pools: Pool[]; others: [Strip, string][] } {
  const byGroup = new Map<string, Map<string, Pool>>();
  const others: [Strip, string][] = [];
  strips.forEach((deal, n) => {
    const group = groups[n];
    const model = deal.shared?.id;
    if (model === undefined || !isPlain(columns, deal)) return void others.push([deal, group]);
    let byModel = byGroup.get(group);
    if (!byModel) byGroup.set(group, (byModel = new Map<string, Pool>()));
    let pool = byModel.get(model);
    if (!pool) byModel.set(model, (pool = { group, template: deal, runs: new Map() }));
    addLegs(pool, columns, deal);
  });
  return { pools: [...byGroup.values()].flatMap((byModel) => [...byModel.values()]), others };
}

/** The kernel treats a deal whose last rate has fixed as fully fixed, so the period with the most variance goes last. */
function rankingOf({ periods }: StripColumns, asOf: Day): Ranking {
  const varianceTimes = periods.map(({ rate }) => varianceTime(rate, asOf));
  const unpaid = [...periods.keys()]
    .filter((id) => periods[id].pay > asOf)
    .sort((a, b) => varianceTimes[a] - varianceTimes[b]);
  const ranked = [...unpaid, ...[...periods.keys()].filter((id) => periods[id].pay <= asOf)];
  const rankOf = new Int32Array(periods.length);
  ranked.forEach((id, rank) => (rankOf[id] = rank));
  return { ranked, rankOf, unpaid: unpaid.length };
}

/** Adds up amounts by period, for one strip after another. */
class AmountAccumulator {
  private readonly netAmounts: Float64Array;
  private readonly touched: Int32Array;
  private readonly seen: Uint8Array;
  private count = 0;

  constructor(
    private readonly columns: StripColumns,
    private readonly ranking: Ranking,
  ) {
    this.netAmounts = new Float64Array(ranking.unpaid);
    this.touched = new Int32Array(ranking.unpaid + 1);
    this.seen = new Uint8Array(ranking.unpaid);
  }

  /** Adds the runs of caplets, or those of floorlets. */
  addRuns(runs: number[], omega: number): void {
    const { period, amount } = this.columns;
    const { rankOf, unpaid } = this.ranking;
    const { netAmounts, touched, seen } = this;
    let { count } = this;
    for (let at = 0; at < runs.length; at += 4) {
      if (runs[at + 3] !== omega) continue;
      const to = runs[at + 1] | 0;
      const size = runs[at + 2];
      for (let caplet = runs[at] | 0; caplet < to; caplet++) {
        const rank = rankOf[period[caplet]];
        if (rank >= unpaid) continue;
        touched[count] = rank;
        count += 1 - seen[rank];
        seen[rank] = 1;
        netAmounts[rank] += size * amount[caplet];
      }
    }
    this.count = count;
  }

  /** Adds a multiple of what `other` holds. */
  addScaled(other: AmountAccumulator, size: number): void {
    const { netAmounts, touched, seen } = this;
    for (let row = 0; row < other.count; row++) {
      const rank = other.touched[row];
      if (seen[rank] === 0) touched[this.count++] = rank;
      seen[rank] = 1;
      netAmounts[rank] += size * other.netAmounts[rank];
    }
  }

  /** What has been added since the last strip, in no order. */
  strip(strike: number): NetStrip {
    const { netAmounts, seen } = this;
    const ranks = this.touched.slice(0, this.count);
    const amounts = new Float64Array(ranks.length);
    for (let row = 0; row < ranks.length; row++) {
      const rank = ranks[row];
      amounts[row] = netAmounts[rank];
      netAmounts[rank] = seen[rank] = 0;
    }
    this.count = 0;
    return { strike, ranks, amounts };
  }
}

/** By rising strike. A floorlet is a caplet less a forward, and a forward at any strike is a mix of those at 0 and 1. */
function stripsOf(
  pool: Pool,
  [options, atZero, atOne]: AmountAccumulator[],
): { options: NetStrip[]; linear: NetStrip[] } {
  const strips = [...pool.runs]
    .sort(([a], [b]) => a - b)
    .map(([strike, runs]) => {
      options.addRuns(runs, -1);
      atZero.addScaled(options, strike - 1);
      atOne.addScaled(options, -strike);
      options.addRuns(runs, 1);
      return options.strip(strike);
    });
  return { options: strips, linear: [atZero.strip(0), atOne.strip(1)] };
}

/** Writes the net book's deals one after another. */
class NetBookWriter {
  readonly book: NetBook;
  private readonly byRank: Float64Array;
  private used = 0;

  constructor(
    private readonly columns: StripColumns,
    private readonly ranking: Ranking,
    capacity: number,
  ) {
    const column = (): Float64Array => new Float64Array(allocate(8 * capacity));
    this.byRank = new Float64Array(ranking.unpaid);
    this.book = {
      ...columns,
      periods: ranking.ranked.map((id) => columns.periods[id]),
      groups: [],
      deals: [],
      period: new Int32Array(allocate(4 * capacity)),
      amount: column(),
      strikes: [column(), column()],
    };
  }

  private close(deal: Strip, group: string, count: number): void {
    this.book.deals.push({ ...deal, from: this.used, to: (this.used += count) });
    this.book.groups.push(group);
  }

  strip(template: Strip, group: string, { strike, ranks, amounts }: NetStrip): void {
    const { book, byRank, used } = this;
    const count = ranks.length;
    for (let row = 0; row < count; row++) byRank[ranks[row]] = amounts[row];
    book.period.set(ranks.sort(), used);
    for (let row = 0; row < count; row++) book.amount[used + row] = byRank[ranks[row]];
    book.strikes[0].fill(strike, used, used + count);
    for (let row = 0; row === 0 || row < count; row += MAX_ROWS)
      this.close(template, group, Math.min(MAX_ROWS, count - row));
  }

  copy(deal: Strip, group: string): void {
    const { book, columns, used } = this;
    const { from, to } = deal;
    for (const side of [0, 1]) book.strikes[side].set(columns.strikes[side].subarray(from, to), used);
    book.amount.set(columns.amount.subarray(from, to), used);
    for (let row = 0; row < to - from; row++) book.period[used + row] = this.ranking.rankOf[columns.period[from + row]];
    this.close(deal, group, to - from);
  }
}

const rowsIn = (strips: NetStrip[]): number => strips.reduce((total, { ranks }) => total + ranks.length, 0);

/**
 * For any market of the date `asOf`. The plain options become a strip per index and strike, with one caplet per period;
 * the other deals follow as they are. A caplet that nets to nothing is kept, so this book fails wherever a deal would.
 * Deals of different `groups` are not netted with each other.
 */
export function netStrips(
  columns: StripColumns,
  strips: readonly Strip[],
  groups: readonly string[],
  asOf: Day,
): NetBook {
  const { pools, others } = groupIntoPools(columns, strips, groups);
  const ranking = rankingOf(columns, asOf);
  const accumulators = [0, 1, 2].map(() => new AmountAccumulator(columns, ranking));
  const nets = pools.map((pool) => ({ ...pool, ...stripsOf(pool, accumulators) }));
  const capacity =
    nets.reduce((total, { options, linear }) => total + rowsIn(options) + rowsIn(linear), 0) +
    others.reduce((total, [{ from, to }]) => total + to - from, 0);
  const writer = new NetBookWriter(columns, ranking, capacity);
  for (const { group, template, options, linear } of nets) {
    const bought = { ...template, skipped: 0, sign: 1, legs: CAPLETS };
    for (const strip of options) writer.strip(bought, group, strip);
    for (const strip of linear) writer.strip({ ...bought, legs: FORWARDS, shared: undefined }, group, strip);
  }
  for (const [deal, group] of others) writer.copy(deal, group);
  return writer.book;
}
