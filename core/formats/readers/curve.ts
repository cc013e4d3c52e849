/** A curve from a table of par quotes, discount factors, zero rates or forward rates. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import type { CurveData } from '../../curves/schema';
import type { IndexName, Indices } from '../../indices/indices';
import {
  cellAt,
  checkIndex,
  findColumn,
  findLayout,
  indexIn,
  inferIndex,
  isNumeric,
  type TableLayout,
} from '../table/layout';
import { isDate } from '../table/notation';
import { indicesFor, type ReadOptions } from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { rateNamed } from '../text/rate-names';
import { readDiscountFactors } from './curve-discount-factors';
import { keyedTable, SYNTHETIC_LINE } from './curve-keys';
import { isInstrument } from './curve-labels';
import { FIXED_FREQUENCY, readQuotes } from './curve-quotes';
import { selectSeries } from './curve-series';
import { transposeTenors, withTenors } from './curve-tenors';
import { inferValueKind, valueKindsNamed } from './curve-value-kind';
import { noteQuoteDate } from './quote-date';

/** Comments and footers that say what the values are, to be read with the title. */
function descriptiveNotes({ body }: TableLayout, { comments }: RowLog): string {
  const footers = body.filter(({ cells }) => !cells.some(isNumeric)).map(({ cells }) => cells.join(' '));
  return [...comments.slice(0, 20), ...footers.slice(-20)]
    .filter((text) => /\b(zero|spot|forward|discount) (coupon )?(rates|factors|curve)|compound/i.test(text))
    .map((text) => ` ${text}`)
    .join('');
}

const NO_CURVE = /\bvol(s|atility|atilities)?\b|\bbasis (swap|spread)s?\b|^basis\b(?! points)/i;

/** Vols, basis spreads and other markets' rates have a curve's shape. The column's heading counts before the title. */
function rejectNonCurve(title: string, heads: string[], index: IndexName, indices: Indices): void {
  const findIndex = (words: string): IndexName | undefined => indexIn(words, indices);
  const saysRates = (text: string): boolean => valueKindsNamed(text).length > 0 || /curve/i.test(text);
  const titleCounts = !heads.some((head) => saysRates(head) || findIndex(head)) && !saysRates(title);
  const other =
    [...heads, ...(titleCounts ? [title] : [])].find((text) => NO_CURVE.test(text)) ??
    (findIndex(`${title} ${heads.join(' ')}`) || /sofr/i.test(title)
      ? undefined
      : [...heads, title].find((text) => rateNamed(text, indices, findIndex)?.indices.length === 0));
  if (other) throw new InputError(`it holds ${quoted(other)}, which is not a curve of ${index}`);
}

/** A fixed leg's frequency looks like a tenor, but is never a quote's own. */
function tenorLayout(rows: TableRow[]): TableLayout | undefined {
  const layout = findLayout(rows, isInstrument);
  if (!layout || findColumn(layout.header, FIXED_FREQUENCY) !== layout.key) return layout;
  const key = layout.body[0].cells.findIndex((cell, n) => n !== layout.key && isInstrument(cell));
  return key < 0 ? undefined : { ...layout, key };
}

function readTable(given: TableRow[], options: ReadOptions, rowLog: RowLog): CurveData {
  const series = selectSeries(withTenors(transposeTenors(given, rowLog) ?? given, options, rowLog), options, rowLog);
  const byTenor = tenorLayout(series.rows);
  const found = byTenor ?? findLayout(series.rows, isDate);
  if (!found) throw new InputError('it has no rows of tenors and rates, such as "5Y, 3.5%"');
  const layout = { ...found, title: found.title + series.words + descriptiveNotes(found, rowLog) };
  const index = inferIndex(`${layout.title} ${layout.header?.cells.join(' ') ?? ''}`, options);
  const table = { layout, index, byDate: !byTenor, ownDate: series.date };
  const { figures, columns } = inferValueKind(table, options);
  const heads = columns.map((n) => cellAt(layout.header, n));
  rejectNonCurve(layout.title, heads, index, indicesFor(options));
  if (!heads.some((head) => indexIn(head, indicesFor(options)) === index))
    checkIndex(`${layout.title} ${heads.join(' ')}`, index, indicesFor(options));
  noteQuoteDate(
    series.date ?? `${found.title}, ${cellAt(layout.header, layout.key)}, ${heads.join(', ')}`,
    options,
    rowLog,
  );
  return figures === 'par'
    ? { index, quotes: readQuotes(table, columns, options, rowLog) }
    : { index, discountFactors: readDiscountFactors(table, figures, columns, options, rowLog) };
}

export function readCurve(rows: TableRow[], options: ReadOptions, rowLog: RowLog): CurveData {
  const keyed = keyedTable(rows, options, rowLog);
  if (!keyed) return readTable(rows, options, rowLog);
  const first = rowLog.outcomes.length;
  const curve = readTable(keyed, { ...options, column: undefined, figures: undefined }, rowLog);
  rowLog.outcomes.push(...rowLog.outcomes.splice(first).filter(({ row }) => row !== SYNTHETIC_LINE));
  return curve;
}
