import { adjust, type Adjustment, type Calendar } from './calendar';
import { civil, monthsAfter, type Day } from './day';
import { tenorOf, type Tenor } from './tenor';

export const STUBS = ['short-first', 'long-first', 'short-last', 'long-last'] as const;
export type Stub = (typeof STUBS)[number];

export interface Roll {
  frequency: string;
  /** Where an odd period goes. Without it: nowhere if the term is a whole number of periods, else short and first. */
  stub?: Stub | undefined;
  /** The day of the month on which periods turn; 31 is the month's end. Without it: the anchor's own day. */
  rollDay?: number | undefined;
}

/** The roll dates strictly between `anchor` and `limit`, nearest the anchor first, and whether one lands on the limit. */
function rollFrom(anchor: Day, limit: Day, step: Tenor, rollDay?: number): { dates: Day[]; whole: boolean } {
  const direction = limit > anchor ? 1 : -1;
  const from = civil(anchor);
  const dates: Day[] = [];
  for (let n = direction; ; n += direction) {
    const date = step.months > 0 ? monthsAfter(from, n * step.months, rollDay) : anchor + n * step.days;
    if ((limit - date) * direction <= 0) return { dates, whole: date === limit };
    dates.push(date);
  }
}

/** The unadjusted period boundaries, `start` and `end` included. */
export function rollDates(start: Day, end: Day, { frequency, stub, rollDay }: Roll): Day[] {
  const step = tenorOf(frequency);
  if (stub !== 'short-first' && stub !== 'long-first') {
    const { dates, whole } = rollFrom(start, end, step, rollDay);
    if (!whole && stub === 'long-last') dates.pop();
    if (whole || stub !== undefined) return [start, ...dates, end];
  }
  const { dates, whole } = rollFrom(end, start, step, rollDay);
  if (!whole && stub === 'long-first') dates.pop();
  return [start, ...dates.reverse(), end];
}

/** Adjusts each boundary. A period that the adjustment squeezes to nothing is no period. */
export function adjustDates(
  dates: readonly Day[],
  calendar: Calendar,
  rule?: Adjustment,
  keep?: 'start' | 'end' | 'both',
): Day[] {
  const adjusted: Day[] = [];
  for (const date of dates) {
    const kept =
      keep && ((keep !== 'end' && date === dates[0]) || (keep !== 'start' && date === dates[dates.length - 1]));
    const day = kept ? date : adjust(calendar, date, rule);
    if (kept && adjusted.length > 1 && day < adjusted[adjusted.length - 1]) adjusted.pop();
    if (adjusted.length === 0 || day > adjusted[adjusted.length - 1]) adjusted.push(day);
  }
  return adjusted;
}
