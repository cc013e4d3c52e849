/** Any table that a screen shows, as a file. Text stays text, and numbers stay numbers. */
import Papa from 'papaparse';
import { z } from 'zod';
import { escapeForCsv } from '../../../core/api/text';
import { method, today } from '../shared/desk';
import { exportedFile } from './file';
import { headCell, textCell, workbookOf, type SheetCell } from './workbook';

const cellSchema = z.union([z.string().max(32_000), z.number(), z.null()]);
type TableFileCell = z.infer<typeof cellSchema>;

function sheetCell(cell: TableFileCell, isHead: boolean): SheetCell {
  if (cell === null || cell === '') return null;
  if (typeof cell === 'number') return { type: Number, value: cell };
  return isHead ? headCell(cell) : textCell(cell);
}

const csvOf = (rows: TableFileCell[][]): string =>
  `\ufeff${Papa.unparse(rows.map((row) => row.map((cell) => (cell && typeof cell === 'string' ? escapeForCsv(cell) : cell))))}\r\n`;

export const tableMethods = {
  /** The first row holds the headings. */
  tableFile: method(
    'task',
    z.strictObject({
      name: z.string().max(300),
      format: z.enum(['xlsx', 'csv']),
      rows: z.array(z.array(cellSchema).max(500)).min(1).max(500_000),
    }),
    async (desk, { name, format, rows }) =>
      exportedFile(
        `${name.slice(0, 60)} ${today(desk)}`,
        format,
        format === 'csv'
          ? csvOf(rows)
          : await workbookOf(
              'Table',
              rows.map((row, n) => row.map((cell) => sheetCell(cell, n === 0))),
            ),
      ),
  ),
};
