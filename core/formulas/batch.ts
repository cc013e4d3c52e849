import type { Day } from '../dates/day';
import type { Period } from '../indices/period';
import { heapF64, heapI32 } from '../loops/memory';
import { columnIn } from '../math/arrays';

const INPUTS = ['period', 'volDay', 'amount', 'discount', 'forward', 'strike', 'rootTime', 'vol', 'shift'] as const;

/** With no variance there is only the payoff's kink, whose gamma is measured over a whole basis point: this much each way. */
export const KINK_STEP = 5e-5;

/** One day of an overnight period. It is `open` until its fixing is published. */
export interface DailyRate {
  period: Period;
  rate: number;
  open: boolean;
}

/** The distinct days of some overnight periods, as columns. They grow as `daysOf` meets new days. */
export interface DailyRates {
  /** The positions of one period's days. */
  daysOf(period: number): readonly number[];
  readonly periods: readonly Period[];
  readonly accrual: readonly number[];
  readonly rate: readonly number[];
  readonly open: readonly boolean[];
  /** The square root of each one's variance time, as seen from `asOf`. */
  readonly rootTime: readonly number[];
  readonly asOf: Day;
}

export const dailyRatesIn = (daily: DailyRates, period: number): DailyRate[] =>
  daily.daysOf(period).map((day) => ({ period: daily.periods[day], rate: daily.rate[day], open: daily.open[day] }));

const NO_DAYS: DailyRates = { daysOf: () => [], periods: [], accrual: [], rate: [], open: [], rootTime: [], asOf: 0 };

/**
 * One leg of one deal as columns: what every model reads and writes. The kernel keeps one and refills it, so pricing
 * allocates nothing. Results are per unit of notional × accrual × discount factor.
 */
export class CapletBatch {
  /** Rows `from` up to `count` are evaluated. */
  from = 0;
  count = 0;
  /** 1 for caplets, −1 for floorlets, 0 for forwards. */
  omega = 1;
  /** Which of the product's strikes the leg is struck at. */
  strikeColumn = 0;
  /** Row 0's index among the deal's scheduled periods. */
  ordinal = 0;
  /** `period` holds positions in this list. */
  periods: readonly Period[] = [];
  /** The days of the periods in that list, for an option on each of them. */
  dailyRates = NO_DAYS;
  /** Where they are at hand: each of those periods' `rootTime` on the market's own date. */
  marketRootTimes: Float64Array | undefined;
  readonly period: Int32Array;
  /** The day on which each row reads its vol. */
  readonly volDay: Int32Array;
  readonly amount: Float64Array;
  readonly discount: Float64Array;
  readonly forward: Float64Array;
  readonly strike: Float64Array;
  /** The rate's standard deviation is vol × rootTime. */
  readonly rootTime: Float64Array;
  readonly vol: Float64Array;
  /** Only lognormal models fill and read it. */
  readonly shift: Float64Array;
  readonly value: Float64Array;
  /** Value less intrinsic, computed directly so that it keeps its digits deep in the money. */
  readonly timeValue: Float64Array;
  readonly delta: Float64Array;
  readonly vega: Float64Array;

  /** With an `address`, its columns lie there in the loops' memory, in the order of loops/layout.ts. */
  constructor(
    readonly capacity: number,
    readonly address = 0,
  ) {
    // One allocation serves every column: a surface is stripped on many small batches.
    const floats = address ? heapF64.subarray(address / 8) : new Float64Array(11 * capacity);
    const days = address ? heapI32.subarray(address / 4 + 22 * capacity) : new Int32Array(2 * capacity);
    const column = (n: number): Float64Array => columnIn(floats, capacity, n);
    this.period = columnIn(days, capacity, 0);
    this.volDay = columnIn(days, capacity, 1);
    this.forward = column(0);
    this.discount = column(1);
    this.rootTime = column(2);
    this.amount = column(3);
    this.strike = column(4);
    this.vol = column(5);
    this.shift = column(6);
    this.value = column(7);
    this.timeValue = column(8);
    this.delta = column(9);
    this.vega = column(10);
  }

  periodAt(row: number): Period {
    return this.periods[this.period[row]];
  }

  fixingAt(row: number): Day {
    return this.periodAt(row).rate.fixingDate;
  }

  /** Its rows' inputs, in a batch of their own. */
  copy(): CapletBatch {
    const { from, count, omega, ordinal, periods } = this;
    const copy = Object.assign(new CapletBatch(count), { from, count, omega, ordinal, periods });
    for (const column of INPUTS) copy[column].set(this[column].subarray(0, count));
    return copy;
  }

  /** A row with no variance left is worth its payoff. At the strike, delta is the mean of its two sides. */
  setIntrinsic(row: number): void {
    const moneyness = this.omega * (this.forward[row] - this.strike[row]);
    this.value[row] = moneyness > 0 ? moneyness : 0;
    this.timeValue[row] = 0;
    this.delta[row] = moneyness < 0 ? 0 : (this.omega * (1 + Math.sign(moneyness))) / 2;
    this.vega[row] = 0;
  }

  /** Σ amount × discount: the value of one unit of rate a year. */
  annuity(): number {
    let sum = 0;
    for (let row = this.from; row < this.count; row++) sum += this.amount[row] * this.discount[row];
    return sum;
  }

  /** Σ amount × discount × column. */
  total(column: Float64Array): number {
    const { count, amount, discount } = this;
    let sum = 0;
    for (let row = this.from; row < count; row++) sum += amount[row] * discount[row] * column[row];
    return sum;
  }
}

/** What `total` gives for these columns. */
export type BatchTotals = Readonly<Record<'value' | 'timeValue' | 'vega', number>>;

/**
 * Fills a batch's value, timeValue, delta and vega. With `valuesOnly` it may leave the last three as they were. One that
 * sums the rows as it goes returns their totals, which hold until any formula runs again.
 */
export type Formula = (batch: CapletBatch, valuesOnly?: boolean) => BatchTotals | void;
