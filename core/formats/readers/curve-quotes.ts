/** Par quotes from a table of tenors and rates, futures or meeting-dated OIS. */
import { InputError } from '../../basics/errors';
import type { Unit } from '../../basics/numbers';
import { check } from '../../checks/check';
import { tenorSchema } from '../../checks/fields';
import { quoteLabel } from '../../curves/instruments';
import { MAX_CURVE_QUOTES, type CurveQuote } from '../../curves/schema';
import { tenorYears } from '../../dates/tenor';
import { withFutures } from '../../indices/conventions';
import { cellAt, eachDataRow, findColumn, isMissing, type TableLayout } from '../table/layout';
import {
  inferDateOrder,
  inferRateUnit,
  isDate,
  plausibleRate,
  UNIT_LABELS,
  unitOutlierMessage,
  unitOutliers,
} from '../table/notation';
import { AmbiguityError, CONTRACT_TENORS, indicesFor, type ReadOptions } from '../table/read-options';
import { NO_QUOTE, type RowLog, type TableRow } from '../table/row-log';
import { cellsIn, rejectExtraCells, rowValue } from '../table/value-column';
import { monthNamed } from '../text/date-text';
import { normaliseName } from '../text/names';
import { readRate } from '../text/numbers';
import { NEUTRAL_LOCALE, TRADE_FIELDS } from '../text/trade-fields';
import { isContractMonth, isFuture, isInstrument, NEXT_DAY, quoteFromText, withoutTypeWord } from './curve-labels';
import { END, headingOf, START, type CurveTable } from './curve-value-kind';

/** The tenor of futures named only by their month. Month after month on an overnight rate could be either contract. */
function contractTenor({ layout, index }: CurveTable, options: ReadOptions): string | undefined {
  const words = `${layout.title} ${layout.header?.cells.join(' ') ?? ''}`;
  const one = /\b(sr1|(1|one)[ -]?(m|mo|month))\b(?! term)/i.test(words);
  const three = /\b(sr3|(3|three)[ -]?(m|mo|month))\b/i.test(words);
  if (options.contract ?? one !== three) return options.contract ?? (one ? '1M' : '3M');
  const months = cellsIn(layout.body, [layout.key])
    .map(withoutTypeWord)
    .filter(isContractMonth)
    .map((label) => monthNamed(label.toLowerCase()));
  const monthly = months.length > 1 && months.every((month, n) => n === 0 || month === (months[n - 1] % 12) + 1);
  if (monthly && indicesFor(options).get(index).kind === 'overnight')
    throw new AmbiguityError('The futures could be one-month or three-month contracts.', 'contract', CONTRACT_TENORS);
  return undefined;
}

export const FIXED_FREQUENCY = /^fixed(leg)?(pay(ment)?)?freq(uency)?$/;

const QUOTE_LABELS = { deposit: 'deposit rates', fra: 'FRA rates', ois: 'par OIS rates', swap: 'par swap rates' };

function describe(layout: TableLayout, columns: number[], quotes: CurveQuote[], unit: Unit, rowLog: RowLog): void {
  const kinds = new Set(
    quotes.map((quote) => (quote.type === 'future' ? `prices of ${quote.tenor} futures` : QUOTE_LABELS[quote.type])),
  );
  const inUnit = quotes.some((quote) => 'rate' in quote) ? `, in ${UNIT_LABELS[unit]}` : '';
  const sides = columns.length > 1 ? ['the bid of ', 'the ask of '] : [''];
  const keyHead = headingOf(layout, layout.key);
  if (!rowLog.columns.has(keyHead)) rowLog.recordColumn(keyHead, 'the term of each quote');
  columns.forEach((column, n) =>
    rowLog.recordColumn(headingOf(layout, column), `${sides[n]}${[...kinds].join(' and ')}${inUnit}`),
  );
}

