/** The one place where a mapping is applied: it picks the rows, and reads their cells by role. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { range } from '../../math/arrays';
import { cellAt, isNumeric, isSummary, widthOf } from '../table/layout';
import type { ColumnMapping, Mapping } from '../table/mapping';
import type { ReadOptions } from '../table/read-options';
import { RowLog, type TableRow } from '../table/row-log';

export function transposed(rows: TableRow[]): TableRow[] {
  return range(widthOf(rows)).map((column) => {
    const raw = rows.map((row) => row.raw[column] ?? '');
    return { line: column + 1, cells: rows.map((row) => cellAt(row, column)), raw };
  });
}

export class MappedTable {
  /** The block of data, less the rows that a key column leaves out. */
  readonly rows: TableRow[] = [];
  readonly header: TableRow | undefined;
  /** The caller's options under the mapping's own. */
  readonly options: ReadOptions;

  constructor(
    sheet: TableRow[],
    readonly mapping: Mapping,
    given: ReadOptions,
    private readonly rowLog: RowLog,
  ) {
    const { headerRow, firstRow, lastRow, columns } = mapping;
    this.options = { ...given, ...mapping.options };
    const keys = columns.filter(({ keep }) => keep);
    for (const row of mapping.transposed ? transposed(sheet) : sheet) {
      const other = keys.find(({ column, keep }) => !keep?.includes(cellAt(row, column)));
      if (row.line === headerRow) rowLog.skip((this.header = row), 'the header');
      else if (row.line < firstRow) rowLog.skip(row, 'a title');
      else if (row.line > (lastRow ?? Infinity)) rowLog.skip(row, 'outside the table');
      else if (other) rowLog.skip(row, `not ${other.keep?.join(' or ')}`);
      else this.rows.push(row);
    }
  }

  columnsOf(role: string): ColumnMapping[] {
    return this.mapping.columns.filter((column) => column.role === role);
  }

  has(role: string): boolean {
    return role in this.mapping.constants || this.columnsOf(role).length > 0;
  }

  /** Its cell, or else the role's constant; empty if it has neither. */
  text(row: TableRow, role: string): string {
    const mapped = this.mapping.columns.find((column) => column.role === role);
    return mapped ? cellAt(row, mapped.column) : (this.mapping.constants[role] ?? '');
  }

  /** Passes each row whose `keyRole` cell passes `isKey` to `read`, which returns a reason to skip it or throws one to refuse it. */
  eachRow(
    keyRole: string,
    isKey: (cell: string) => boolean,
    wanted: string,
    read: (row: TableRow) => string | undefined,
  ): void {
    const heading = this.header?.cells.join();
    for (const row of this.rows)
      this.rowLog.processRow(row, () => {
        const key = this.text(row, keyRole);
        if (isKey(key)) return read(row);
        if (row.cells.join() === heading) return 'the header again';
        if (isSummary(row) || !row.cells.some((cell) => cell !== key && isNumeric(cell))) return 'text, not data';
        throw new InputError(`${quoted(key)} is not ${wanted}`);
      });
  }
}
