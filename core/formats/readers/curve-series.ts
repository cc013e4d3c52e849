/** One curve out of a file that holds several indices, days or kinds of value, stacked in long format. */
import { InputError } from '../../basics/errors';
import { cellAt, findLayout, headingWord, indexIn, type TableLayout } from '../table/layout';
import { inferDateOrder, isDate } from '../table/notation';
import { AmbiguityError, indicesFor, type ReadOptions } from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { cellsIn } from '../table/value-column';
import { readDate } from '../text/date-text';
import { isInstrument } from './curve-labels';
import { valueKindsNamed } from './curve-value-kind';

const SERIES = /^(curve|index|series|benchmark|reference|ccy|currency)(name|id)?$/;
const OWN_DATE = /^(asof|valuation|curve|trade|quote|business|cob|close|pricing)(date)?$/;
const KIND = /^((rate|quote|value|curve|data)?type|measure|series|field|kind)$/;
const DATE_IN_TEXT =
  /\b(\d{4}-\d\d-\d\d|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?(st|nd|rd|th)?[ -][a-z]{3,9}[ -]\d\d(\d\d)?|[a-z]{3,9} \d\d?,? \d{4})\b/i;

export interface CurveSeries {
  rows: TableRow[];
  /** What the columns that name the series say, to be read with the title. */
  words: string;
  date: string | undefined;
}

/** The date in a title, its order inferred from the table's own dates where it needs them. */
export function dateInTitle({ title, body, header }: TableLayout, options: ReadOptions): string | undefined {
  const text = DATE_IN_TEXT.exec(title)?.[0];
  if (!text || !isDate(text)) return undefined;
  const cells = [text, ...body.slice(0, 200).flatMap((row) => row.cells)];
  return readDate(text, inferDateOrder(cells, header?.cells.join(' ') ?? '', options));
}

export function selectSeries(rows: TableRow[], options: ReadOptions, rowLog: RowLog): CurveSeries {
  const byTenor = findLayout(rows, isInstrument);
  const layout = byTenor ?? findLayout(rows, isDate);
  const series: CurveSeries = { rows, words: '', date: undefined };
  if (!layout?.header) return series;
  const indices = indicesFor(options);
  const consumed: number[] = [];
  let data = layout.body.filter((row) => (byTenor ? isInstrument : isDate)(cellAt(row, layout.key)));
  const valuesIn = (n: number): string[] => [...new Set(cellsIn(data, [n]))].filter(Boolean);
  const keep = (n: number, wanted: (cell: string) => boolean, why: string): void => {
    const dropped = new Set(data.filter((row) => cellAt(row, n) !== '' && !wanted(cellAt(row, n))));
    for (const row of dropped) rowLog.skip(row, why);
    data = data.filter((row) => !dropped.has(row));
    series.rows = series.rows.filter((row) => !dropped.has(row));
  };
  for (const [n, heading] of layout.header.cells.entries()) {
    const word = headingWord(heading);
    const values = valuesIn(n);
    const kinds = [...new Set(values.map((value) => valueKindsNamed(value).at(0)))];
    const named = [...new Set(values.flatMap((value) => indexIn(value, indices) ?? []))];
    const repeats = new Set(cellsIn(data, [layout.key])).size < data.length;
    if (values.length === 0) continue;
    if (SERIES.test(word) && named.length > 0) {
      if (!options.index && named.length > 1)
        throw new AmbiguityError('The file holds more than one curve.', 'index', named);
      const index = options.index ?? named[0];
      if (named.includes(index))
        keep(n, (cell) => indexIn(cell, indices) === index || (!repeats && !indexIn(cell, indices)), 'another curve');
      else if (named.length > 1) throw new InputError(`it holds ${named.join(', ')}, and not ${index}`);
      series.words += ` ${valuesIn(n).join(' ')}`;
      rowLog.recordColumn(heading, 'the curve that each row belongs to');
    } else if (/^(ccy|currency)$/.test(word) && options.index && values.every((value) => /^[A-Z]{3}$/.test(value))) {
      const currency = indices.currencyOf(options.index);
      if (!values.includes(currency))
        throw new InputError(`it is in ${values.join(', ')}, and ${options.index} is in ${currency}`);
      keep(n, (cell) => cell === currency, 'another currency');
    } else if (KIND.test(word) && kinds.every((kind) => kind !== undefined)) {
      if (!options.figures && kinds.length > 1)
        throw new AmbiguityError('The file holds more than one kind of figure.', 'figures', kinds);
      if (kinds.length > 1) keep(n, (cell) => valueKindsNamed(cell)[0] === options.figures, 'another kind of figure');
      series.words += ` ${valuesIn(n).join(' ')}`;
      consumed.push(n);
      rowLog.recordColumn(heading, 'what each row’s figure is');
    } else if (
      values.every(isDate) &&
      (OWN_DATE.test(word) || (word === 'date' && byTenor && (repeats || (values.length === 1 && data.length > 1))))
    ) {
      const order = values.length > 1 ? inferDateOrder(values, heading, options) : undefined;
      const dated = (cell: string): string => (order ? readDate(cell, order) : cell);
      const last = values.reduce((a, b) => (dated(a) > dated(b) ? a : b));
      if (n === layout.key && !repeats) continue;
      keep(n, (cell) => dated(cell) === dated(last), 'an earlier day');
      series.date = dated(last);
      rowLog.recordColumn(
        heading,
        values.length > 1 ? `the curve’s date, of which the last, ${series.date}, was read` : 'the curve’s date',
      );
      consumed.push(n);
    }
  }
  const kept = new Set(data);
  const blanked = (row: TableRow): TableRow => ({
    ...row,
    cells: row.cells.map((cell, n) => (consumed.includes(n) ? '' : cell)),
  });
  return { ...series, rows: series.rows.map((row) => (kept.has(row) ? blanked(row) : row)) };
}
