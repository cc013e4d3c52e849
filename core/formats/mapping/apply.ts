/** The one place where a mapping is applied: it picks the rows, and reads their cells by role. */
import { InputError } from '../../basics/errors';
import type { DecimalMark, Unit } from '../../basics/numbers';
import { quoted } from '../../basics/text';
import type { IndexName } from '../../indices/indices';
import { range } from '../../math/arrays';
import { cellAt, isNumeric, isSummary, widthOf } from '../table/layout';
import type { ColumnMapping, Mapping, Role } from '../table/mapping';
import {
  inferDateOrder,
  inferDecimalMark,
  inferRateUnit,
  surveyMagnitudes,
  UNIT_LABELS,
  type RateUnitHints,
} from '../table/notation';
import { AmbiguityError, indicesFor, type ReadOptions } from '../table/read-options';
import { RowLog, type TableRow } from '../table/row-log';
import { cellsIn, midOfCells } from '../table/value-column';
import { dateCandidates, readDate, type DateOrder } from '../text/date-text';
import { readAmount } from '../text/numbers';

const SIDES = ['bid', 'ask'];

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
  /** Whether a row is a total or a note, whose cells say nothing of the table's notation. */
  isFooter = isSummary;
  /** The sheet's rows above the block or, if it is turned over, above its first mapped row. */
  readonly titles: TableRow[];
  private readonly above: TableRow[] = [];
  private order: DateOrder | undefined;
  private mark: DecimalMark | undefined;
  /** By role, the unit of its columns that state none. */
  private readonly units = new Map<string, Unit>();
  private readonly meanings = new Map<ColumnMapping, string>();

  constructor(
    sheet: TableRow[],
    readonly mapping: Mapping,
    readonly roles: Record<string, Role>,
    given: ReadOptions,
    private readonly rowLog: RowLog,
  ) {
    const { headerRow, firstRow, lastRow, columns } = mapping;
    this.options = { ...given, ...mapping.options };
    const keys = columns.flatMap(({ column, keep }) =>
      keep ? { column, keep, lowered: new Set(keep.map((value) => value.toLowerCase())) } : [],
    );
    for (const row of mapping.transposed ? transposed(sheet) : sheet) {
      const other = keys.find(({ column, lowered }) => !lowered.has(cellAt(row, column).toLowerCase()));
      if (row.line < firstRow) this.above.push(row);
      if (row.line === headerRow) rowLog.skip((this.header = row), 'the header');
      else if (row.line < firstRow) rowLog.skip(row, 'a title');
      else if (row.line > (lastRow ?? Infinity)) rowLog.skip(row, 'outside the table');
      else if (other) rowLog.skip(row, `not ${other.keep.join(' or ')}`);
      else this.rows.push(row);
    }
    this.titles = mapping.transposed
      ? sheet.slice(0, Math.min(...columns.map(({ column }) => column)))
      : this.above.filter((row) => row !== this.header);
    for (const column of columns) this.record(column);
  }

  /** The words between the block and any figures above it. Only the quotes' date, which no mapping can hold, is read from them. */
  caption(): string {
    const figures = this.above.findLastIndex(
      (row) => row !== this.header && /^[-+\d]/.test(row.cells[0]) && row.cells.some(isNumeric),
    );
    const lines = this.above.slice(figures + 1);
    return lines.map((row) => (row === this.header ? row.cells[0] : row.cells.join(' '))).join(', ');
  }

  /** Skips the rows that fail a test which no key column can make. */
  keepRows(test: (row: TableRow) => boolean, why: string): void {
    for (const row of this.rows.splice(0)) {
      if (test(row)) this.rows.push(row);
      else this.rowLog.skip(row, why);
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

  /** Refuses a mapping that has none of these roles, and names the first. */
  require(...roles: string[]): void {
    if (roles.some((role) => this.has(role))) return;
    throw new InputError(
      `Choose the column that holds the ${this.labelOf(roles[0])}: the role ${quoted(roles[0])} in --layout FILE`,
    );
  }

  /** Writes a setting that was inferred late back into the mapping, so that it is shown. */
  settle<Key extends keyof Mapping['options']>(key: Key, value: Mapping['options'][Key]): void {
    Object.assign(this.options, { [key]: value });
    this.mapping.options[key] = value;
  }

  /** The index, which is asked for if nothing gives it. */
  index(): IndexName {
    const { index } = this.options;
    if (!index)
      throw new AmbiguityError('The file does not say which index it is for.', 'index', indicesFor(this.options).names);
    this.settle('index', index);
    return index;
  }

  /** Says what a role's columns were taken as, in place of its label: "par OIS rates". The unit or scale is added. */
  describe(source: string | ColumnMapping, meaning: string): void {
    for (const column of this.sourcesOf(source)) {
      this.meanings.set(column, meaning);
      this.record(column);
    }
  }

  /** From the cells of every date and tenor role. */
  dateOrder(): DateOrder {
    if (this.order) return this.order;
    const cells = [...this.cellsOfType('date'), ...this.cellsOfType('tenor')];
    this.order = inferDateOrder(cells, '', this.options);
    if ([...new Set(cells)].map(dateCandidates).some(({ dmy, mdy }) => dmy !== mdy))
      this.settle('dateOrder', this.order);
    return this.order;
  }

  date(row: TableRow, role: string): string {
    return readDate(this.text(row, role), this.dateOrder());
  }

  /**
   * The unit of a role's or a column's bare numbers. Columns of one role that state none share one, as do a bid and an ask.
   * It is inferred once: call this before `rate` to give `hints`, such as the `context` of market rates or fewer `cells`.
   */
  unit(source: string | ColumnMapping, hints: Partial<RateUnitHints> = {}): Unit {
    const own = this.sourcesOf(source).at(0);
    const role = own?.role ?? (typeof source === 'string' ? source : source.role);
    const known = own?.unit ?? this.units.get(role);
    if (known) return known;
    const isSide = SIDES.includes(role);
    const group = this.mapping.columns.filter((column) =>
      isSide ? SIDES.includes(column.role) : column.role === role,
    );
    const open = group.filter(({ unit }) => !unit);
    const cells = hints.cells ?? this.cellsOf(open, [role]);
    const given = (isSide ? group.find(({ unit }) => unit)?.unit : undefined) ?? this.options[hints.option ?? 'unit'];
    const unit = inferRateUnit(
      { texts: [], given, option: 'unit', maxDecimal: 0.15, what: 'Rates', ...hints, cells },
      this.rowLog.notes,
    );
    for (const name of isSide ? SIDES : [role]) this.units.set(name, unit);
    // Where every number has its own unit, nothing was decided.
    const wasDecided = given ?? hints.given ?? surveyMagnitudes(cells).typical;
    for (const column of open) {
      if (wasDecided) column.unit = unit;
      this.record(column);
    }
    return unit;
  }

  /** Undefined if the row has none. A role with no column is the mid of the roles `bid` and `ask`; so is a cell "bid/ask". */
  rate(row: TableRow, source: string | ColumnMapping): number | undefined {
    const columns = this.sourcesOf(source).slice(0, typeof source === 'string' && !this.has(source) ? 2 : 1);
    if (columns.length === 0 && typeof source === 'string')
      return midOfCells([this.text(row, source)], () => this.unit(source));
    return midOfCells(
      columns.map(({ column }) => cellAt(row, column)),
      (n) => this.unit(columns[n]),
    );
  }

  /** From the cells of every amount and rate role. */
  decimalMark(): DecimalMark {
    if (this.mark) return this.mark;
    const amounts = this.cellsOfType('amount');
    this.mark = inferDecimalMark(amounts, this.cellsOfType('rate'), this.options);
    if (amounts.some((cell) => /[.,]/.test(cell))) this.settle('decimal', this.mark === ',' ? 'comma' : 'point');
    return this.mark;
  }

  /** Times the column's scale, unless it has its own, as `25m` does. `text` is for one item of a cell that holds a list. */
  amount(row: TableRow, role: string, text = this.text(row, role)): number {
    return readAmount(text, this.decimalMark(), this.columnsOf(role).at(0)?.scale);
  }

  private sourcesOf(source: string | ColumnMapping): ColumnMapping[] {
    if (typeof source !== 'string') return [source];
    const isMid = !this.has(source) && this.roles[source].type === 'rate';
    return (isMid ? SIDES : [source]).flatMap((role) => this.columnsOf(role));
  }

  /** The items in these columns, and in the constants of these roles. A list has `;` between its items. */
  private cellsOf(columns: ColumnMapping[], roles: string[]): string[] {
    const constants = Object.entries(this.mapping.constants).filter(([role]) => roles.includes(role));
    const data = this.rows.filter((row) => !this.isFooter(row));
    const cells = cellsIn(
      data,
      columns.map(({ column }) => column),
    );
    return [...cells, ...constants.map(([, text]) => text)].flatMap((cell) =>
      cell.split(/[;|]/).map((item) => item.trim()),
    );
  }

  private cellsOfType(type: Role['type']): string[] {
    const roles = Object.keys(this.roles).filter((role) => this.roles[role].type === type);
    return this.cellsOf(
      roles.flatMap((role) => this.columnsOf(role)),
      roles,
    );
  }

  private labelOf(role: string): string {
    return role === 'key'
      ? 'a key that picks rows'
      : this.roles[role].label.replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase());
  }

  private record(column: ColumnMapping): void {
    const { heading, role, scale = 1, unit = this.units.get(role) } = column;
    const parts = [this.meanings.get(column) ?? this.labelOf(role)];
    if (unit) parts.push(`in ${UNIT_LABELS[unit]}`);
    if (scale !== 1) parts.push(`times ${scale.toLocaleString('en-US')}`);
    this.rowLog.recordColumn(heading || `column ${column.column + 1}`, parts.join(', '));
  }

  /** Passes each row whose `keyRole` cell passes `isKey` to `read`, which returns a reason to skip it or throws one to refuse it. */
  eachRow(
    keyRole: string,
    isKey: (cell: string, row: TableRow) => boolean,
    wanted: string,
    read: (row: TableRow) => string | undefined,
  ): void {
    const heading = this.header?.cells.join();
    for (const row of this.rows)
      this.rowLog.processRow(row, () => {
        const key = this.text(row, keyRole);
        if (isKey(key, row)) return read(row);
        if (row.cells.join() === heading) return 'the header again';
        if (isSummary(row) || !row.cells.some((cell) => cell !== key && isNumeric(cell))) return 'text, not data';
        throw new InputError(`${quoted(key)} is not ${wanted}`);
      });
  }
}
