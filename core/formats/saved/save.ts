/** Turns the mapping of one file into one that finds the same table in the next. */
import { attempt, InputError } from '../../basics/errors';
import type { Indices } from '../../indices/indices';
import type { Mapping } from '../table/mapping';
import { isDate } from '../table/notation';
import type { TableRow } from '../table/row-log';
import { endOfRun, hasHeadings, labelsOf, latestDateIn, statementsIn, titleOf } from './landmarks';
import { MAX_HEADING, type SavedMapping } from './schema';
import { mappingOf, rowsAsMapped, type SourceTable } from './source-table';

/** The end is tied to what follows the table, so that new rows are taken in. It is a number only if nothing marks it. */
function endOf(rows: TableRow[], { firstRow, lastRow }: Mapping): Pick<SavedMapping, 'lastRow' | 'endsBefore'> {
  const next = lastRow === null ? undefined : rows.find(({ line }) => line > lastRow);
  if (!next) return { lastRow: null };
  const endsBefore = labelsOf(next);
  if (rows.find((row) => row.line >= firstRow && labelsOf(row) === endsBefore) === next)
    return { lastRow: null, endsBefore };
  const end = rows.findLast(({ line }) => line < next.line)?.line;
  return endOfRun(rows, firstRow) === end ? { lastRow: null, endsBefore: '' } : { lastRow };
}

/** The roles whose constant is a date of one file alone. */
const FILE_DATES = ['curveDate', 'date', 'drawdown'];

/** Leaves out what would tie tomorrow's file to today's date. */
function undated(rows: TableRow[], mapping: Mapping): Pick<SavedMapping, 'constants' | 'keepLatest'> {
  const constants = Object.entries(mapping.constants).filter(([role]) => !FILE_DATES.includes(role));
  const latest = mapping.columns.find(
    ({ column, keep }) =>
      keep?.length === 1 && isDate(keep[0]) && keep[0] === attempt(() => latestDateIn(rows, mapping, column)),
  );
  return { constants: Object.fromEntries(constants), ...(latest && { keepLatest: latest.column }) };
}

export function savedMappingOf(table: SourceTable | undefined): SavedMapping {
  const mapping = table && mappingOf(table);
  if (!table || !mapping) throw new InputError('it is not a table whose columns can be mapped');
  const rows = rowsAsMapped(table.rows, mapping);
  const header = rows.find(({ line }) => line === mapping.headerRow);
  // Blank rows above the data may hold data tomorrow.
  const firstRow = (rows.findLast(({ line }) => line < mapping.firstRow)?.line ?? 0) + 1;
  const title = titleOf(rows, table.rowLog.comments, mapping.headerRow, firstRow);
  const saved = { ...mapping, firstRow, ...endOf(rows, mapping), ...undated(rows, mapping), title };
  if (!header) return { ...saved, headerRow: null };
  const headings = header.cells.map((cell) => cell.slice(0, MAX_HEADING));
  const alike = rows.filter((row) => hasHeadings(row, headings));
  return { ...saved, headings, ...(alike.length > 1 && { occurrence: alike.indexOf(header) + 1 }) };
}

/** As a file for a person to edit. */
export const savedMappingText = (table: SourceTable | undefined): string =>
  `${JSON.stringify(savedMappingOf(table), null, 2)}\n`;

/** Equal for two mappings that are for the same table, so that the later takes the place of the earlier. */
export const purposeOf = (saved: SavedMapping, indices: Indices): string =>
  JSON.stringify([
    saved.as,
    saved.options.index,
    saved.transposed === true,
    saved.headings?.map((heading) => heading.toLowerCase()),
    saved.occurrence,
    saved.options.sheet?.replace(/\d/g, ''),
    statementsIn(saved.title ?? '', indices),
  ]);
