/** What fixings and histories share: a date on each row, and columns of rates. */
import { attempt, InputError } from '../../basics/errors';
import { percent, quoted } from '../../basics/text';
import { fromIso } from '../../dates/day';
import { range } from '../../math/arrays';
import type { MappedTable } from '../mapping/apply';
import { proposeColumn, proposeLayout } from '../mapping/propose';
import { cellAt, findLayout, headingWord, isMissing, isNumeric, widthOf, type TableLayout } from '../table/layout';
import type { MappingDraft, Role } from '../table/mapping';
import { inferDateOrder, isDate, statedUnit, unitOutlierMessage, unitOutliers } from '../table/notation';
import { isNearZero, LOWEST_RATE } from '../table/rate-ranges';
import { AmbiguityError, type ReadOptions } from '../table/read-options';
import { NO_QUOTE, type RowLog, type TableRow } from '../table/row-log';
import { cellsIn, rejectExtraCells } from '../table/value-column';
import { dateCandidates } from '../text/date-text';
import { PUBLISHERS_CODE } from '../text/rate-names';

export const DATED_ROLES: Record<string, Role> = {
  date: { label: 'Dates', type: 'date' },
  rate: { label: 'Rates', type: 'rate' },
  bid: { label: 'Bids', type: 'rate' },
  ask: { label: 'Asks', type: 'rate' },
};

const MAX_LABELS = 200;
const CAPTION_ROW = /^(|symbol|ticker|ric|title|description|name|security|series.*|units?|tenor|maturity|term)$/;
export const TENOR_HEADING = /^(tenor|maturity|term|laufzeit)(in)?(years?|months?|days?)?$/;

/** In these years, rates written in percent were small enough to pass for decimals. */
const nearZero = (date: string): boolean => date >= '2008-10' && date < '2022-11';

/** The first and last rows' dates, by either order, the earliest first. */
const endDates = (cells: string[]): string[] =>
  [cells.at(0), cells.at(-1)].flatMap((cell) => Object.values(dateCandidates(cell ?? '')).filter(Boolean)).sort();

/** A sheet's table of dates, as detection sees it. It fills in the draft as it goes. */
export class DatedSheet {
  readonly layout: TableLayout;
  /** The rows that have a date, and that no key column has left out. */
  data: TableRow[];
  readonly numeric: number[];
  readonly textual: number[];

  constructor(
    rows: TableRow[],
    private readonly draft: MappingDraft,
    private readonly options: ReadOptions,
    rowLog: RowLog,
  ) {
    const layout = findLayout(rows, isDate);
    if (!layout)
      throw new InputError(
        'it has no rows of dates and rates, such as "2026-03-30, 3.63"; --layout FILE can say where they are',
      );
    const { header, body, key } = (this.layout = layout);
    this.data = body.filter((row) => isDate(cellAt(row, key)));
    const others = range(widthOf(this.data)).filter((column) => column !== key);
    this.numeric = others.filter((column) => this.data.some((row) => isNumeric(cellAt(row, column))));
    this.textual = others.filter((n) => !this.numeric.includes(n) && !/note|comment|remark/i.test(this.heading(n)));
    proposeLayout(draft, layout, options);
    proposeColumn(draft, header, key, 'date');
    const isAmerican = this.isTreasury() || this.isHeaded(/^effective date$/i, /^rate type$/i, /percentile|sofr/i);
    if (isAmerican && !draft.options.dateOrder && this.datesAreAmbiguous()) {
      draft.options.dateOrder = 'mdy';
      rowLog.notes.push('Dates were read with the month first, as this publisher writes them (--date-order).');
    }
    const first = this.data[0].line;
    const last = this.data[this.data.length - 1].line;
    const second = body.find(
      (row) =>
        row.line > first &&
        row.line < last &&
        row.cells.length > 1 &&
        this.heading(key) !== '' &&
        cellAt(row, key) === this.heading(key) &&
        row.cells.join() !== header?.cells.join(),
    );
    if (second)
      throw new InputError(`another table starts at row ${second.line}; choose the rows of one with --layout FILE`);
  }

