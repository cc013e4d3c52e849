import { pluralise, date } from '../locale/format';

/** As "3 days old". */
export function formatAge({ quotedOn, days }: { quotedOn: string; days: number }): string {
  if (days < 0) return `of ${date(quotedOn)}`;
  return days === 0 ? 'today’s' : `${pluralise(days, 'day')} old`;
}
