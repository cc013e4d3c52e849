import { adjust, type Adjustment, type Calendar } from './calendar';
import { civil, monthsAfter, type Day } from './day';
import { immDate } from './imm';
import { tenorOf, type Tenor } from './tenor';

export const STUBS = ['short-first', 'long-first', 'short-last', 'long-last'] as const;
export type Stub = (typeof STUBS)[number];

/** A day of the month, where 31 is the month's end; or its third Wednesday. */
export type RollDay = number | 'imm';

export interface Roll {
  frequency: string;
  /** Where an odd period goes. Without it: nowhere if the term is a whole number of periods, else short and first. */
  stub?: Stub | undefined;
  /** The day on which periods roll. Without it: the anchor's own day. */
  rollDay?: RollDay | undefined;
  /** As version 1.0.0 rolled: no period rolls in the anchor's own month. */
  skipsAnchorMonth?: boolean;
}

/** The roll date in the month that is `months` after the anchor's. */
export const rollAfter = (anchor: ReturnType<typeof civil>, months: number, rollDay?: RollDay): Day =>
  rollDay === 'imm' ? immDate(monthsAfter(anchor, months)) : monthsAfter(anchor, months, rollDay);

/** The roll dates strictly between `anchor` and `limit`, nearest the anchor first, and whether one lands on the limit. */
function rollFrom(anchor: Day, limit: Day, step: Tenor, roll: Roll): { dates: Day[]; whole: boolean } {
  const { rollDay } = roll;
  const direction = limit > anchor ? 1 : -1;
  const from = civil(anchor);
  const dates: Day[] = [];
  for (let n = rollDay && !roll.skipsAnchorMonth ? 0 : direction; ; n += direction) {
    const date = step.months > 0 ? rollAfter(from, n * step.months, rollDay) : anchor + n * step.days;
    if ((limit - date) * direction <= 0) return { dates, whole: date === limit };
    if ((date - anchor) * direction > 0) dates.push(date);
  }
}

/** The unadjusted period boundaries, `start` and `end` included. */
export function rollDates(start: Day, end: Day, roll: Roll): Day[] {
  const { stub } = roll;
  const step = tenorOf(roll.frequency);
  if (stub !== 'short-first' && stub !== 'long-first') {
    const { dates, whole } = rollFrom(start, end, step, roll);
    if (!whole && stub === 'long-last') dates.pop();
    if (whole || stub !== undefined) return [start, ...dates, end];
  }
  const { dates, whole } = rollFrom(end, start, step, roll);
  if (!whole && stub === 'long-first') dates.pop();
  return [start, ...dates.reverse(), end];
}

/** The end of a whole number of periods that adjusts to `end`; or `end` itself, if there is none. */
export function endBeforeAdjustment(start: Day, end: Day, roll: Roll, calendar: Calendar, rule?: Adjustment): Day {
  const { months, days } = tenorOf(roll.frequency);
  const from = civil(start);
  const to = civil(end);
  const periods = Math.floor(
    months > 0 ? (12 * (to.year - from.year) + to.month - from.month) / months : (end - start) / days,
  );
  for (const n of [periods, periods - 1, periods + 1]) {
    const date = months > 0 ? rollAfter(from, n * months, roll.rollDay) : start + n * days;
    if (date === end || (date > start && Math.abs(date - end) < 28 && adjust(calendar, date, rule) === end))
      return date;
  }
  return end;
}

/** Adjusts each boundary. A period of zero length after adjustment is dropped. */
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
