/** Which index a table of fixings is for, and which of its columns and rows hold that index's rates. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import type { IndexName } from '../../indices/indices';
import { range } from '../../math/arrays';
import { cellAt, headingWord, indexIn, isNumeric, widthOf, type TableLayout } from '../table/layout';
import { isDate, readQuoteValue, statedUnit } from '../table/notation';
import { AmbiguityError, indicesFor, type ReadOptions } from '../table/read-options';
import type { TableRow } from '../table/row-log';
import { cellsIn, valueColumns } from '../table/value-column';
import { tenorIn } from '../text/date-text';
import { rateNamed, type RateName } from '../text/rate-names';

export interface FixingSeries {
  index: IndexName;
  columns: number[];
  /** The column that names each row's series, or -1. */
  seriesColumn: number;
  isOwn(row: TableRow): boolean;
}

type RateNameParser = (text: string) => RateName | undefined;

const SERIES_HEADING = /^(ratetype|ratename|index|series(id|code|name|key)?|key|benchmark|type|name|ticker|code)$/;
const STATISTIC = /percentile|^volume(?!weighted)|volume$|target|change/;
/** Headings that name an index, over figures that are not its fixings. */
const DERIVED =
  /\b(swaps?|forwards?(?![- ]looking)|fwd|futures?|all[- ]in)\b|\+ ?\d|\b(\d+ ?[my]|\d+[- ]months?) compounded/i;
const MAX_SERIES = 200;
/** The indices of 1.0.0. It read a file that names just one of them as that one, and scripts rely on it. */
const ORIGINAL_INDICES = /^(EUR-(ESTR|EURIBOR-[136]M)|GBP-SONIA|USD-(LIBOR-3M|SOFR|SOFR-30D-AVG|TERM-SOFR-[13]M))$/;

/** A compounded index starts from 1 or 100 and creeps one way, by a day's interest at a time. */
function holdsLevels(cells: string[], heading: string, title: string): boolean {
  const levels = cells.filter((cell) => /^\d+[.,]\d+$/.test(cell)).slice(0, 60);
  const sizes = levels.map((cell) => readQuoteValue(cell, 'decimal'));
  if (sizes.length === 0 || !sizes.every((size) => (size >= 1 && size < 2) || (size > 90 && size < 200))) return false;
  const steps = sizes.slice(1).map((size, n) => size / sizes[n] - 1);
  const monotonic = steps.every((step) => step > 0) || steps.every((step) => step < 0);
  const driftsSlowly = monotonic && steps.every((step) => Math.abs(step) < 0.001);
  const highPrecision = levels.some((cell) => /\d{5}$/.test(cell));
  const saysIndex =
    /index(?! average)|level/i.test(heading) ||
    /(sofr|sonia|str|compounded)[ _-]?index|index (level|value)/i.test(title);
  const isTicker = /\d\w* index|rate index|\/n index/i.test(heading);
  if (saysIndex && !isTicker && !statedUnit(heading))
    return (monotonic && levels.some((cell) => /\d{4}$/.test(cell))) || (driftsSlowly && sizes.length > 2);
  return (
    driftsSlowly &&
    highPrecision &&
    sizes.length > 2 &&
    !statedUnit(heading) &&
    !/av(era)?g|term|ibor/i.test(`${title} ${heading}`)
  );
}

/** A title may name several rates; where it names a tenor as well as a family, the tenor counts. */
function namesInTitle({ above }: TableLayout, extra: string[], named: RateNameParser): RateName[] {
  const names = [...above.slice(0, 50).flatMap(({ cells }) => cells), ...extra]
    .flatMap((cell) => cell.split(/ (?:and|&|vs\.?) /i))
    .flatMap((text) => named(text) ?? []);
  return names.some(({ indices }) => indices.length === 1) ? names.filter(({ indices }) => indices.length < 2) : names;
}

function wrongRate(names: RateName[], wanted: string): InputError {
  const listed = [...new Set(names.map(({ text }) => quoted(text)))].slice(0, 5).join(', ');
  return new InputError(`it holds ${listed}, which is not ${wanted}`);
}

