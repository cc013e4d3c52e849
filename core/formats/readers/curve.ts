/** A curve from a table of par quotes, discount factors, zero rates or forward rates. */
import type { CurveData } from '../../curves/schema';
import type { MappedTable } from '../mapping/apply';
import type { TableKind } from '../mapping/table-kind';
import { cellAt, isNumeric } from '../table/layout';
import { isDate } from '../table/notation';
import { AmbiguityError, CURVE_VALUE_KINDS, TENOR_UNITS } from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { proposeCurve } from './curve-detection';
import { readDiscountFactors } from './curve-discount-factors';
import { keyedTable } from './curve-keys';
import { isCount, isInstrument, tenorFromCount } from './curve-labels';
import { readQuotes } from './curve-quotes';
import { descriptiveNotes } from './curve-value-kind';
import { noteQuoteDate } from './quote-date';

/** Leaves the rows of the last day, and gives its date as the file has it. */
function keepLastDay(table: MappedTable): string | undefined {
  const dateOf = (row: TableRow): string => table.text(row, 'curveDate');
  const written = [...new Set(table.rows.map(dateOf))].filter(isDate);
  if (written.length < 2) return written.at(0);
  const dayOf = (row: TableRow): string => (isDate(dateOf(row)) ? table.date(row, 'curveDate') : '');
  const last = table.rows.map(dayOf).reduce((a, b) => (a > b ? a : b));
  table.keepRows((row) => [last, ''].includes(dayOf(row)), 'an earlier day');
  table.describe('curveDate', `the curve’s date, of which the last, ${last}, was read`);
  return last;
}

/** Writes bare numbers in the key column as tenors. */
function labelCounts(table: MappedTable, role: string): void {
  const column = table.columnsOf(role).at(0)?.column ?? -1;
  table.rows.forEach((row, n) => {
    const count = cellAt(row, column);
    const unit = table.text(row, 'tenorUnit') || table.options.tenorUnit;
    if (!isCount(count) || row.cells.length < 2 || (isDate(count) && !(unit && role === 'tenor'))) return;
    if (!unit) throw new AmbiguityError(`Tenors such as "${count}" have no unit.`, 'tenorUnit', TENOR_UNITS);
    table.rows[n] = { ...row, cells: row.cells.with(column, tenorFromCount(count, unit)) };
  });
}

/** The text that may date the quotes. A date is no part of a mapping, which must also fit tomorrow's file. */
function titleOf({ titles: above, rows }: MappedTable, rowLog: RowLog): string {
  const isData = ({ cells }: TableRow): boolean =>
    cells.some(isNumeric) && (cells.some(isInstrument) || isDate(cells[0]));
  const top = above.slice(0, Math.max(0, above.findIndex(isData)));
  const title = [...above.slice(above.findLastIndex(isData) + 1), ...top].flatMap(({ cells }) => cells);
  return title.join(' ') + descriptiveNotes(rows, rowLog);
}

/** For each kind of figure, the roles that can place it in time, in order of preference. */
const KEY_ROLES = {
  par: ['tenor', 'start'],
  zero: ['end', 'tenor'],
  discount: ['end', 'tenor'],
  forward: ['start', 'fixingDate', 'end', 'tenor'],
};

function build(mapped: MappedTable, rowLog: RowLog): CurveData {
  const table = mapped.has('ticker') ? keyedTable(mapped, rowLog) : mapped;
  const { figures } = table.options;
  const keyRoles = KEY_ROLES[figures ?? 'par'];
  table.require('tenor', ...(figures ? keyRoles : KEY_ROLES.forward));
  if (!table.has('bid') || !table.has('ask')) table.require('value');
  const index = table.index();
  if (!figures) throw new AmbiguityError('The layout does not say what the figures are.', 'figures', CURVE_VALUE_KINDS);
  const key = keyRoles.find((role) => table.has(role)) ?? 'tenor';
  const ownDate = keepLastDay(table);
  labelCounts(table, key);
  const title = titleOf(table, rowLog);
  const headings = ['tenor', key, 'value', 'bid', 'ask'].flatMap((role) =>
    table.columnsOf(role).map(({ column }) => cellAt(table.header, column)),
  );
  noteQuoteDate(ownDate ?? [title, ...headings].join(', '), table.options, rowLog);
  return figures === 'par'
    ? { index, quotes: readQuotes(table, key, rowLog) }
    : { index, discountFactors: readDiscountFactors(table, { figures, key, ownDate, title }, rowLog) };
}

export const CURVE_TABLE: TableKind<CurveData> = {
  label: 'Curve',
  roles: {
    tenor: { label: 'Tenors or contracts', type: 'tenor' },
    value: { label: 'Rates, prices or discount factors', type: 'rate' },
    bid: { label: 'Bids', type: 'rate' },
    ask: { label: 'Asks', type: 'rate' },
    tenorUnit: { label: 'Unit of each tenor', type: 'text' },
    type: { label: 'Kind of each quote', type: 'text' },
    start: { label: 'Start dates', type: 'date' },
    end: { label: 'End or maturity dates', type: 'date' },
    fixingDate: { label: 'Fixing dates of forwards', type: 'date' },
    curveDate: { label: 'Curve’s date', type: 'date' },
    convexity: { label: 'Convexity adjustments', type: 'rate' },
    fixedFrequency: { label: 'Fixed leg’s frequency', type: 'text' },
    fixedDayCount: { label: 'Fixed leg’s day count', type: 'text' },
    forwardTenor: { label: 'Period of forwards (a tenor, or "instantaneous")', type: 'text' },
    forwardIndex: { label: 'Index of forwards, if not the curve’s', type: 'text' },
    ticker: { label: 'ORE keys or Strata tickers', type: 'text' },
    field: { label: 'Strata field names', type: 'text' },
  },
  settings: ['index', 'figures', 'compounding', 'dayCount', 'tenorUnit', 'contract'],
  template: [
    ['Index', 'Tenor', 'Par rate (%)'],
    ['USD-SOFR', '6M', '3.70'],
    ['USD-SOFR', '1Y', '3.62'],
    ['USD-SOFR', '5Y', '3.68'],
  ],
  propose: proposeCurve,
  build,
};
