/** Each distinct period's forward, discount factor and variance time in a market. */
import { InputError } from '../../basics/errors';
import { discountFactor, type Curve } from '../../curves/curve';
import type { Curves } from '../../curves/curve-set';
import type { Day } from '../../dates/day';
import type { RateIndex } from '../../indices/indices';
import { varianceTime } from '../../indices/observation';
import { volDayOf, type Period } from '../../indices/period';
import { DailyProjection } from './daily-rates';
import type { Projection } from './kernel-batch';

/** What no quote changes, as columns: a scenario that followed each period's own fields would spend its time waiting on memory. */
interface DatedColumns {
  asOf: Day;
  pay: Int32Array;
  fixing: Int32Array;
  volDay: Int32Array;
  rootTime: Float64Array;
  indices: RateIndex[];
  /** The position of each period's index in that list. */
  index: Int32Array;
  /** The span of a rate that is still a plain ratio of two discount factors. Any other has a `tau` of 0. */
  from: Int32Array;
  to: Int32Array;
  tau: Float64Array;
}

function datedColumnsOf(periods: readonly Period[], asOf: Day): DatedColumns {
  const count = periods.length;
  const days = (): Int32Array => new Int32Array(count);
  const columns: DatedColumns = {
    asOf,
    pay: days(),
    fixing: days(),
    volDay: days(),
    rootTime: new Float64Array(count),
    indices: [],
    index: days(),
    from: days(),
    to: days(),
    tau: new Float64Array(count),
  };
  for (let id = 0; id < count; id++) {
    const { pay, rate } = periods[id];
    columns.pay[id] = pay;
    columns.fixing[id] = rate.fixingDate;
    columns.volDay[id] = volDayOf(periods[id]);
    if (pay <= asOf) continue;
    columns.rootTime[id] = Math.sqrt(varianceTime(rate, asOf));
    const index = columns.indices.indexOf(rate.index);
    columns.index[id] = index < 0 ? columns.indices.push(rate.index) - 1 : index;
    if (rate.daily || rate.tenors || rate.index.kind === 'average' || rate.firstFixing <= asOf) continue;
    columns.from[id] = rate.from;
    columns.to[id] = rate.to;
    columns.tau[id] = rate.tau;
  }
  return columns;
}

const lastDated = new WeakMap<readonly Period[], DatedColumns>();

export interface ProjectedPeriods extends Projection, Pick<DatedColumns, 'pay' | 'fixing'> {
  /** Why a period has no forward. */
  errors: Map<number, InputError>;
}

export function projectPeriods(periods: readonly Period[], market: Curves): ProjectedPeriods {
  let dated = lastDated.get(periods);
  if (dated?.asOf !== market.asOf || dated.pay.length !== periods.length)
    lastDated.set(periods, (dated = datedColumnsOf(periods, market.asOf)));
  const { asOf, pay, fixing, volDay, indices, index, from, to, tau } = dated;
  const forward = new Float64Array(periods.length);
  const discount = new Float64Array(periods.length);
  const errors = new Map<number, InputError>();
  const daily = new DailyProjection(periods, market);
  const discounting = new Array<Curve | undefined>(indices.length);
  const projecting = new Array<Curve | undefined>(indices.length);
  for (let id = 0; id < periods.length; id++) {
    if (pay[id] <= asOf) continue;
    const own = index[id];
    try {
      discount[id] = discountFactor((discounting[own] ??= market.discounting(indices[own].name).curve), pay[id]);
      if (tau[id] === 0) forward[id] = daily.forwardOf(id);
      else {
        const curve = (projecting[own] ??= market.projection(indices[own].name).curve);
        forward[id] = Math.expm1(curve.logDiscount(from[id]) - curve.logDiscount(to[id])) / tau[id];
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      forward[id] = NaN;
      errors.set(id, error);
    }
  }
  // A period with no forward has no variance, so that its deal is refused for the first and not for a missing vol.
  const rootTime = errors.size > 0 ? dated.rootTime.map((root, id) => (errors.has(id) ? 0 : root)) : dated.rootTime;
  return { pay, fixing, volDay, forward, discount, rootTime, dailyRates: daily, errors };
}