function soleIndex(names: RateName[], options: ReadOptions): IndexName {
  const possible = [...new Set(names.flatMap(({ indices }) => indices))];
  const all = indicesFor(options).names;
  if (possible.length === 1) return possible[0];
  const original = possible.filter((name) => ORIGINAL_INDICES.test(name));
  if (original.length === 1) return original[0];
  if (possible.length > 1) throw new AmbiguityError('The file could be for more than one index.', 'index', possible);
  if (names.length > 0) throw wrongRate(names, `one of ${all.join(', ')}`);
  throw new AmbiguityError('The file does not say which index it is for.', 'index', all);
}

/** A column's heading counts first, then a column that names each row's series, then the title and any comments. */
export function findFixingSeries(layout: TableLayout, remarks: string[], options: ReadOptions): FixingSeries {
  const { header, title, key } = layout;
  const indices = indicesFor(options);
  const named: RateNameParser = (text) => rateNamed(text, indices, (words) => indexIn(words, indices));
  const data = layout.body.filter((row) => isDate(cellAt(row, key)));
  const head = (column: number): string => cellAt(header, column);
  const others = range(widthOf(data)).filter((column) => column !== key);
  const numeric = others.filter((column) => data.some((row) => isNumeric(cellAt(row, column))));
  const labels = (column: number): string[] => [...new Set(cellsIn(data, [column]))].slice(0, MAX_SERIES);
  const textColumns = others.filter(
    (column) => !numeric.includes(column) && !/note|comment|remark/i.test(head(column)),
  );
  const seriesColumn =
    [...textColumns.filter((column) => SERIES_HEADING.test(headingWord(head(column)))), ...textColumns].find((column) =>
      labels(column).some(named),
    ) ?? -1;
  const series = seriesColumn < 0 ? [] : labels(seriesColumn).flatMap((label) => named(label) ?? []);

  const mixed = textColumns.find(
    (column) =>
      /^(series|ticker|key|benchmark)/.test(headingWord(head(column))) && labels(column).filter(Boolean).length > 1,
  );
  if (seriesColumn < 0 && mixed !== undefined)
    throw new InputError(
      `${quoted(head(mixed))} names several series, and none is a known index; keep the rows of one`,
    );

  const isLevels = (column: number): boolean => holdsLevels(cellsIn(data, [column]), head(column), title);
  const headed = (column: number): RateName | undefined => {
    const text = head(column);
    if (DERIVED.test(text)) return { text, indices: [] };
    return named(tenorIn(text) || /^\d+[- ]?days?\b/i.test(text) ? `${text} ${title}` : text);
  };
  const rates = numeric.filter((column) => !isLevels(column) && !STATISTIC.test(headingWord(head(column))));
  const levels = numeric.find(isLevels);
  const chosen = options.column ? valueColumns(layout, undefined, options) : rates;
  if (levels !== undefined && chosen.every(isLevels))
    throw new InputError(
      `${quoted(head(levels) || `column ${levels + 1}`)} holds levels of a compounded index, not rates; use the file of daily rates`,
    );
  const headings = chosen.flatMap((column) => headed(column) ?? []);
  const unnamed = chosen.filter((column) => !headed(column));
  const titled = namesInTitle(layout, [head(key), ...remarks], named);
  const context = series.length > 0 ? series : titled;
  const index = options.index ?? soleIndex([...headings, ...(headings.length > 0 ? series : context)], options);
  const fits = (name: RateName | undefined): boolean => name?.indices.includes(index) ?? false;

  const own = chosen.filter((column) => fits(headed(column)));
  if (own.length === 0) {
    const evidence =
      series.length > 0 && unnamed.length > 0 ? series : [...headings, ...(unnamed.length > 0 ? titled : [])];
    if (evidence.length > 0 && !evidence.some(fits)) throw wrongRate(evidence, index);
  }
  const allowed = own.length > 0 ? own : unnamed;
  const leftOut = numeric.filter((column) => !allowed.includes(column));
  const ownLabels = new Set(series.filter(fits).map(({ text }) => text));
  return {
    index,
    columns:
      own.length === 1
        ? own
        : valueColumns(
            { ...layout, body: data.filter((row) => allowed.some((column) => cellAt(row, column))) },
            index,
            options,
            leftOut,
          ),
    seriesColumn,
    isOwn: (row) => ownLabels.size === 0 || ownLabels.has(cellAt(row, seriesColumn)),
  };
}
