/** `--csv`: one header row, then unrounded numbers. Text is escaped against formula injection, as in an export. */
import type { Warning } from '../../../core/api/library';
import { escapeForCsv } from '../../../core/api/text';
import { streamOutput } from './output';
import { warn } from './terminal';

function csvCell(value: unknown): string {
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (typeof value === 'string') return value === '' ? '' : escapeForCsv(value);
  return Array.isArray(value) ? csvCell(value.join(';')) : '';
}

/** A field that a record lacks is an empty cell, and a list has `;` between its values. Records are written as they come. */
export async function printCsv(columns: readonly string[], records: Iterable<object>): Promise<void> {
  const { default: Papa } = await import('papaparse');
  // The quotes keep a cell whole in a spreadsheet whose separator is a semicolon.
  const line = (cells: readonly string[]): string =>
    `${Papa.unparse([cells], { quotes: (cell: string) => /[;|\t]/.test(cell) })}\n`;
  streamOutput((emit) => {
    emit(line(columns));
    for (const record of records) emit(line(columns.map((column) => csvCell(Reflect.get(record, column)))));
  });
}

/** The last columns of a table with a row per trade. */
export const STATUS_COLUMNS = ['warnings', 'notes', 'error', 'code'];

/** The row with its warnings as cells: their codes under `warnings`, and their texts under `notes`. */
export const withWarningCells = (row: { id?: string | null; warnings?: Warning[] | undefined }): object => ({
  ...row,
  warnings: row.warnings?.map(({ code }) => code),
  notes: row.warnings?.map(({ text }) => text).join(' '),
});

/** A table of totals has no cell for the book's warnings, so they go to standard error. */
export function reportWarnings(warnings: readonly Warning[]): void {
  for (const { text } of warnings) warn(text);
}
