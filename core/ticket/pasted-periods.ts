/** A block that is pasted into the caplet table or a loan's schedule, as a row of cells for each period. */
import { InputError } from '../basics/errors';
import { writeNumber } from '../basics/numbers';
import { quoted } from '../basics/text';
import { proposeScales } from '../formats/mapping/amount-headings';
import { statedScale } from '../formats/mapping/propose';
import { emptyDraft } from '../formats/mapping/read-table';
import {
  exclusiveEnds,
  isClosingBalance,
  isLoanSchedule,
  readSchedule,
  SCHEDULE,
} from '../formats/readers/loan-schedule';
import { isSummary, nonEmptyRows } from '../formats/table/layout';
import type { ColumnMapping } from '../formats/table/mapping';
import { isDate } from '../formats/table/notation';
import type { ReadOptions } from '../formats/table/read-options';
import { RowLog } from '../formats/table/row-log';
import { dateCandidates } from '../formats/text/date-text';
import { readAmount, splitNumber } from '../formats/text/numbers';
import type { Locale } from '../formats/text/trade-fields';

interface Block<Column> {
  columns: Column[];
  cells: string[][];
}

const PERIOD_COLUMNS = ['start', 'end', 'notional'] as const;
type PeriodColumn = (typeof PERIOD_COLUMNS)[number];

/** A lender's table whose columns are not the grid's own is read as a file would be, by its headings. */
function lendersPeriods(lines: string[][], columns: string[], locale: Locale): string[][] | undefined {
  const rows = nonEmptyRows(lines, new RowLog());
  const options: ReadOptions = { dateOrder: locale.dateOrder, decimal: locale.decimal === ',' ? 'comma' : 'point' };
  if (!['start', 'end'].includes(columns[0]) || !isLoanSchedule(rows, options)) return undefined;
  const draft = emptyDraft('schedule');
  SCHEDULE.propose(rows, draft, { ...options, column: lines[0][columns.indexOf('notional')] }, new RowLog());
  const fitsGrid = draft.columns.every(({ role, column }) => columns[column] === role.replace('balance', 'notional'));
  // Dates and balances that are pasted at an end are ends, unless a heading says more.
  if (fitsGrid || (columns[0] === 'end' && draft.columns.map(({ role }) => role).join() === 'start,balance'))
    return undefined;
  const periods = readSchedule(rows, options, new RowLog());
  return periods.map(({ start, end, balance }) => [start, end, writeNumber(balance, locale.decimal)]);
}

/** `lines` lie under `columns`, and may have titles and a header above them and a total below. */
export function pastedPeriods<Column extends string>(
  lines: string[][],
  columns: Column[],
  locale: Locale,
): Block<Column | PeriodColumn> {
  const isFigure = (cell: string): boolean => splitNumber(cell) !== undefined || isDate(cell);
  const isText = (line: string[]): boolean => !line.some(isFigure) && line.every((cell) => !/^\W*[1-9]/.test(cell));
  const first = Math.max(
    0,
    lines.findIndex((line) => !isText(line)),
  );
  // Down one column, a second line of text is more likely a bad cell than a title.
  if (first > 1 && lines.every((line) => line.length === 1) && !statedScale(lines.slice(0, first).join(' ')))
    return { columns, cells: lines.slice(1) };
  const lenders = first > 0 ? lendersPeriods(lines, columns, locale) : undefined;
  if (lenders) return { columns: [...PERIOD_COLUMNS], cells: lenders };

  const cells = lines
    .slice(first)
    .filter((line, n) => n === 0 || !isSummary({ line: n, cells: line, raw: line }))
    .map((line) => [...line]);
  const [startAt, endAt, notionalAt] = PERIOD_COLUMNS.map((name) => columns.findIndex((column) => column === name));
  const heading = first > 0 ? (lines[first - 1][notionalAt] ?? '') : '';
  if (isClosingBalance(heading))
    throw new InputError(`${quoted(heading)} is what is left after each period; paste the balance at its start`);
  const notional: ColumnMapping = { column: notionalAt, heading, role: 'notional' };
  const titles = lines.slice(0, first).flatMap((line, n) => (n < first - 1 || !heading ? line.join(' ') : []));
  if (notionalAt >= 0) proposeScales(emptyDraft('schedule'), [notional], titles);
  const datesAt = (at: number): string[] =>
    cells.flatMap((line) => dateCandidates(line[at] ?? '')[locale.dateOrder] ?? []);
  const starts = datesAt(startAt);
  const ends = datesAt(endAt);
  const moved =
    starts.length === cells.length && ends.length === cells.length ? exclusiveEnds(starts, ends) : undefined;
  cells.forEach((line, n) => {
    if (moved) line[endAt] = moved[n];
    if (notional.scale && line[notionalAt])
      line[notionalAt] = writeNumber(readAmount(line[notionalAt], locale.decimal, notional.scale), locale.decimal);
  });
  return { columns, cells };
}
