/** The day that a table's title says its quotes are of. */
import { fromIso } from '../../dates/day';
import type { ReadOptions } from '../table/read-options';
import type { RowLog } from '../table/row-log';
import { dateCandidates } from '../text/date-text';

const MONTH =
  '(?:(?:jan|febr?)(?:uary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|oct(?:ober)?|(?:sept?|nov|dec)(?:ember)?)';
const DAY = '\\d\\d?(?:st|nd|rd|th)?';
const WITH_YEAR = new RegExp(
  `\\b(?:\\d{4}-\\d\\d-\\d\\d|\\d\\d?[-/.]\\d\\d?[-/.]\\d{4}|(?<=as (?:of|at):? )\\d\\d?[-/.]\\d\\d?[-/.]\\d\\d|${DAY}[ -][a-z]{3,9}[ -]\\d{4}|${DAY}[ -]${MONTH}[ -]\\d\\d|${MONTH} ${DAY},? \\d{4})\\b(?!:)`,
  'gi',
);
/** With the month first and nothing to say that it is a date, it would be a futures contract. */
const WITHOUT_YEAR = new RegExp(`\\b(?:${DAY}[ -]${MONTH}|(?<=as (?:of|at) )${MONTH} ${DAY})\\b`, 'gi');
/** Words before a date that make it something other than the quotes' own. */
const OTHER_DATE =
  /\b(spot|settle\w*|start\w*|effective|value|matur\w+|expir\w+|from|since|to|until|vs|prev\w*)( date)?\W*$/i;
/** A day and month this little after today are of this year, and not of the last. */
const DAYS_AHEAD = 7;

const datesIn = (text: string, pattern: RegExp): string[] =>
  [...text.matchAll(pattern)].filter(({ index }) => !OTHER_DATE.test(text.slice(0, index))).map(([date]) => date);

function candidateDates(text: string, { dateOrder }: ReadOptions): string[] {
  const candidates = dateCandidates(text);
  return (dateOrder ? [candidates[dateOrder]] : [candidates.dmy, candidates.mdy]).filter((date) => date !== undefined);
}

function titleDates(title: string, today: string, options: ReadOptions): string[] {
  const whole = datesIn(title, WITH_YEAR)
    .map((text) => candidateDates(text, options))
    .find((candidates) => candidates.length > 0);
  if (whole) return whole;
  const dayAndMonth = datesIn(title, WITHOUT_YEAR).at(0)?.replace('-', ' ');
  if (!dayAndMonth) return [];
  const year = parseInt(today, 10);
  return [year, year - 1]
    .flatMap((one) => candidateDates(`${dayAndMonth} ${one}`, options))
    .filter((date) => fromIso(date) <= fromIso(today) + DAYS_AHEAD)
    .slice(0, 1);
}

/** Where the year or the order of day and month is ambiguous, it is the latest candidate that is not after `asOf`. */
export function noteQuoteDate(title: string, options: ReadOptions, rowLog: RowLog): void {
  const today = options.asOf;
  if (!today) return;
  const comments = rowLog.comments.slice(0, 20).filter((text) => /\bas ?(of|at)\b/i.test(text));
  rowLog.quotedOn ??= titleDates([title, ...comments].join(', ').slice(0, 2000), today, options)
    .filter((date) => date <= today)
    .sort()
    .at(-1);
}