  heading(column: number): string {
    return cellAt(this.layout.header, column);
  }

  /** A column's heading, its entry in a list of series above the table, and what rows such as "Title" say over it. */
  captions(column: number): string[] {
    const heading = this.heading(column);
    const { above, header, key } = this.layout;
    const isRepeated = header?.cells.some((cell, n) => n !== column && cell === heading);
    const listed = above.find(({ cells }) => heading !== '' && cells[0] === heading);
    const over = above
      .slice(-20)
      .filter(
        (row) =>
          row.cells.length > Math.min(2, this.numeric.length) &&
          (isRepeated === true || CAPTION_ROW.test(headingWord(cellAt(row, key)))),
      );
    return [heading, cellAt(listed, 1), ...cellsIn(over, [column])];
  }

  labels(column: number): string[] {
    return [...new Set(cellsIn(this.data, [column]))].filter((label) => !isMissing(label)).slice(0, MAX_LABELS);
  }

  isTreasury(): boolean {
    return this.isHeaded(/^[13] mo$/i, /^1 yr$/i, /^10 yr$/i);
  }

  /** Makes the column a key, and leaves out the rows that have none of these labels in it. */
  keep(column: number, labels: string[]): void {
    proposeColumn(this.draft, this.layout.header, column, 'key', { keep: labels });
    this.data = this.data.filter((row) => labels.includes(cellAt(row, column)));
  }

  /** `--column` may name a series that is stacked with others. Returns the options, without it if it did. */
  keepChosenSeries(): ReadOptions {
    const { column: chosen, ...rest } = this.options;
    const isChosen = (text: string): boolean => text.toLowerCase() === chosen?.toLowerCase();
    const column = this.textual.find((n) => this.labels(n).some(isChosen));
    if (column === undefined || this.numeric.some((n) => isChosen(this.heading(n)))) return this.options;
    this.keep(column, this.labels(column).filter(isChosen));
    return rest;
  }

  /** Asks which series is meant, if a column names several, or tells apart two rows that have one date and different rates. */
  requireOneSeries(rates: number[], tenorColumn = -1): void {
    const seen = new Map<string, TableRow>();
    const open = this.textual.filter((n) => !this.draft.columns.some(({ column }) => column === n));
    let column = open.find(
      (n) => /^(series|ticker|key|benchmark)/.test(headingWord(this.heading(n))) && this.labels(n).length > 1,
    );
    for (const row of this.data) {
      const id = cellsIn([row], [this.layout.key, tenorColumn]).join();
      const earlier = seen.get(id) ?? row;
      const differs = (n: number): boolean => cellAt(row, n) !== cellAt(earlier, n);
      if (rates.some(differs)) column ??= open.find(differs);
      seen.set(id, earlier);
    }
    if (column === undefined) return;
    proposeColumn(this.draft, this.layout.header, column, 'key');
    throw new AmbiguityError(`${quoted(this.heading(column))} names several series.`, 'column', this.labels(column));
  }

  /** Gives the columns their roles, with the unit that a caption, the title or the publisher states. */
  proposeRates(
    columns: { column: number; role: string; tenor?: string | undefined }[],
    currency: string | undefined,
  ): void {
    const { title, header, key } = this.layout;
    const ends = endDates(cellsIn(this.data, [key]));
    const isLow = ends.every(nearZero) || isNearZero({ currency, from: ends.at(0), to: ends.at(-1) });
    const published = isLow && PUBLISHERS_CODE.test([title, header?.cells, this.data.at(0)?.cells].join());
    const units = columns.map(({ column }) => this.captions(column).map(statedUnit).find(Boolean));
    // The Bundesbank's "Decimals, 3" is a precision, not a unit.
    const shared =
      units.find(Boolean) ?? statedUnit(title.replace(/decimals \d/i, '')) ?? (published ? 'percent' : undefined);
    columns.forEach(({ column, role, tenor }, n) =>
      proposeColumn(this.draft, header, column, role, { tenor, unit: this.options.unit ?? units[n] ?? shared }),
    );
  }

