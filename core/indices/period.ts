import { businessDaysAfter, type Calendar } from '../dates/calendar';
import type { Day } from '../dates/day';
import { yearFraction, type DayCount } from '../dates/day-count';
import type { RateIndex } from './indices';
import {
  fixingsIn,
  observe,
  spanObservation,
  type Observation,
  type RateConventions,
  type DailyFixing,
} from './observation';

/** One accrual period with its rate and payment. Deals that agree on all of this share one. */
export interface Period {
  start: Day;
  end: Day;
  pay: Day;
  accrual: number;
  rate: Observation;
}

/** A caplet's time coordinate on a vol surface: the end of its rate's period. */
export const volDayOf = ({ end, rate }: Period): Day => (rate.index.kind === 'overnight' ? end : rate.to);

export interface PeriodConventions extends RateConventions {
  dayCount?: DayCount | undefined;
  paymentLag?: number | undefined;
  payment?: 'deferred' | 'atReset' | undefined;
}

export function periodOf(
  index: RateIndex,
  start: Day,
  end: Day,
  terms: PeriodConventions = {},
  calendar: Calendar = index.calendar,
): Period {
  return {
    start,
    end,
    pay: businessDaysAfter(calendar, terms.payment === 'atReset' ? start : end, terms.paymentLag ?? index.paymentLag),
    accrual: yearFraction(terms.dayCount ?? index.dayCount, start, end),
    rate: observe(index, start, end, terms),
  };
}

/** Every bumped market schedules the same quoted swaps and caps. */
const periodCache = new WeakMap<RateIndex, Map<number, Period>>();

/** A number for a period's two dates. The length is in the high bits, where it is small, so it is nearly always a small integer. */
export const spanKey = (start: Day, end: Day): number => (end - start) * 0x40000 + start;

/** The periods between successive dates, on the index's own conventions. */
export function periodsBetween(index: RateIndex, dates: readonly Day[]): Period[] {
  const cache = periodCache.get(index) ?? new Map<number, Period>();
  periodCache.set(index, cache);
  return dates.slice(1).map((end, n) => {
    const key = spanKey(dates[n], end);
    let period = cache.get(key);
    if (!period) cache.set(key, (period = periodOf(index, dates[n], end)));
    return period;
  });
}

/** One day of an overnight rate as a period of its own. */
export const dayPeriod = (index: RateIndex, { date, next, days }: DailyFixing, pay = next): Period => ({
  start: date,
  end: next,
  pay,
  accrual: days / index.basis,
  rate: spanObservation(index, date, date, next),
});

/** An overnight period's days, each paid with the whole. */
export const daysOf = ({ rate, pay }: Period): Period[] =>
  fixingsIn(rate).map((day) => dayPeriod(rate.index, day, pay));
