/** Values by tenor and strike, from a mapped grid or list. What the values mean is the caller's. */
import { attempt, InputError } from '../../basics/errors';
import type { Unit } from '../../basics/numbers';
import { percent, quoted } from '../../basics/text';
import { check } from '../../checks/check';
import { tenorSchema } from '../../checks/fields';
import { tenorYears } from '../../dates/tenor';
import type { QuotedPremiumGrid } from '../../vols/from-premiums';
import { MAX_GRID_SIDE } from '../../vols/schema';
import type { MappedTable } from '../mapping/apply';
import { cellAt, isMissing, isNumeric } from '../table/layout';
import type { ColumnMapping, Mapping } from '../table/mapping';
import { midOf, plausibleRate, readQuoteValue } from '../table/notation';
import { AmbiguityError, TENOR_UNITS } from '../table/read-options';
import { NO_QUOTE, type RowLog, type TableRow } from '../table/row-log';
import { rejectExtraCells } from '../table/value-column';
import { readTenor, tenorIn } from '../text/date-text';
import { isStrike, sideOf, strikeReader, withoutSide } from './grid-strikes';

export const QUOTE_ROLES = ['quote', 'bid', 'ask', 'atTenor'];

/** One cell of the file, with its tenor and strike as written. It is `sided` if it is half of a bid and an ask. */
export type GridCell = Record<'tenor' | 'strike' | 'cell', string> & { sided: boolean; column: ColumnMapping };

export const isTenor = (cell: string): boolean => tenorIn(cell) !== undefined;
export const isBareNumber = (cell: string): boolean => /^\d{1,5}([.,]\d+)?$/.test(cell);

/** A column's own tenor or strike comes before its row's. */
export function cellsOfRow(row: TableRow, { columns, constants }: Mapping): GridCell[] {
  const [rowTenor, rowStrike] = ['tenor', 'strike'].map((role) => {
    const mapped = columns.find((column) => column.role === role);
    return mapped ? cellAt(row, mapped.column) : (constants[role] ?? '');
  });
  return columns.flatMap((column) => {
    const { role, tenor = rowTenor, strike = rowStrike } = column;
    if (!QUOTE_ROLES.includes(role)) return [];
    const sided = role === 'bid' || role === 'ask' || sideOf(strike) !== undefined;
    return { tenor, strike: withoutSide(strike), cell: cellAt(row, column.column), sided, column };
  });
}

/** The cells that have a tenor and a strike, for inferring units before any row is judged. */
export function gridCells(table: MappedTable): GridCell[] {
  if (!table.has('strike')) table.require('tenor', ...QUOTE_ROLES);
  table.require(...QUOTE_ROLES);
  for (const axis of ['tenor', 'strike'] as const)
    if (QUOTE_ROLES.some((role) => table.columnsOf(role).some((column) => !column[axis]))) table.require(axis);
  const cells = table.rows.flatMap((row) => cellsOfRow(row, table.mapping)).filter(({ strike }) => isStrike(strike));
  const bare = cells.find(({ tenor }) => isBareNumber(tenor));
  if (bare && !table.options.tenorUnit && !cells.some(({ tenor }) => isTenor(tenor)))
    throw new AmbiguityError(`Tenors such as ${quoted(bare.tenor)} have no unit.`, 'tenorUnit', TENOR_UNITS);
  return cells.filter(({ tenor }) => isTenor(tenor) || isBareNumber(tenor));
}

/** `read` turns a cell into its value, or throws why it cannot be one. `unit` is that of the columns that state none. */
export function readGrid(
  table: MappedTable,
  cells: GridCell[],
  unit: Unit,
  rowLog: RowLog,
  read: (cell: string, unit: Unit) => number = readQuoteValue,
): Pick<QuotedPremiumGrid, 'tenors' | 'strikes' | 'values' | 'atm' | 'relative'> {
  const { mapping, header, options } = table;
  const { relative, strikeOf } = strikeReader([...new Set(cells.map(({ strike }) => strike))], table, rowLog.notes);
  const withUnit = (text: string): string => (isBareNumber(text) ? text + (options.tenorUnit ?? '') : text);
  const tenors = new Map<number, string>();
  const strikes = new Set<number>();
  const quotes = new Map<string, { values: number[]; sided: boolean; row: TableRow }>();
  const readRow = (row: TableRow): string | undefined => {
    // A header with no corner cell is one short.
    if (header && mapping.columns.every(({ column }) => column < header.raw.length)) rejectExtraCells(row, header);
    const rowCells = cellsOfRow(row, mapping);
    for (const { tenor: tenorText, strike: strikeText, cell, sided, column } of rowCells) {
      const tenor = check(tenorSchema, readTenor(withUnit(tenorText)));
      const strike = strikeOf(strikeText);
      if (!tenors.has(tenorYears(tenor))) tenors.set(tenorYears(tenor), tenor);
      if (strike !== 'atm') strikes.add(plausibleRate(strike));
      if (tenors.size > MAX_GRID_SIDE || strikes.size > MAX_GRID_SIDE)
        throw new InputError(`a grid takes at most ${MAX_GRID_SIDE} tenors and as many strikes`);
      if (isMissing(cell)) continue;
      const location = `${tenor} at ${strike === 'atm' ? 'the money' : percent(strike)}`;
      const value = attempt(() => read(cell, column.unit ?? unit));
      if (value instanceof InputError) throw new InputError(`${location}: ${value.message}`);
      if (isNumeric(cell) && /\d$/.test(cell)) column.unit ??= unit;
      const key = `${tenorYears(tenor)}|${strike}`;
      const earlier = quotes.get(key);
      if (!earlier) quotes.set(key, { values: [value], sided, row });
      else if (sided && earlier.sided && earlier.values.length === 1) earlier.values.push(value);
      else if (!earlier.values.includes(value))
        throw new InputError(`${location} is there twice, with different figures`);
    }
    return rowCells.every(({ cell }) => isMissing(cell)) ? NO_QUOTE : undefined;
  };
  if (!table.has('tenor') && table.has('strike')) table.eachRow('strike', isStrike, 'a strike', readRow);
  else table.eachRow('tenor', (cell) => isTenor(withUnit(cell)), 'a tenor', readRow);
  for (const { sided, values, row } of quotes.values())
    if (sided && values.length === 1 && !rowLog.outcomes.some((outcome) => outcome.row === row.line))
      rowLog.refuseUsed(row, 'it has only one side of a bid and ask');
  const years = [...tenors.keys()].sort((a, b) => a - b);
  const sortedStrikes = [...strikes].sort((a, b) => a - b);
  const at = (length: number, strike: number | 'atm'): number | null =>
    [quotes.get(`${length}|${strike}`)].map((quote) => (quote ? midOf(quote.values) : null))[0];
  const atm = years.map((length) => at(length, 'atm'));
  return {
    tenors: years.map((length) => tenors.get(length) ?? ''),
    strikes: sortedStrikes,
    ...(relative && { relative }),
    values: years.map((length) => sortedStrikes.map((strike) => at(length, strike))),
    atm: atm.some((value) => value !== null) ? atm : undefined,
  };
}
