/** Which column, or pair of columns, holds a table's values. */
import { InputError } from '../../basics/errors';
import type { Unit } from '../../basics/numbers';
import { quoted } from '../../basics/text';
import type { IndexName } from '../../indices/indices';
import { range } from '../../math/arrays';
import { cellAt, headingWord, indexIn, isMissing, isNumeric, widthOf, type TableLayout } from './layout';
import { midOf, readQuoteValue } from './notation';
import { AmbiguityError, indicesFor, type ReadOptions } from './read-options';
import type { TableRow } from './row-log';

export const BID = /^bid|bid(rate|price|yield|px)?$|^geld$/;
export const ASK = /^(ask|offer|ofr)|(ask|offer)(rate|price|yield|px)?$|^brief$/;

const BY_PREFERENCE = [
  /^(px)?(mid|mitte)|mid$/,
  /^(par|swap|ois|fixed|market|normal|black|implied|flat|cap)?(rate|quote|fixing|vol|vols|volatility|premium|satz|zins|zinssatz|taux)$/,
  /^(px)?settle(ment)?(price|px)?$/,
  /^(px|obs)?(last|value|close|price|level|wert)$/,
];
const EXCLUDED_HEADINGS = /volume|change|chg|percentile|spread|target|^(id|no|nr|row|days|strike|convexity)$/;

/** The one value column, or a bid and an ask. `taken` are columns that hold something else. */
export function valueColumns(
  { header, body, key }: TableLayout,
  index: IndexName | undefined,
  options: ReadOptions,
  taken: number[] = [],
): number[] {
  const sample = body.slice(0, 200);
  const name = (column: number): string => cellAt(header, column) || `column ${column + 1}`;
  const numeric = range(widthOf(sample)).filter(
    (column) => column !== key && !taken.includes(column) && sample.some((row) => isNumeric(cellAt(row, column))),
  );
  if (options.column) {
    const chosen = numeric.filter((column) => name(column).toLowerCase() === options.column?.toLowerCase());
    if (chosen.length === 0) throw new InputError(`it has no column of figures headed ${quoted(options.column)}`);
    return chosen.slice(0, 1);
  }
  const own = numeric.filter((column) => index && indexIn(name(column), indicesFor(options)) === index);
  const candidates = (own.length > 0 ? own : numeric).filter(
    (column) => !EXCLUDED_HEADINGS.test(headingWord(name(column))),
  );
  const headed = (pattern: RegExp): number[] => candidates.filter((column) => pattern.test(headingWord(name(column))));
  const mids = headed(BY_PREFERENCE[0]);
  const bids = headed(BID);
  const asks = headed(ASK);
  if (mids.length === 0 && bids.length === 1 && asks.length === 1) return [bids[0], asks[0]];
  const best = [...BY_PREFERENCE.map(headed), candidates].find((columns) => columns.length > 0) ?? [];
  if (best.length === 0) throw new InputError('it has no column of figures');
  if (best.length > 1)
    throw new AmbiguityError('More than one column could hold the figures.', 'column', best.map(name));
  return best;
}

/** The value of one cell, or the mid of a bid and an ask; undefined if there is none. */
export function midOfCells(cells: string[], unitOf: (position: number) => Unit): number | undefined {
  if (cells.every(isMissing)) return undefined;
  if (cells.some(isMissing)) throw new InputError('it has only one side of its bid and ask');
  return midOf(cells.map((cell, n) => readQuoteValue(cell, unitOf(n))));
}

export const rowValue = (row: TableRow, columns: number[], unit: Unit): number | undefined =>
  midOfCells(cellsIn([row], columns), () => unit);

/** Cells beyond the header's last are what a decimal comma or a stray separator leaves, and the row's values cannot be trusted. */
export function rejectExtraCells(row: TableRow, header: TableRow | undefined): void {
  const extra = header && row.cells.slice(header.raw.length).find(isNumeric);
  if (extra)
    throw new InputError(
      `it has more cells than the header, such as ${quoted(extra)}; a decimal comma in a comma-separated file must be in quotes`,
    );
}

export const cellsIn = (rows: TableRow[], columns: number[]): string[] =>
  rows.flatMap((row) => columns.map((column) => cellAt(row, column)));
