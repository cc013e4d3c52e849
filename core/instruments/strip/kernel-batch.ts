/** The one batch that deals are valued in. It lives in the loops' heap, into which its inputs are copied first. */
import { CapletBatch } from '../../formulas/batch';
import { loops } from '../../loops';
import { KERNEL_BATCH, MAX_RECORDS, RECORD_BYTES, RECORDS, ROWS, STRETCH, STRETCHES } from '../../loops/layout';
import { heapF64, heapI32 } from '../../loops/memory';
import { range } from '../../math/arrays';
import type { StripColumns } from './resolve';

/** One per thread. Read it only between `acquireBatch` and `releaseBatch`. */
export const kernelBatch = new CapletBatch(ROWS, KERNEL_BATCH);

let inUse = false;

/** A second deal would overwrite the first one's rows, and its value would be returned for both. */
export function acquireBatch(): void {
  if (inUse) throw new Error('The caplet batch is in use: a deal cannot be priced while another is being priced');
  inUse = true;
}

export function releaseBatch(): void {
  inUse = false;
}

/** One value per distinct period. The arrays are built together and are immutable, so the identity of `forward` identifies them all. */
export interface Projection {
  readonly volDay: Int32Array;
  /** NaN where the period has none. */
  readonly forward: Float64Array;
  readonly discount: Float64Array;
  readonly rootTime: Float64Array;
  readonly dailyRates: CapletBatch['dailyRates'];
}

/** A copy of part of a column that never changes. Deals come mostly in order, so one copy serves many. */
class ColumnWindow {
  private column: Int32Array | Float64Array | undefined;
  private from = 0;
  private readonly start: number;

  constructor(
    private readonly cells: Int32Array | Float64Array,
    private readonly width: number,
    slot: number,
  ) {
    this.start = STRETCHES + 8 * STRETCH * slot;
  }

  addressOf(column: Int32Array | Float64Array, from: number, to: number): number {
    if (column !== this.column || from < this.from || to > this.from + STRETCH) {
      this.cells.set(column.subarray(from, from + STRETCH), this.start / this.width);
      this.column = column;
      this.from = from;
    }
    return this.start + this.width * (from - this.from);
  }
}

const PERIOD_IDS = new ColumnWindow(heapI32, 4, 0);
const AMOUNTS = new ColumnWindow(heapF64, 8, 1);
const STRIKES = [new ColumnWindow(heapF64, 8, 2), new ColumnWindow(heapF64, 8, 3)];
const IDENTITY_IDS = Int32Array.from(range(ROWS));

/** The forwards whose records are in memory. To hold their pricer would keep its whole book alive. */
let recorded: Float64Array | undefined;

function writeRecord({ forward, discount, rootTime, volDay }: Projection, id: number, slot: number): void {
  const at = (RECORDS + RECORD_BYTES * slot) >> 3;
  heapF64[at] = forward[id];
  heapF64[at + 1] = discount[id];
  heapF64[at + 2] = rootTime[id];
  heapI32[2 * at + 6] = volDay[id];
  heapI32[2 * at + 7] = id;
}

/** The address of the caplets' record indices. A book with too many periods is recorded a deal at a time. */
function periodIdsAddress({ periods, period }: StripColumns, projection: Projection, from: number, to: number): number {
  const fits = periods.length <= MAX_RECORDS;
  if (projection.forward !== recorded) {
    for (let id = 0; fits && id < periods.length; id++) writeRecord(projection, id, id);
    kernelBatch.periods = periods;
    kernelBatch.dailyRates = projection.dailyRates;
    kernelBatch.marketRootTimes = projection.rootTime;
    recorded = projection.forward;
  }
  if (fits) return PERIOD_IDS.addressOf(period, from, to);
  for (let caplet = from; caplet < to; caplet++) writeRecord(projection, period[caplet], caplet - from);
  return PERIOD_IDS.addressOf(IDENTITY_IDS, 0, to - from);
}

/** Loads the book's caplets `from` up to `to`, at one of their strikes. False if any of them has no forward. */
export function loadCaplets(
  columns: StripColumns,
  projection: Projection,
  from: number,
  to: number,
  strikeColumn: number,
): boolean {
  if (to - from > ROWS) throw new RangeError(`a batch holds at most ${ROWS} caplets`);
  kernelBatch.strikeColumn = strikeColumn;
  kernelBatch.from = 0;
  kernelBatch.count = to - from;
  const periodIds = periodIdsAddress(columns, projection, from, to);
  const amounts = AMOUNTS.addressOf(columns.amount, from, to);
  const strikes = STRIKES[strikeColumn].addressOf(columns.strikes[strikeColumn], from, to);
  return !Number.isNaN(loops.gather(to - from, periodIds, amounts, strikes));
}
