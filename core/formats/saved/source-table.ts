/** A sheet as it was read, for the dialog to show and for its mapping to be saved. */
import { transposed } from '../mapping/apply';
import { cellAt } from '../table/layout';
import { mappingSchema, type Mapping } from '../table/mapping';
import type { ReadOptions } from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import type { SavedMapping } from './schema';

export interface SourceTable {
  /** The names of a workbook's sheets, and of this one. A text file has none. */
  sheets: string[];
  sheet: string | undefined;
  rows: TableRow[];
  options: ReadOptions & { mapping?: Mapping | undefined; remembered?: SavedMapping[] | undefined };
  /** It holds the mapping, as far as it got. */
  rowLog: RowLog;
  /** The saved mapping that it was read by. */
  saved: SavedMapping | undefined;
}

/** These say what is done with one file, or which column detection should take. They are no part of a mapping. */
const NOT_MAPPED = ['asOf', 'replace', 'column', 'party'];

export const mappedOptions = (options: ReadOptions): Mapping['options'] =>
  Object.fromEntries(
    Object.entries<unknown>(options).filter(
      ([name, value]) => value !== undefined && name in mappingSchema.shape.options.shape && !NOT_MAPPED.includes(name),
    ),
  );

export const rowsAsMapped = (rows: TableRow[], mapping: Pick<Mapping, 'transposed'> | undefined): TableRow[] =>
  mapping?.transposed ? transposed(rows) : rows;

/** The whole of how it was read: with the options that were given, its sheet, and the headings that its columns have. */
export function mappingOf({ rows, sheet, options, rowLog: { mapping: draft } }: SourceTable): Mapping | undefined {
  if (!draft) return undefined;
  const { as, headerRow, firstRow, lastRow, columns, constants } = draft;
  const header = rowsAsMapped(rows, draft).find(({ line }) => line === headerRow);
  return {
    as,
    ...(draft.transposed && { transposed: true }),
    headerRow,
    firstRow,
    lastRow,
    columns: columns.map((column) => ({ ...column, heading: cellAt(header, column.column).slice(0, 500) })),
    constants,
    options: mappedOptions({ ...options, ...draft.options, sheet }),
  };
}
