import { dayOf, toIso } from '../../core/dates/day';

/** The date on the user's own clock. */
export const localDate = (time: Date): string => toIso(dayOf(time.getFullYear(), time.getMonth() + 1, time.getDate()));

/** The instant at which a date ends on the user's own clock. */
export function endOfLocalDay(date: string): string {
  const [year, month, day] = date.split('-').map(Number);
  return new Date(year, month - 1, day + 1).toISOString();
}
