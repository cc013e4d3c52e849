/** Finding the table in a sheet: its title, its header and its body. */
import { InputError } from '../../basics/errors';
import type { IndexName, Indices } from '../../indices/indices';
import { range } from '../../math/arrays';
import { MAX_COLUMNS } from '../limits';
import { indexNamed, normaliseName } from '../text/names';
import { normaliseText, splitNumber, unitOfSuffix } from '../text/numbers';
import { AmbiguityError, indicesFor, type ReadOptions } from './read-options';
import type { RowLog, TableRow } from './row-log';

const SAMPLE_ROWS = 200;

/** The rows that hold anything, without the empty columns to their left. */
export function nonEmptyRows(sheet: string[][], rowLog: RowLog): TableRow[] {
  const rows: TableRow[] = [];
  let leftMargin = Infinity;
  sheet.forEach((raw, n) => {
    const cells = raw.map(normaliseText);
    const first = cells.findIndex(Boolean);
    if (first < 0) return rowLog.skip({ line: n + 1 }, 'blank');
    cells.length = cells.findLastIndex(Boolean) + 1;
    if (cells.length > MAX_COLUMNS) throw new InputError(`row ${n + 1} is over the limit of 1,000 columns`);
    const numbersRows = cells[0] === '#' && cells.length > 2;
    if (!numbersRows && /^(#(?![a-z/]+[!?]?$|\d)|\/\/)/i.test(cells[0])) {
      rowLog.comments.push(cells.join(' '));
      return rowLog.skip({ line: n + 1 }, 'a comment');
    }
    leftMargin = Math.min(leftMargin, first);
    rows.push({ line: n + 1, cells, raw });
    return undefined;
  });
  return leftMargin > 0
    ? rows.map(({ line, cells, raw }) => ({ line, cells: cells.slice(leftMargin), raw: raw.slice(leftMargin) }))
    : rows;
}

export const cellAt = (row: TableRow | undefined, column: number): string => row?.cells[column] ?? '';

/** Empty, or one of the ways in which a source says that it has no value. */
export const isMissing = (cell: string): boolean =>
  /^(|[.-]+|n\.?\/?a\.?|n\.?d\.?|nan|null|none|k\.a\.|#n\/?[avd]\b.*)$/i.test(cell);

/** One number, or `bid/ask`. */
export function isNumeric(cell: string): boolean {
  const parts = cell.split('/');
  return (
    parts.length <= 2 &&
    parts.every((part) => {
      const suffix = splitNumber(part)?.suffix;
      return suffix === '' || (suffix !== undefined && unitOfSuffix(suffix) !== undefined);
    })
  );
}

export const isSummary = (row: TableRow): boolean =>
  /^(sub|grand)?(total|sum|average|mean|count|source|note|gesamt)/.test(normaliseName(row.cells.find(Boolean) ?? ''));

/** A row of units under the header, such as "%" in each column. */
export const isUnitsRow = ({ cells }: TableRow): boolean =>
  cells.every((cell) => /^[([]?(|-|%|pct|percent|bps?)[)\]]?$/i.test(cell));

export const widthOf = (rows: TableRow[]): number =>
  rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);

export interface TableLayout {
  /** The words above the header. */
  title: string;
  header: TableRow | undefined;
  above: TableRow[];
  body: TableRow[];
  /** The key column, such as the tenor or the date. */
  key: number;
}

/** The table whose rows are keyed by cells that pass `isKey`; undefined if there is none. Nothing is recorded yet. */
export function findLayout(rows: TableRow[], isKey: (cell: string) => boolean): TableLayout | undefined {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const counts = range(widthOf(sample)).map((column) => sample.filter((row) => isKey(cellAt(row, column))).length);
  const maxCount = Math.max(0, ...counts);
  if (maxCount === 0) return undefined;
  const key = counts.findIndex((count) => count * 2 > maxCount);
  const isData = (row: TableRow): boolean =>
    isKey(cellAt(row, key)) &&
    row.cells.some((cell, n) => n !== key && (isNumeric(cell) || (cell !== '' && isMissing(cell))));
  const first = rows.findIndex(isData);
  if (first < 0) return undefined;
  // The header is the last row above the data that has several cells and is not itself a malformed data row.
  const isMalformed = (row: TableRow): boolean =>
    /\d/.test(cellAt(row, key)) && row.cells.some((cell, n) => n !== key && isNumeric(cell));
  const at = rows
    .slice(0, first)
    .findLastIndex((row) => row.cells.length > 1 && !isKey(cellAt(row, key)) && !isMalformed(row) && !isUnitsRow(row));
  const start = at >= 0 ? at + 1 : rows.findIndex((row) => isKey(cellAt(row, key)) || isMalformed(row));
  const above = rows.slice(0, at >= 0 ? at : start);
  const units = rows.slice(start, first).filter(isUnitsRow);
  const title = [...above.flatMap(({ cells }) => cells), ...new Set(units.flatMap(({ cells }) => cells))].join(' ');
  return { title, header: rows[at], above, body: rows.slice(start), key };
}

/** A heading without its unit or anything in brackets. */
export const headingWord = (heading: string): string =>
  normaliseName(heading.replace(/\(.{0,200}?\)|\[.{0,200}?\]|\bin (%|percent|bps?)|[ _](pct|percent|bps?)$/gi, ''));

export const findColumn = (header: TableRow | undefined, pattern: RegExp): number =>
  header?.cells.findIndex((cell) => pattern.test(headingWord(cell))) ?? -1;

/** The index that some run of words names; the longest run wins, so that "term SOFR 3M" is not taken for SOFR. */
export function indexIn(text: string, indices: Indices): IndexName | undefined {
  const words = text.split(/[\s_,;()-]+/).slice(0, 200);
  for (let length = 5; length > 0; length--) {
    for (let from = 0; from + length <= words.length; from++) {
      const found = indexNamed(words.slice(from, from + length).join(' '), indices);
      if (found) return found;
    }
  }
  return undefined;
}

/** The index given, or else the one that the file's own words name. */
export function inferIndex(text: string, options: ReadOptions): IndexName {
  const named = indexIn(text, indicesFor(options));
  const index = options.index ?? named;
  if (!index)
    throw new AmbiguityError('The file does not say which index it is for.', 'index', indicesFor(options).names);
  return index;
}
