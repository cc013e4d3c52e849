/** A calendar date as whole days since 1970-01-01. */
export type Day = number;

export interface Civil {
  year: number;
  month: number;
  day: number;
}

export const FIRST_YEAR = 1950;
export const LAST_YEAR = 2199;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

const isLeap = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

const daysInMonth = (year: number, month: number): number =>
  DAYS_BEFORE_MONTH[month] - DAYS_BEFORE_MONTH[month - 1] + (month === 2 && isLeap(year) ? 1 : 0);

export function dayOf(year: number, month: number, day: number): Day {
  const past = month > 2 ? year : year - 1;
  const leapDaysSince1970 = (past >> 2) - ((past / 100) | 0) + ((past / 400) | 0) - 477;
  return 365 * (year - 1970) + leapDaysSince1970 + DAYS_BEFORE_MONTH[month - 1] + day - 1;
}

export function civil(date: Day): Civil {
  let year = 1971 + ((date / 365.2425) | 0);
  let newYear = dayOf(year, 1, 1);
  while (newYear > date) newYear = dayOf(--year, 1, 1);
  const leapDay = isLeap(year) ? 1 : 0;
  const elapsed = date - newYear;
  let month = ((elapsed / 31) | 0) + 1;
  if (DAYS_BEFORE_MONTH[month] + (month > 1 ? leapDay : 0) <= elapsed) month++;
  return { year, month, day: elapsed - DAYS_BEFORE_MONTH[month - 1] - (month > 2 ? leapDay : 0) + 1 };
}

/** 0 for Sunday to 6 for Saturday. */
export const weekday = (date: Day): number => (((date + 4) % 7) + 7) % 7;

/** The given day of the month that lies `months` after `from`, or that month's last day if it is shorter. */
export function monthsAfter(from: Civil, months: number, dayOfMonth: number = from.day): Day {
  const count = from.year * 12 + from.month - 1 + months;
  const year = (count / 12) | 0;
  const month = count - year * 12 + 1;
  return dayOf(year, month, dayOfMonth <= 28 ? dayOfMonth : Math.min(dayOfMonth, daysInMonth(year, month)));
}

/** The nth given weekday of a month; n = −1 is the last. */
export function nthWeekday(year: number, month: number, wanted: number, n: number): Day {
  const first = dayOf(year, month, n < 0 ? daysInMonth(year, month) - 6 : 1);
  return first + ((wanted - weekday(first) + 7) % 7) + 7 * Math.max(n - 1, 0);
}

/** The date, if it exists and lies in the supported years. */
export function existingDay(year: number, month: number, day: number): Day | undefined {
  const exists = year >= FIRST_YEAR && year <= LAST_YEAR && month >= 1 && month <= 12;
  return exists && day >= 1 && day <= daysInMonth(year, month) ? dayOf(year, month, day) : undefined;
}

function digitsIn(text: string, from: number, to: number): number {
  let value = 0;
  for (let at = from; at < to; at++) value = 10 * value + text.charCodeAt(at) - 48;
  return value;
}

export const isIsoDate = (text: string): boolean =>
  /^\d{4}-\d\d-\d\d$/.test(text) &&
  existingDay(digitsIn(text, 0, 4), digitsIn(text, 5, 7), digitsIn(text, 8, 10)) !== undefined;

/** Reads a `YYYY-MM-DD` that a schema has already checked. */
export const fromIso = (text: string): Day => dayOf(+text.slice(0, 4), +text.slice(5, 7), +text.slice(8, 10));

export function toIso(date: Day): string {
  const { year, month, day } = civil(date);
  return `${year}-${month < 10 ? '0' : ''}${month}-${day < 10 ? '0' : ''}${day}`;
}

/** Model time: ACT/365F. */
export const yearsBetween = (from: Day, to: Day): number => (to - from) / 365;

/** Of two ISO dates. */
export const later = (a: string, b: string): string => (a > b ? a : b);
