/** Which fixings make up one period's rate. This is dates alone; curves/rates.ts puts a market to them. */
import {
  businessDaysAfter,
  businessDaysBefore,
  depositEnd,
  following,
  isBusinessDay,
  preceding,
  type Calendar,
} from '../dates/calendar';
import { yearsBetween, type Day } from '../dates/day';
import type { RateIndex } from './indices';

/** One overnight fixing, which runs from `date` to `next`, and the calendar days for which it counts. */
export interface DailyFixing {
  readonly date: Day;
  readonly next: Day;
  readonly days: number;
}

export interface Observation {
  index: RateIndex;
  /** The day on which the rate is set, as a confirmation would give it. */
  fixingDate: Day;
  /** Variance grows in full up to the first fixing, and fades out by the last. */
  firstFixing: Day;
  lastFixing: Day;
  /** The span of curve that the rate covers, and its accrual on the index's day count. */
  from: Day;
  to: Day;
  tau: number;
  simple: boolean;
  /** Listed only where the days do not telescope into a ratio of two discount factors. */
  daily: DailyFixing[] | null;
  /** For an interpolated rate: the published ones that it is a weighted mean of. */
  tenors?: { rate: Observation; weight: number }[];
}

export interface RateConventions {
  fixingLag?: number | undefined;
  fixingAt?: 'start' | 'end' | undefined;
  averaging?: 'compound' | 'simple' | undefined;
  lookback?: number | undefined;
  lockout?: number | undefined;
  observationShift?: boolean | undefined;
}

/** A rate set once, on `fixingDate`, for the span given. */
export function spanObservation(index: RateIndex, fixingDate: Day, from: Day, to: Day): Observation {
  const tau = (to - from) / index.basis;
  return {
    index,
    fixingDate,
    firstFixing: fixingDate,
    lastFixing: fixingDate,
    from,
    to,
    tau,
    simple: false,
    daily: null,
  };
}

/** By lookback and then by day. A book's periods overlap, and share the fixings of the days that lie wholly inside them. */
const wholeDays = new WeakMap<Calendar, Map<Day, DailyFixing>[]>();

function wholeDaysOf(calendar: Calendar, lookback: number): Map<Day, DailyFixing> {
  const byLookback = wholeDays.get(calendar) ?? [];
  wholeDays.set(calendar, byLookback);
  return (byLookback[lookback] ??= new Map());
}

/** A holiday accrues at the rate of the business day before it. */
function dailyFixings({ calendar }: RateIndex, start: Day, end: Day, lookback: number, lockout: number): DailyFixing[] {
  const first = preceding(calendar, start);
  const locked = Math.max(first, businessDaysBefore(calendar, end, lockout));
  const fixings: DailyFixing[] = [];
  const shared = wholeDaysOf(calendar, lookback);
  for (let day = first, next; day < end; day = next) {
    next = following(calendar, day + 1);
    const isWhole = day >= start && next <= end && day <= locked;
    let fixing = isWhole ? shared.get(day) : undefined;
    if (!fixing) {
      const date = businessDaysBefore(calendar, Math.min(day, locked), lookback);
      fixing = { date, next: following(calendar, date + 1), days: Math.min(next, end) - Math.max(day, start) };
      if (isWhole) shared.set(day, fixing);
    }
    fixings.push(fixing);
  }
  return fixings;
}

/** Every fixing of an overnight rate, whether or not they telescope. */
export const fixingsIn = ({ daily, index, from, to }: Observation): DailyFixing[] =>
  daily ?? dailyFixings(index, from, to, 0, 0);

function overnightObservation(index: RateIndex, start: Day, end: Day, terms: RateConventions): Observation {
  const { calendar } = index;
  const shift = terms.observationShift ? (terms.lookback ?? 0) : 0;
  const lookback = (terms.lookback ?? 0) - shift;
  const lockout = terms.lockout ?? 0;
  const from = shift > 0 ? businessDaysBefore(calendar, start, shift) : start;
  const to = Math.max(shift > 0 ? businessDaysBefore(calendar, end, shift) : end, from + 1);
  const simple = terms.averaging === 'simple';
  const telescopes =
    !simple && lookback === 0 && lockout <= 1 && isBusinessDay(calendar, from) && isBusinessDay(calendar, to);
  const daily = telescopes ? null : dailyFixings(index, from, to, lookback, lockout);
  const last = daily?.[daily.length - 1];
  const firstFixing = daily ? daily[0].date : from;
  const lastFixing = last ? last.date : preceding(calendar, to - 1);
  const tau = (to - from) / index.basis;
  return {
    index,
    fixingDate: lastFixing,
    firstFixing,
    lastFixing,
    from: firstFixing,
    to: last ? last.next : to,
    tau,
    simple,
    daily,
  };
}

/** The rate for the accrual period from `start` to `end`. */
export function observe(index: RateIndex, start: Day, end: Day, terms: RateConventions = {}): Observation {
  if (index.kind === 'overnight') return overnightObservation(index, start, end, terms);
  const reset = terms.fixingAt === 'end' ? end : start;
  const fixingDate = businessDaysBefore(index.calendar, reset, terms.fixingLag ?? index.fixingLag);
  if (index.window) return { ...overnightObservation(index, fixingDate - index.window, fixingDate, {}), fixingDate };
  const valueDate = businessDaysAfter(index.calendar, fixingDate, index.fixingLag);
  return spanObservation(index, fixingDate, valueDate, depositEnd(index.calendar, valueDate, index.frequency));
}

/** The rate's variance, seen from `today`, is vol² × this: s⁺ + (e − s⁺)³ / (3 (e − s)²), after Lyashenko and Mercurio. */
export function varianceTime({ firstFixing, lastFixing }: Observation, today: Day): number {
  const e = yearsBetween(today, lastFixing);
  if (e <= 0) return 0;
  if (firstFixing === lastFixing) return e;
  const s = yearsBetween(today, firstFixing);
  const ahead = Math.max(s, 0);
  const left = e - ahead;
  return ahead + (left * left * left) / (3 * (e - s) * (e - s));
}
