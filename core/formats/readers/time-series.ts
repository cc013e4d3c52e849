/** Tables with a date on each row: one index's fixings, or a history of rates. */
import { InputError } from '../../basics/errors';
import type { Unit } from '../../basics/numbers';
import { percent } from '../../basics/text';
import { isBusinessDay } from '../../dates/calendar';
import { fromIso } from '../../dates/day';
import type { History } from '../../history/history';
import type { IndexName } from '../../indices/indices';
import { range } from '../../math/arrays';
import { cellAt, eachDataRow, findLayout, isNumeric, widthOf, type TableLayout } from '../table/layout';
import {
  inferDateOrder,
  inferRateUnit,
  isDate,
  plausibleRate,
  UNIT_LABELS,
  unitOutlierMessage,
  unitOutliers,
} from '../table/notation';
import { AmbiguityError, indicesFor, type ReadOptions } from '../table/read-options';
import { NO_QUOTE, type RowLog, type TableRow } from '../table/row-log';
import { cellsIn, rejectExtraCells, rowValue, valueColumns } from '../table/value-column';
import { dateCandidates, readDate, tenorIn, type DateOrder } from '../text/date-text';
import { PUBLISHERS_CODE } from '../text/rate-names';
import { findFixingSeries } from './fixing-series';

/** In these years, rates written in percent were small enough to pass for decimals. */
const nearZero = (date: string): boolean => date >= '2008-10' && date < '2022-11';

interface Dated<T> {
  row: TableRow;
  date: string;
  value: T;
}

function datedLayout(rows: TableRow[]): TableLayout {
  const layout = findLayout(rows, isDate);
  if (!layout) throw new InputError('it has no rows of dates and rates, such as "2026-03-30, 3.63"');
  return layout;
}

const columnName = ({ header }: TableLayout, column: number): string =>
  cellAt(header, column) || `column ${column + 1}`;

const isTreasury = ({ header }: TableLayout): boolean =>
  [/^[13] mo$/i, /^1 yr$/i, /^10 yr$/i].every((heading) => header?.cells.some((cell) => heading.test(cell)));
const isFed = ({ header }: TableLayout): boolean =>
  [/^effective date$/i, /^rate type$/i, /percentile|sofr/i].every((heading) =>
    header?.cells.some((cell) => heading.test(cell)),
  );

/** Where the dates are ambiguous, an American publisher's own headings decide. */
function dateOrderOf(layout: TableLayout, data: TableRow[], options: ReadOptions, rowLog: RowLog): DateOrder {
  const { title, header, key } = layout;
  try {
    return inferDateOrder(cellsIn(data, [key]), `${title} ${cellAt(header, key)}`, options);
  } catch (error) {
    if (!(error instanceof AmbiguityError && (isTreasury(layout) || isFed(layout)))) throw error;
    rowLog.notes.push('Dates were read with the month first, as this publisher writes them (--date-order).');
    return 'mdy';
  }
}

/** Whether the step from one rate to the next is a hundredfold, as no market's is in so short a time. */
function changesUnit(before: Dated<number>, after: Dated<number>): boolean {
  const small = Math.min(Math.abs(before.value), Math.abs(after.value));
  const large = Math.max(Math.abs(before.value), Math.abs(after.value));
  const days = fromIso(after.date) - fromIso(before.date);
  if (small === 0 || (days > 7 && (nearZero(before.date) || nearZero(after.date)) && small >= 1e-4)) return false;
  return large > 0.01 ? large > 40 * small : large > 0.003 && large > 80 * small && large < 125 * small;
}

/** Refuses a lone rate in another unit, or else the row at which a series changes its unit. */
function rejectUnitChanges(series: Dated<number>[][], rowLog: RowLog): void {
  const errors = new Map<TableRow, string>();
  for (const rates of series) {
    const outliers = unitOutliers(rates.map(({ value }) => value));
    for (const n of outliers) errors.set(rates[n].row, unitOutlierMessage(rates[n].value));
    const rest = rates.filter((_, n) => !outliers.includes(n));
    rest.slice(1).forEach((after, n) => {
      if (changesUnit(rest[n], after))
        errors.set(
          after.row,
          `the unit seems to change on ${after.date}, where the rate moves a hundredfold from row ${rest[n].row.line}; write every row in one unit`,
        );
    });
  }
  for (const [row, why] of errors) rowLog.refuseUsed(row, why);
}

