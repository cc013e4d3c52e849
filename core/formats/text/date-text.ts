/** Dates and tenors as people type them and spreadsheets save them. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { dayOf, existingDay, toIso } from '../../dates/day';
import { normaliseText } from './numbers';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** How each month's name begins in English, German, French, Spanish, Italian and Dutch. */
const MONTHS = [
  /^(jan|ene|gen)/,
  /^f[e]b|^fev/,
  /^(mar|mrz|mrt|maa)/,
  /^(apr|avr|abr)/,
  /^(may|mai|mag|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|aou|ago)/,
  /^se[pt]/,
  /^(oct|okt|ott)/,
  /^nov/,
  /^(dec|dez|dic)/,
];

export const monthNamed = (word: string): number => MONTHS.findIndex((pattern) => pattern.test(word)) + 1;

/** Two-digit years run from 1980 to 2079. */
export function fullYear(digits: string): number {
  if (digits.length === 2) return +digits + (+digits < 80 ? 2000 : 1900);
  return digits.length === 4 ? +digits : NaN;
}

const SERIAL_ORIGIN = dayOf(1899, 12, 30);
const TIME = /[t ,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|gmt|[+-]\d\d(:?\d\d)?)?$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+/;

/** What the text means with the day first and with the month first; the same twice if it leaves no doubt. */
export function dateCandidates(text: string): Partial<Record<DateOrder, string>> {
  if (text.length > 50) return {};
  const iso = (year: number, month: number, day: number): string | undefined => {
    const date = existingDay(year, month, day);
    return date === undefined ? undefined : toIso(date);
  };
  const unambiguous = (date: string | undefined): Partial<Record<DateOrder, string>> => ({ dmy: date, mdy: date });
  const normalised = normaliseText(text)
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/^'/, '')
    .replace(TIME, '')
    .replace(WEEKDAY, '');
  const yearFirst =
    /^(\d{4})[-/. 年]+(\d\d?)[-/. 月]+(\d\d?)[.日]?$/.exec(normalised) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(normalised);
  if (yearFirst) return unambiguous(iso(+yearFirst[1], +yearFirst[2], +yearFirst[3]));
  if (/^[2-9]\d{4}([.,]\d+)?$/.test(normalised)) return unambiguous(toIso(SERIAL_ORIGIN + parseInt(normalised, 10)));
  const numeric = /^(\d\d?)[-/. ]+(\d\d?)[-/. ]+(\d{4}|\d\d)$/.exec(normalised);
  if (numeric) {
    const first = +numeric[1];
    const second = +numeric[2];
    const year = fullYear(numeric[3]);
    return { dmy: iso(year, second, first), mdy: iso(year, first, second) };
  }
  const dayFirst = /^(\d\d?)(?:st|nd|rd|th)?[-/. ]*([a-z]{3,10})[-/., ]*(\d{4}|\d\d)$/.exec(normalised);
  if (dayFirst) return unambiguous(iso(fullYear(dayFirst[3]), monthNamed(dayFirst[2]), +dayFirst[1]));
  const monthFirst = /^([a-z]{3,10})[-/. ]+(\d\d?)(?:st|nd|rd|th)?[-/., ]+(\d{4}|\d\d)$/.exec(normalised);
  if (monthFirst) return unambiguous(iso(fullYear(monthFirst[3]), monthNamed(monthFirst[1]), +monthFirst[2]));
  const named = /^(\d{4})[-/. ]([a-z]{3,10})[-/. ](\d\d?)$/.exec(normalised);
  return unambiguous(named ? iso(+named[1], monthNamed(named[2]), +named[3]) : undefined);
}

export function readDate(text: string, order: DateOrder): string {
  const date = dateCandidates(text)[order];
  if (!date)
    throw new InputError(
      `${quoted(text)} is not a date that exists (${order === 'dmy' ? 'day' : 'month'} first, or as 2027-03-15)`,
    );
  return date;
}

const TENOR_UNITS: [RegExp, string][] = [
  [/^(d|days?|t|tage?)$/, 'D'],
  [/^(w|wks?|weeks?|wochen?)$/, 'W'],
  [/^(m|mos?|mths?|months?|monate?|mois)$/, 'M'],
  [/^(y|yrs?|years?|j|jahre?|a|ans?)$/, 'Y'],
];

/** `5y`, `18 MO`, `2 Yr`, `1.5y`, `1y6m` or `O/N` as a tenor; undefined if it is none. */
export function tenorIn(text: string): string | undefined {
  const normalised = normaliseText(text.slice(0, 30)).toLowerCase();
  if (/^(o\/?n|overnight)$/.test(normalised)) return '1D';
  const mixed = /^(\d{1,3}) ?y ?(\d\d?) ?m$/.exec(normalised);
  if (mixed) return `${12 * +mixed[1] + +mixed[2]}M`;
  const match = /^(\d{1,5}(?:[.,]\d+)?)[ -]?([a-z]+)\.?$/.exec(normalised);
  const unit = match && TENOR_UNITS.find(([pattern]) => pattern.test(match[2]))?.[1];
  if (!unit) return undefined;
  const count = Number(match[1].replace(',', '.'));
  if (Number.isInteger(count)) return `${count}${unit}`;
  return unit === 'Y' && Number.isInteger(count * 12) ? `${count * 12}M` : undefined;
}

export function readTenor(text: string): string {
  const tenor = tenorIn(text);
  if (!tenor) throw new InputError(`${quoted(text)} is not a tenor such as 3m or 5y`);
  return tenor;
}

export function readDateOrTenor(text: string, order: DateOrder): string {
  const found = tenorIn(text) ?? dateCandidates(text)[order];
  if (!found) throw new InputError(`${quoted(text)} is neither a tenor such as 5y nor a date that exists`);
  return found;
}
