/** Any table that a screen shows, as a file. Text stays text, numbers stay numbers, and dates stay dates. */
import Papa from 'papaparse';
import { z } from 'zod';
import { escapeForCsv } from '../../../core/api/text';
import { method, today } from '../shared/desk';
import { exportedFile } from './file';
import { amountFormat, dateCell, headCell, textCell, timeCell, workbookOf, type SheetCell } from './workbook';

/** An unrounded figure, and how to show it. With a `unit`, the value is in that unit. */
const figureSchema = z.strictObject({
  value: z.number(),
  decimals: z.int().min(0).max(30),
  unit: z.enum(['%', 'bp']).optional(),
  estimate: z.boolean().optional(),
});
const cellSchema = z.union([
  z.string().max(32_000),
  z.number(),
  z.null(),
  figureSchema,
  z.strictObject({ date: z.iso.date() }),
  z.strictObject({ time: z.iso.datetime() }),
]);
type TableFileCell = z.infer<typeof cellSchema>;

function figureCell({ value, decimals, unit, estimate }: z.infer<typeof figureSchema>): SheetCell {
  const format = `${estimate ? '"≈ "' : ''}${amountFormat(decimals)}${unit ? { '%': '%', bp: '" bp"' }[unit] : ''}`;
  return { type: Number, value: unit === '%' ? value / 100 : value, format };
}

function sheetCell(cell: TableFileCell, isHead: boolean): SheetCell {
  if (cell === null || cell === '') return null;
  if (typeof cell === 'number') return { type: Number, value: cell };
  if (typeof cell === 'string') return isHead ? headCell(cell) : textCell(cell);
  if ('value' in cell) return figureCell(cell);
  return 'date' in cell ? dateCell(cell.date) : timeCell(cell.time);
}

function csvCell(cell: TableFileCell): string | number | null {
  if (cell === null || typeof cell === 'number') return cell;
  if (typeof cell === 'string') return cell && escapeForCsv(cell);
  if ('value' in cell) return cell.value;
  return 'date' in cell ? cell.date : cell.time;
}

const csvOf = (rows: TableFileCell[][]): string => `\ufeff${Papa.unparse(rows.map((row) => row.map(csvCell)))}\r\n`;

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