/** The rows in date order. `read` gives a row's value, or a reason to skip it. */
function readDated<T>(
  layout: TableLayout,
  columns: number[],
  meaning: (column: number) => string,
  options: ReadOptions,
  rowLog: RowLog,
  read: (row: TableRow, date: string, unit: Unit) => { value: T } | string,
): Dated<T>[] {
  const { header, title, key } = layout;
  const data = layout.body.filter((row) => isDate(cellAt(row, key)));
  const order = dateOrderOf(layout, data, options, rowLog);
  const lowRates = [data[0], data[data.length - 1]].every((row) =>
    [dateCandidates(cellAt(row, key))[order]].some((date) => date && nearZero(date)),
  );
  const published = lowRates && PUBLISHERS_CODE.test([title, header?.cells, data[0].cells].join());
  // The Bundesbank's "Decimals, 3" is a precision, not a unit.
  const texts = [...columns.map((n) => cellAt(header, n)), title.replace(/decimals \d/i, ''), published ? '%' : ''];
  const unit = inferRateUnit(
    {
      cells: cellsIn(data, columns),
      texts,
      given: options.unit,
      option: 'unit',
      maxDecimal: lowRates ? 0.005 : 0.2,
      what: 'Rates',
    },
    rowLog.notes,
  );
  rowLog.recordColumn(columnName(layout, key), 'dates');
  for (const column of columns)
    rowLog.recordColumn(columnName(layout, column), `${meaning(column)}, in ${UNIT_LABELS[unit]}`);
  const byDate = new Map<string, Dated<T>>();
  eachDataRow(layout, isDate, 'a date that exists', rowLog, (row) => {
    rejectExtraCells(row, header);
    const date = readDate(cellAt(row, key), order);
    const result = read(row, date, unit);
    if (typeof result === 'string') return result;
    const earlier = byDate.get(date);
    if (earlier && String(earlier.value) !== String(result.value))
      throw new InputError(`${date} is in row ${earlier.row.line} too, with another rate`);
    if (earlier) return 'a repeat';
    byDate.set(date, { row, date, value: result.value });
    return undefined;
  });
  return [...byDate.values()].sort((a, b) => (a.date < b.date ? -1 : 1));
}

export function readFixings(
  rows: TableRow[],
  options: ReadOptions,
  rowLog: RowLog,
): { index: IndexName; rates: Record<string, number> } {
  const layout = datedLayout(rows);
  const { index, columns, seriesColumn, isOwn } = findFixingSeries(layout, rowLog.comments.slice(0, 50), options);
  if (seriesColumn >= 0)
    rowLog.recordColumn(columnName(layout, seriesColumn), `the series of each row; only ${index} is read`);
  const { calendar } = indicesFor(options).get(index);
  const read = readDated(
    layout,
    columns,
    () => `${index} fixings`,
    options,
    rowLog,
    (row, date, unit) => {
      if (!isOwn(row)) return `not ${index}`;
      if (!isBusinessDay(calendar, fromIso(date))) return `${date} is a holiday or weekend, with no ${index} fixing`;
      const rate = rowValue(row, columns, unit);
      return rate === undefined ? NO_QUOTE : { value: plausibleRate(rate) };
    },
  );
  rejectUnitChanges([read], rowLog);
  return { index, rates: Object.fromEntries(read.map(({ date, value }) => [date, value])) };
}

const MAX_SERIES = 60;

const blackVolUnit = (cells: string[]): Unit =>
  cells.some((cell) => isNumeric(cell) && parseFloat(cell) > 3) ? 'percent' : 'decimal';

function plausibleBlackVol(vol: number): number {
  if (vol < 0 || vol > 1) throw new InputError(`a history takes Black vols from 0 to 100%, not ${percent(vol)}`);
  return vol;
}

export function readHistory(rows: TableRow[], options: ReadOptions, rowLog: RowLog): History {
  const layout = datedLayout(rows);
  const { header, title, body, key } = layout;
  const tenorAt = (column: number): string | undefined =>
    // The Treasury heads its six-week bill "1.5 Month".
    tenorIn(/\d+([.,]\d+)?[ -]?[a-z]+/i.exec(cellAt(header, column).replace(/^1\.5 Mo\w*/i, '6W'))?.[0] ?? '');
  const tenors = range(widthOf([...(header ? [header] : []), ...body])).filter(
    (column) => column !== key && tenorAt(column) && body.some((row) => isNumeric(cellAt(row, column))),
  );
  if (tenors.length > MAX_SERIES) throw new InputError(`a history takes at most ${MAX_SERIES} series`);
  const sources = tenors.length > 0 ? tenors.map((column) => [column]) : [valueColumns(layout, options.index, options)];
  const series = sources.map(([column]) => tenorAt(column) ?? (cellAt(header, column) || 'Rate'));
  const twice = series.find((name, n) => series.indexOf(name) !== n);
  if (twice) throw new InputError(`two columns are headed ${twice}`);
  const yields = options.yields ?? (/\b(par|swap)\b/i.test(title) || isTreasury(layout) ? 'par' : 'zero');
  const meaning = (column: number): string =>
    tenorAt(column) ? `${tenorAt(column)} ${yields} rates` : 'a history of rates';
  const ofBlackVols = options.model
    ? options.model === 'black'
    : /\b(black|lognormal) vol/i.test(`${title} ${header?.cells.join(' ')}`);
  const checked = ofBlackVols ? plausibleBlackVol : plausibleRate;
  const unit = options.unit ?? (ofBlackVols ? blackVolUnit(cellsIn(body, sources.flat())) : undefined);
  const read = readDated(layout, sources.flat(), meaning, { ...options, unit }, rowLog, (row, _date, unit) => {
    const value = sources
      .map((columns) => rowValue(row, columns, unit))
      .map((rate) => (rate === undefined ? null : checked(rate)));
    return value.every((rate) => rate === null) ? NO_QUOTE : { value };
  });
  rejectUnitChanges(
    series.map((_, n) => read.flatMap(({ row, date, value }) => (value[n] ? [{ row, date, value: value[n] }] : []))),
    rowLog,
  );
  if (isTreasury(layout)) rowLog.notes.push('These are headed as US Treasury yields, which are not swap rates.');
  if (!options.yields && series.length > 1)
    rowLog.notes.push(
      `The rates were taken as ${yields} rates; principal components need to know (--yields zero|par).`,
    );
  return { yields, series, dates: read.map(({ date }) => date), rates: read.map(({ value }) => value) };
}
