/** Which closes a day, a month or a year runs through, and which of its days have none. */
import { isBusinessDay } from '../dates/calendar';
import { fromIso, toIso } from '../dates/day';
import type { Indices } from '../indices/indices';
import { range } from '../math/arrays';

export const CALENDAR_PERIODS = ['day', 'month', 'year'] as const;
export type CalendarPeriod = (typeof CALENDAR_PERIODS)[number];

export const firstDayOf = (period: CalendarPeriod, asOf: string): string =>
  ({ day: asOf, month: `${asOf.slice(0, 7)}-01`, year: `${asOf.slice(0, 4)}-01-01` })[period];

/** The last close before the period, or failing that the first within it. `closes` are the earliest first. */
export function openingClose<Close extends { asOf: string }>(
  closes: readonly Close[],
  period: CalendarPeriod,
  end: string,
): Close | undefined {
  const firstDay = firstDayOf(period, end);
  return closes.findLast(({ asOf }) => asOf < firstDay) ?? closes.find(({ asOf }) => asOf <= end);
}

/** The dates that fall between a day's two closes, and are business days in any of these currencies. */
export function unmarkedDays(
  days: readonly { from: string; to: string }[],
  currencies: readonly string[],
  indices: Indices,
): string[] {
  const calendars = currencies
    .flatMap((currency) => indices.overnightOf(currency) ?? [])
    .map((name) => indices.get(name).calendar);
  return days
    .flatMap(({ from, to }) => range(Math.max(0, fromIso(to) - fromIso(from) - 1)).map((n) => fromIso(from) + n + 1))
    .filter((day) => calendars.some((calendar) => isBusinessDay(calendar, day)))
    .map(toIso);
}
