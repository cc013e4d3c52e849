/** Tables of typed columns, as a workbook with a sheet for each, or as one CSV. */
import Papa from 'papaparse';
import { escapeForCsv } from '../../../core/api/text';
import {
  amountCell,
  dateCell,
  headCell,
  rateCell,
  textCell,
  timeCell,
  workbookOfTables,
  type SheetCell,
} from '../exports/workbook';

type Kind = 'text' | 'date' | 'time' | 'amount' | 'rate' | 'number';
type Value = string | number | null | undefined;

export interface LinkTable {
  name: string;
  /** The first is `key`, which tells the rows apart. */
  columns: [name: string, kind: Kind][];
  rows: Value[][];
}

export function table(name: string, kinds: Record<string, Kind>, rows: readonly Record<string, Value>[]): LinkTable {
  const columns = Object.entries<Kind>({ key: 'text', ...kinds });
  return { name, columns, rows: rows.map((row) => columns.map(([column]) => row[column])) };
}

/** The most that a spreadsheet's cell holds. */
const MAX_TEXT = 32_000;

function sheetCell(value: Value, kind: Kind): SheetCell {
  if (value === null || value === undefined || value === '') return null;
  if (typeof value === 'number') {
    if (kind === 'number') return { type: Number, value };
    return kind === 'rate' ? rateCell(value) : amountCell(value);
  }
  if (kind === 'date') return dateCell(value);
  return kind === 'time' ? timeCell(value) : textCell(value.slice(0, MAX_TEXT));
}

export const tablesAsWorkbook = (tables: readonly LinkTable[]): Promise<Uint8Array> =>
  workbookOfTables(
    tables.map(({ name, columns, rows }) => ({
      name,
      widths: columns.map(([column]) => (column === 'key' ? 28 : 19)),
      rows: [
        columns.map(([column]) => headCell(column)),
        ...rows.map((row) => row.map((value, n) => sheetCell(value, columns[n][1]))),
      ],
    })),
  );

function csvCell(value: Value, kind: Kind): string | number | null {
  if (typeof value !== 'string') return value ?? null;
  return kind === 'text' && value ? escapeForCsv(value) : value;
}

/** One rectangle: a row names its table, and leaves the columns of other tables empty. */
export function tablesAsCsv(tables: readonly LinkTable[]): string {
  const heads = [...new Set(tables.flatMap(({ columns }) => columns.map(([column]) => column)))];
  const lines = tables.flatMap(({ name, columns, rows }) => {
    const positions = heads.map((head) => columns.findIndex(([column]) => column === head));
    return rows.map((row) => [name, ...positions.map((n) => (n < 0 ? null : csvCell(row[n], columns[n][1])))]);
  });
  return `\ufeff${Papa.unparse([['table', ...heads], ...lines], { quotes: (cell: unknown) => /[;|\t]/.test(String(cell)) })}\r\n`;
}
