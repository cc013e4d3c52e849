/** Futures dates: the third Wednesday of a month. */
import { civil, nthWeekday, type Day } from './day';
import { addTenor, tenorOf } from './tenor';

const WEDNESDAY = 3;

export function immDate(date: Day): Day {
  const { year, month } = civil(date);
  return nthWeekday(year, month, WEDNESDAY, 3);
}

/** The first third Wednesday of March, June, September or December that is after `date`. */
export function nextQuarterlyImm(date: Day): Day {
  const { year, month } = civil(date);
  const inQuarter = nthWeekday(year, 3 * Math.ceil(month / 3), WEDNESDAY, 3);
  return inQuarter > date ? inQuarter : futureEnd(inQuarter, '3M');
}

/** A contract that starts on a third Wednesday runs to one. */
export function futureEnd(start: Day, tenor: string): Day {
  const end = addTenor(start, tenor);
  return tenorOf(tenor).months > 0 && immDate(start) === start ? immDate(end) : end;
}

/** The letters by which exchanges name a contract's month, from January. */
export const MONTH_CODES = 'FGHJKMNQUVXZ';
