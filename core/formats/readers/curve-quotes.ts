/** Par quotes from a table of tenors and rates, futures or meeting-dated OIS. */
import { InputError } from '../../basics/errors';
import { check } from '../../checks/check';
import { tenorSchema } from '../../checks/fields';
import { quoteLabel } from '../../curves/instruments';
import { MAX_CURVE_QUOTES, type CurveQuote } from '../../curves/schema';
import { tenorYears } from '../../dates/tenor';
import { withFutures } from '../../indices/conventions';
import type { MappedTable } from '../mapping/apply';
import { isMissing } from '../table/layout';
import { isDate, plausibleRate, unitOutlierMessage, unitOutliers } from '../table/notation';
import { indicesFor } from '../table/read-options';
import { NO_QUOTE, type RowLog, type TableRow } from '../table/row-log';
import { cellsIn, rejectExtraCells, rowValue } from '../table/value-column';
import { readRate } from '../text/numbers';
import { NEUTRAL_LOCALE, TRADE_FIELDS } from '../text/trade-fields';
import { isContractMonth, isFuture, isInstrument, NEXT_DAY, quoteFromText, withoutTypeWord } from './curve-labels';

const QUOTE_LABELS = { deposit: 'deposit rates', fra: 'FRA rates', ois: 'par OIS rates', swap: 'par swap rates' };

export const figureColumns = (table: MappedTable): number[] =>
  (table.has('value') ? ['value'] : ['bid', 'ask'])
    .flatMap((role) => table.columnsOf(role))
    .map(({ column }) => column);

/** Settles the unit from the rows that hold rates, and from what the currency's rates can be. */
export function inferCurveUnit(table: MappedTable, rows: TableRow[], { quotedOn }: RowLog): void {
  const currency = indicesFor(table.options).currencyOf(table.index());
  const context = { currency, from: quotedOn ?? table.options.asOf, isCurve: true };
  if (rows.length > 0) table.unit('value', { cells: cellsIn(rows, figureColumns(table)), maxDecimal: 0.08, context });
}

export function refuseOutliers(rated: { row: TableRow; value: number }[], rowLog: RowLog): void {
  for (const n of unitOutliers(rated.map(({ value }) => value)))
    rowLog.refuseUsed(rated[n].row, unitOutlierMessage(rated[n].value));
}

function addTerms(quote: CurveQuote, table: MappedTable, row: TableRow): void {
  const [convexity, frequency, dayCount] = ['convexity', 'fixedFrequency', 'fixedDayCount'].map((role) =>
    table.text(row, role),
  );
  if (quote.type === 'future' && !isMissing(convexity))
    quote.convexity = plausibleRate(readRate(convexity, table.columnsOf('convexity').at(0)?.unit ?? 'bp'));
  if (quote.type !== 'swap' && quote.type !== 'ois') return;
  if (!isMissing(frequency))
    quote.fixedFrequency = check(tenorSchema, TRADE_FIELDS.frequency.read(frequency, NEUTRAL_LOCALE));
  if (!isMissing(dayCount)) quote.fixedDayCount = TRADE_FIELDS.dayCount.read(dayCount, NEUTRAL_LOCALE);
}

export function readQuotes(table: MappedTable, key: string, rowLog: RowLog): CurveQuote[] {
  const { contract, asOf } = table.options;
  const indices = indicesFor(table.options);
  const index = table.index();
  const labelOf = (row: TableRow): string => withoutTypeWord(table.text(row, key));
  const isTypedFuture = (row: TableRow): boolean => /^fut/i.test(table.text(row, 'type'));
  const isPrice = (row: TableRow): boolean => isFuture(labelOf(row)) || isTypedFuture(row);
  const isKey = (cell: string, row: TableRow): boolean =>
    isInstrument(cell) ||
    isDate(cell) ||
    (isDate(table.text(row, 'start')) && (isDate(table.text(row, 'end')) || isTypedFuture(row)));
  const rated = table.rows.filter((row) => isKey(table.text(row, key), row) && !isPrice(row));
  inferCurveUnit(table, rated, rowLog);
  const read = new Map<string, { row: TableRow; quote: CurveQuote }>();
  table.eachRow(key, isKey, 'a tenor', (row) => {
    rejectExtraCells(row, table.header);
    const [cell, type, start, end] = [key, 'type', 'start', 'end'].map((role) => table.text(row, role));
    if (NEXT_DAY.test(cell)) return 'tom/next and spot/next rates are not used';
    const price = rowValue(row, figureColumns(table), 'decimal');
    if (price === undefined) return NO_QUOTE;
    const label = isInstrument(cell) || isDate(cell) ? cell : start;
    const needsDates = !isInstrument(label) || (!isFuture(labelOf(row)) && /fut/i.test(type + label));
    const quote = quoteFromText(
      // A future asks for its price in decimals, whatever the column's unit.
      {
        label,
        type,
        start,
        end,
        contract,
        value: (unit) => (unit === 'decimal' ? price : (table.rate(row, 'value') ?? 0)),
      },
      index,
      { unit: 'percent', dateOrder: needsDates ? table.dateOrder() : 'dmy', asOf },
      indices,
    );
    addTerms(quote, table, row);
    const earlier = read.get(quoteLabel(quote))?.quote;
    if (JSON.stringify(earlier) === JSON.stringify(quote)) return 'a repeat';
    if (earlier) throw new InputError(`the ${quoteLabel(quote)} is there twice, with different figures`);
    if (read.size === MAX_CURVE_QUOTES) throw new InputError(`a curve takes at most ${MAX_CURVE_QUOTES} quotes`);
    read.set(quoteLabel(quote), { row, quote });
    return undefined;
  });
  const entries = [...read.values()];
  const rates = entries.flatMap(({ row, quote }) => ('rate' in quote ? [{ row, value: quote.rate }] : []));
  refuseOutliers(rates, rowLog);
  const quotes = entries.map(({ quote }) => quote);
  const kinds = quotes.map((quote) =>
    quote.type === 'future' ? `prices of ${quote.tenor} futures` : QUOTE_LABELS[quote.type],
  );
  for (const [role, side] of Object.entries({ value: '', bid: 'the bid of ', ask: 'the ask of ' }))
    for (const column of table.columnsOf(role)) table.describe(column, side + [...new Set(kinds)].join(' and '));
  const currency = indices.currencyOf(index);
  if (entries.some(({ row }) => isContractMonth(labelOf(row))) && withFutures(indices, currency).length === 0)
    rowLog.notes.push(
      `No ${currency} future is built in, so check the start dates taken for its months; give dates in place of months if they are wrong.`,
    );
  const years = (quote: CurveQuote): number => ('start' in quote || !quote.tenor ? NaN : tenorYears(quote.tenor));
  return quotes.map(years).some(Number.isNaN) ? quotes : quotes.toSorted((a, b) => years(a) - years(b));
}