export function readQuotes(table: CurveTable, columns: number[], options: ReadOptions, rowLog: RowLog): CurveQuote[] {
  const { layout, index } = table;
  const { header, title, key } = layout;
  const headings = header?.cells.join(' ') ?? '';
  const heads = columns.map((n) => cellAt(header, n));
  const [type, start, end, convexity] = [/^(instrument|quote)?type$|^(instrument|kind)$/, START, END, /^convexity/].map(
    (pattern) => findColumn(header, pattern),
  );
  const [fixedFrequency, fixedDayCount] = [
    FIXED_FREQUENCY,
    /^fixed(leg)?(daycount(er|fraction|convention)?|basis)$/,
  ].map((pattern) => findColumn(header, pattern));
  const dated = (row: TableRow): boolean =>
    isDate(cellAt(row, start)) && (isDate(cellAt(row, end)) || /^fut/.test(normaliseName(cellAt(row, type))));
  const isKey = (cell: string): boolean => isInstrument(cell) || isDate(cell);
  const labelled = layout.body.map((row) =>
    !isKey(cellAt(row, key)) && dated(row) ? { ...row, cells: row.cells.with(key, cellAt(row, start)) } : row,
  );
  const isPrice = (row: TableRow): boolean =>
    isFuture(withoutTypeWord(cellAt(row, key))) || /^fut/.test(normaliseName(cellAt(row, type)));
  const cells = cellsIn(
    labelled.filter((row) => isKey(cellAt(row, key)) && !isPrice(row)),
    columns,
  );
  const unit = inferRateUnit(
    { cells, texts: [...heads, title], given: options.unit, option: 'unit', maxDecimal: 0.08, what: 'Rates' },
    rowLog.notes,
  );
  const needsDates = labelled.filter((row) => !isInstrument(cellAt(row, key)) || isPrice(row));
  const dateOrder = inferDateOrder(cellsIn(needsDates, [key, start, end]), headings, options);

  const contract = contractTenor(table, options);
  const read: { row: TableRow; quote: CurveQuote }[] = [];
  const seen = new Map<string, string>();
  eachDataRow({ ...layout, body: labelled }, isKey, 'a tenor', rowLog, (row) => {
    rejectExtraCells(row, header);
    if (NEXT_DAY.test(cellAt(row, key))) return 'tom/next and spot/next rates are not used';
    if (rowValue(row, columns, unit) === undefined) return NO_QUOTE;
    const text = {
      label: cellAt(row, key),
      type: type === key ? '' : cellAt(row, type),
      start: cellAt(row, start),
      end: cellAt(row, end),
      contract,
      value: (wanted: Unit): number => rowValue(row, columns, wanted) ?? 0,
    };
    const quote = quoteFromText(text, index, { unit, dateOrder, asOf: options.asOf }, indicesFor(options));
    if (quote.type === 'future' && !isMissing(cellAt(row, convexity)))
      quote.convexity = plausibleRate(readRate(cellAt(row, convexity), 'bp'));
    if (quote.type === 'swap' || quote.type === 'ois') {
      const [frequency, dayCount] = [fixedFrequency, fixedDayCount].map((n) => cellAt(row, n));
      if (!isMissing(frequency))
        quote.fixedFrequency = check(tenorSchema, TRADE_FIELDS.frequency.read(frequency, NEUTRAL_LOCALE));
      if (!isMissing(dayCount)) quote.fixedDayCount = TRADE_FIELDS.dayCount.read(dayCount, NEUTRAL_LOCALE);
    }
    const earlier = seen.get(quoteLabel(quote));
    if (earlier === JSON.stringify(quote)) return 'a repeat';
    if (earlier) throw new InputError(`the ${quoteLabel(quote)} is there twice, with different figures`);
    if (read.length === MAX_CURVE_QUOTES) throw new InputError(`a curve takes at most ${MAX_CURVE_QUOTES} quotes`);
    seen.set(quoteLabel(quote), JSON.stringify(quote));
    read.push({ row, quote });
    return undefined;
  });
  const rated = read.flatMap(({ row, quote }) => ('rate' in quote ? [{ row, rate: quote.rate }] : []));
  for (const n of unitOutliers(rated.map(({ rate }) => rate)))
    rowLog.refuseUsed(rated[n].row, unitOutlierMessage(rated[n].rate));
  const quotes = read.map(({ quote }) => quote);
  const years = quotes.map((quote) =>
    quote.type === 'fra' || 'start' in quote || !quote.tenor ? NaN : tenorYears(quote.tenor),
  );
  describe(layout, columns, quotes, unit, rowLog);
  const currency = indicesFor(options).currencyOf(index);
  const byMonth = read.some(({ row }) => isContractMonth(withoutTypeWord(cellAt(row, key))));
  if (byMonth && withFutures(indicesFor(options), currency).length === 0)
    rowLog.notes.push(
      `No ${currency} future is built in, so check the start dates taken for its months; give dates in place of months if they are wrong.`,
    );
  for (const [n, meaning] of [
    [type, 'the kind of each quote'],
    [start, 'start dates'],
    [convexity, 'convexity adjustments'],
    [fixedFrequency, 'each swap’s fixed frequency'],
    [fixedDayCount, 'each swap’s fixed day count'],
  ] as const)
    if (n >= 0 && n !== key) rowLog.recordColumn(headingOf(layout, n), meaning);
  return years.some(Number.isNaN)
    ? quotes
    : quotes.toSorted((a, b) => years[quotes.indexOf(a)] - years[quotes.indexOf(b)]);
}
