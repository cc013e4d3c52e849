/** The sheets of an xlsx or xls workbook, as rows of text cells that read as the spreadsheet shows them. */
import type { CellObject, WorkSheet } from '@e965/xlsx';
import { InputError } from '../../basics/errors';
import { writeNumber } from '../../basics/numbers';
import { checkCellLength, checkCells, checkColumns, checkRows, limitOf } from '../limits';
import { boundedXlsx } from './xlsx-limits';

export interface Sheet {
  name: string;
  rows: string[][];
}

const MS_PER_DAY = 86_400_000;
const checkAllRows = limitOf(2_000_000, 'rows in all its sheets');
/** A text is stored once however many cells show it, so the file's size does not bound this. */
const checkAllText = limitOf(100_000_000, 'characters');

/** A number format without its quoted text, escaped characters, colours and locales. */
const formatCodes = (format: string): string => format.replace(/"[^"]*"|\\.|\[[^[\]]*\]/g, '');

function isDateCell({ z: format, w: shown = '' }: CellObject): boolean {
  // The first cell in a locale's built-in date format comes with no format, but is shown as m/d/yy or h:mm:ss.
  if (format === undefined) return /^\d+([/:])\d+\1\d+$/.test(shown);
  // The library's own test takes `#,##0 USD` for a date.
  const codes = formatCodes(String(format)).replace(/s[.,]0+/gi, 's');
  return /[dmyhs]/i.test(codes) && !/[0#?]/.test(codes);
}

/** The library turns CRLF into LF, but an export must import unchanged. The cell's XML says which each break was. */
function withCarriageReturns(text: string, xml: unknown): string {
  if (typeof xml !== 'string' || !xml.includes('_x000D_')) return text;
  const breaks = xml.replaceAll('_x005F_', '').match(/(_x000D_)?\n/g) ?? [];
  let n = 0;
  return text.replace(/\n/g, () => (breaks[n++] === '_x000D_\n' ? '\r\n' : '\n'));
}

/** A cell shown as 3.66% stays so, since a plain 0.0366 under the heading "Rate (%)" would be misread. */
function cellValue(cell: CellObject | undefined, epochMs: number): unknown {
  if (cell?.t === 'e') return cell.w ?? '#N/A';
  if (typeof cell?.v === 'string') return withCarriageReturns(cell.v, cell.r) || undefined;
  if (typeof cell?.v !== 'number' || !Number.isFinite(cell.v)) return cell?.v;
  if (formatCodes(String(cell.z ?? '')).includes('%')) return writeNumber(cell.v, '.', 'percent');
  return isDateCell(cell) ? new Date(epochMs + cell.v * MS_PER_DAY) : cell.v;
}

/** What the sheets read so far hold between them. */
interface Totals {
  rows: number;
  cells: number;
  characters: number;
}

/** The rows from the first to the last that holds a value, each as far as its own last value, and the widest's width. */
function sheetValues(sheet: WorkSheet, epochMs: number, totals: Totals): { values: unknown[][]; width: number } {
  const cells = (sheet['!data'] ?? []) as (CellObject[] | undefined)[];
  checkAllRows((totals.rows += cells.length), 'the workbook');
  let width = 0;
  const rows = Array.from(cells, (row, n) => {
    const values = row?.map((cell) => cellValue(cell, epochMs)) ?? [];
    values.length = values.findLastIndex((value) => value !== undefined) + 1;
    width = Math.max(width, values.length);
    for (const value of values) {
      if (typeof value !== 'string') continue;
      checkCellLength(value.length, `a cell in row ${n + 1}`);
      totals.characters += value.length;
    }
    return values;
  });
  const height = rows.findLastIndex(({ length }) => length > 0) + 1;
  checkRows(height - 1);
  checkColumns(width, 'a sheet');
  checkCells((totals.cells += height * width), 'the workbook');
  checkAllText(totals.characters, 'the workbook');
  return { values: rows.slice(0, height), width };
}

function cellText(cell: unknown): string {
  if (cell instanceof Date)
    return Number.isNaN(cell.getTime()) ? '#DATE!' : new Date(cell.getTime() + 500).toISOString().slice(0, 10);
  // A fourth decimal keeps 1.234 from looking like a thousand and more.
  if (typeof cell === 'number')
    return Number.isFinite(cell) ? writeNumber(cell, '.').replace(/^-?[1-9]\d{0,2}\.\d{3}$/, '$&0') : '#NUM!';
  if (typeof cell === 'string') return cell;
  return typeof cell === 'boolean' ? String(cell) : '';
}

const DAYS_1900_TO_1904 = 1462;
const DATE_HEADING = /date|datum|\b(day|start|end|from|to|effective|maturity|expiry|termination|period|as of)\b/i;

/** A serial date with no date format looks like any other number, so it is known by its heading, or as a table's first column. */
function rebase1904(data: unknown[][]): unknown[][] {
  const headings: string[] = [];
  return data.map((row) => {
    const first = row.findIndex((cell) => cellText(cell) !== '');
    const hasNumbers = row.some((cell) => typeof cell === 'number');
    return row.map((cell, n) => {
      if (typeof cell === 'string' && !hasNumbers) headings[n] = cell;
      const heading = headings.at(n) ?? '';
      const isDay =
        DATE_HEADING.test(heading) ||
        (n === first &&
          !/id\b|ref|trade|deal|no\b|notional|amount|balance|nominal|principal|size|premium/i.test(heading));
      return typeof cell === 'number' && cell >= 20_000 && cell < 98_000 && isDay ? cell + DAYS_1900_TO_1904 : cell;
    });
  });
}

export const isXls = (bytes: Uint8Array): boolean => bytes[0] === 0xd0 && bytes[1] === 0xcf;

export async function workbookSheets(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    const file = isXls(bytes) ? bytes : await boundedXlsx(bytes);
    const { read } = await import('@e965/xlsx');
    const book = read(file, { type: 'array', dense: true, cellNF: true, cellFormula: false, cellHTML: false });
    const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
    const epochMs = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
    const totals = { rows: 0, cells: 0, characters: 0 };
    // The library leaves out a sheet that it cannot parse, and that throws here.
    const sheets = book.SheetNames.map((name) => ({ name, ...sheetValues(book.Sheets[name], epochMs, totals) }));
    return sheets.map(({ name, values, width }) => {
      const blank = new Array<string>(width).fill('');
      const texts = (row: unknown[]): string[] => (row.length > 0 ? blank.map((_, n) => cellText(row[n])) : blank);
      return { name, rows: (from1904 ? rebase1904(values) : values).map(texts) };
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      isXls(bytes)
        ? 'it is a damaged or password-protected workbook: save it as plain xlsx or CSV'
        : 'it is a damaged workbook, or an archive that is not xlsx',
    );
  }
}
