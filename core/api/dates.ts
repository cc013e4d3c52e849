/** Dates, calendars and day counts. */
export { ADJUSTMENTS, preceding } from '../dates/calendar';
export { civil, fromIso, isIsoDate, later, toIso, weekday, type Day } from '../dates/day';
export { DAY_COUNTS } from '../dates/day-count';
export { localDate } from '../dates/local';
export { STUBS } from '../dates/schedule';