  private isHeaded(...headings: RegExp[]): boolean {
    return headings.every((heading) => this.layout.header?.cells.some((cell) => heading.test(cell)));
  }

  private datesAreAmbiguous(): boolean {
    return attempt(() => inferDateOrder(cellsIn(this.data, [this.layout.key]), '', {})) instanceof AmbiguityError;
  }
}

/** One column of rates, or a bid and an ask. */
export const withRoles = (columns: number[]): { column: number; role: string }[] =>
  columns.map((column, n) => ({ column, role: columns.length > 1 ? ['bid', 'ask'][n] : 'rate' }));

interface Dated {
  row: TableRow;
  date: string;
  value: number;
}

/** Whether the step from one rate to the next is a hundredfold, as no market's is in so short a time. */
function changesUnit(before: Dated, after: Dated): boolean {
  const small = Math.min(Math.abs(before.value), Math.abs(after.value));
  const large = Math.max(Math.abs(before.value), Math.abs(after.value));
  const days = fromIso(after.date) - fromIso(before.date);
  if (small === 0 || (days > 7 && (nearZero(before.date) || nearZero(after.date)) && small >= 1e-4)) return false;
  return large > 0.01 ? large > 40 * small : large > 0.003 && large > 80 * small && large < 125 * small;
}

/** Refuses a lone rate in another unit, or else the row at which a series changes its unit. */
function rejectUnitChanges(series: Dated[][], rowLog: RowLog): void {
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

/** Settles the unit of bare rates, by what the currency's could be at the time. */
export function inferSeriesUnit(table: MappedTable, currency: string | undefined): void {
  const order = table.dateOrder();
  const dates = table.rows.flatMap((row) => dateCandidates(table.text(row, 'date'))[order] ?? []).sort();
  const context = { currency, from: dates.at(0), to: dates.at(-1) };
  const hints = { context, maxDecimal: dates.every(nearZero) ? 0.005 : 0.2 };
  for (const column of table.mapping.columns)
    if (['rate', 'bid', 'ask'].includes(column.role)) table.unit(column, hints);
}

/** By series, its rates in date order. `read` gives a row's rates by series, or a reason to skip it. */
export function readDated(
  table: MappedTable,
  rowLog: RowLog,
  read: (row: TableRow, date: string) => [series: string, rate: number | undefined][] | string,
): Map<string, Dated[]> {
  const bySeries = new Map<string, Map<string, Dated>>();
  table.eachRow('date', isDate, 'a date that exists', (row) => {
    rejectExtraCells(row, table.header);
    const date = table.date(row, 'date');
    const rates = read(row, date);
    if (typeof rates === 'string') return rates;
    let outcome: string | undefined = NO_QUOTE;
    for (const [name, value] of rates) {
      if (value === undefined) continue;
      const series = bySeries.get(name) ?? new Map<string, Dated>();
      const earlier = series.get(date);
      if (earlier && earlier.value !== value)
        throw new InputError(`${date} is in row ${earlier.row.line} too, with another rate`);
      if (!earlier) bySeries.set(name, series.set(date, { row, date, value }));
      outcome = earlier && outcome ? 'a repeat' : undefined;
    }
    return outcome;
  });
  const sorted = new Map(
    [...bySeries].map(([name, series]) => [name, [...series.values()].sort((a, b) => (a.date < b.date ? -1 : 1))]),
  );
  // A fixing of zero among others is a blank that a spreadsheet filled in; a history's short rates do touch zero.
  const isChecked = ({ value }: Dated): boolean => value !== 0 || table.mapping.as === 'fixings';
  rejectUnitChanges(
    [...sorted.values()].map((series) => series.filter(isChecked)),
    rowLog,
  );
  const low = [...sorted.values()].flat().find(({ value }) => value < LOWEST_RATE);
  if (low)
    rowLog.notes.push(
      `Row ${low.row.line} has ${percent(low.value)}, which is lower than any currency's rates have been: check its unit.`,
    );
  return sorted;
}
