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
  isFigure,
  settleIndex,
  type Layout,
} from '../table/layout';
import { isDate } from '../table/notation';
import { indicesFor, type Ledger, type ReadOptions, type Row } from '../table/read-options';
import { rateNamed } from '../text/rate-names';
import { readFactors } from './curve-discount-factors';
import { keyedTable, MADE_UP } from './curve-keys';
import { isInstrument } from './curve-labels';
import { FIXED_FREQUENCY, readQuotes } from './curve-quotes';
import { oneSeries } from './curve-series';
import { upright, withTenors } from './curve-tenors';
import { figuresNamed, settleMeaning } from './curve-value-kind';
import { noteQuoteDate } from './quote-date';

/** Comments and footers that say what the figures are, to be read with the title. */
function asides({ body }: Layout, { comments }: Ledger): string {
  const footers = body.filter(({ cells }) => !cells.some(isFigure)).map(({ cells }) => cells.join(' '));
  return [...comments.slice(0, 20), ...footers.slice(-20)]
    .filter((text) => /\b(zero|spot|forward|discount) (coupon )?(rates|factors|curve)|compound/i.test(text))
    .map((text) => ` ${text}`)
    .join('');
}

const NO_CURVE = /\bvol(s|atility|atilities)?\b|\bbasis (swap|spread)s?\b|^basis\b(?! points)/i;

/** Vols, basis spreads and other markets' rates have a curve's shape. The column's heading counts before the title. */
function refuseOtherFigures(title: string, heads: string[], index: IndexName, indices: Indices): void {
  const spot = (words: string): IndexName | undefined => indexIn(words, indices);
  const saysRates = (text: string): boolean => figuresNamed(text).length > 0 || /curve/i.test(text);
  const titleCounts = !heads.some((head) => saysRates(head) || spot(head)) && !saysRates(title);
  const other =
    [...heads, ...(titleCounts ? [title] : [])].find((text) => NO_CURVE.test(text)) ??
    (spot(`${title} ${heads.join(' ')}`) || /sofr/i.test(title)
      ? undefined
      : [...heads, title].find((text) => rateNamed(text, indices, spot)?.indices.length === 0));
  if (other) throw new InputError(`it holds ${quoted(other)}, which is not a curve of ${index}`);
}

/** A fixed leg's frequency looks like a tenor, but is never a quote's own. */
function tenorLayout(rows: Row[]): Layout | undefined {
  const layout = findLayout(rows, isInstrument);
  if (!layout || findColumn(layout.header, FIXED_FREQUENCY) !== layout.key) return layout;
  const key = layout.body[0].cells.findIndex((cell, n) => n !== layout.key && isInstrument(cell));
  return key < 0 ? undefined : { ...layout, key };
}

function readTable(given: Row[], options: ReadOptions, ledger: Ledger): CurveData {
  const series = oneSeries(withTenors(upright(given, ledger) ?? given, options, ledger), options, ledger);
  const byTenor = tenorLayout(series.rows);
  const found = byTenor ?? findLayout(series.rows, isDate);
  if (!found) throw new InputError('it has no rows of tenors and rates, such as "5Y, 3.5%"');
  const layout = { ...found, title: found.title + series.words + asides(found, ledger) };
  const index = settleIndex(`${layout.title} ${layout.header?.cells.join(' ') ?? ''}`, options);
  const table = { layout, index, byDate: !byTenor, ownDate: series.date };
  const { figures, columns } = settleMeaning(table, options);
  const heads = columns.map((n) => cellAt(layout.header, n));
  refuseOtherFigures(layout.title, heads, index, indicesFor(options));
  if (!heads.some((head) => indexIn(head, indicesFor(options)) === index))
    checkIndex(`${layout.title} ${heads.join(' ')}`, index, indicesFor(options));
  noteQuoteDate(
    series.date ?? `${found.title}, ${cellAt(layout.header, layout.key)}, ${heads.join(', ')}`,
    options,
    ledger,
  );
  return figures === 'par'
    ? { index, quotes: readQuotes(table, columns, options, ledger) }
    : { index, discountFactors: readFactors(table, figures, columns, options, ledger) };
}

export function readCurve(rows: Row[], options: ReadOptions, ledger: Ledger): CurveData {
  const keyed = keyedTable(rows, options, ledger);
  if (!keyed) return readTable(rows, options, ledger);
  const first = ledger.fates.length;
  const curve = readTable(keyed, { ...options, column: undefined, figures: undefined }, ledger);
  ledger.fates.push(...ledger.fates.splice(first).filter(({ row }) => row !== MADE_UP));
  return curve;
}
