/** A table of one index's fixings: which index it is for, and which of its columns and rows hold that index's rates. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { isBusinessDay } from '../../dates/calendar';
import { fromIso } from '../../dates/day';
import { tenorYears } from '../../dates/tenor';
import type { IndexDefinition, IndexName } from '../../indices/indices';
import { listUnrecognised } from '../mapping/propose';
import type { TableKind } from '../mapping/table-kind';
import { cellAt, headingWord, indexIn, type TableLayout } from '../table/layout';
import type { MappingDraft } from '../table/mapping';
import { plausibleRate, readQuoteValue, statedUnit } from '../table/notation';
import { AmbiguityError, indicesFor, type ReadOptions } from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { cellsIn, valueColumns } from '../table/value-column';
import { tenorIn } from '../text/date-text';
import { currenciesIn, rateNamed, tenorInWords, type RateName } from '../text/rate-names';
import { DATED_ROLES, DatedSheet, inferSeriesUnit, readDated, TENOR_HEADING, withRoles } from './time-series';

type RateNameParser = (text: string) => RateName | undefined;

const SERIES_HEADING = /^(ratetype|ratename|index|series(id|code|name|key)?|key|benchmark|type|name|ticker|code)$/;
const STATISTIC = /percentile|^volume(?!weighted)|volume$|target|change|numberof|submitters|attrim|highest|lowest/;
/** Headings that name an index, over figures that are not its fixings. */
const DERIVED =
  /\b(swaps?|forwards?(?![- ]looking)|fwd|futures?|all[- ]in)\b|\+ ?\d|\b(\d+ ?[my]|\d+[- ]months?) compounded/i;
/** The indices of 1.0.0. It read a file that names just one of them as that one, and scripts rely on it. */
const ORIGINAL_INDICES = /^(EUR-(ESTR|EURIBOR-[136]M)|GBP-SONIA|USD-(LIBOR-3M|SOFR|SOFR-30D-AVG|TERM-SOFR-[13]M))$/;

/** A compounded index starts from 1, 100 or 10,000 and creeps one way, by a day's interest at a time. */
function holdsLevels(cells: string[], heading: string, title: string): boolean {
  const levels = cells.filter((cell) => /^\d+[.,]\d+$/.test(cell)).slice(0, 60);
  const sizes = levels.map((cell) => readQuoteValue(cell, 'decimal'));
  if (sizes.length === 0 || !sizes.every((size) => (size >= 1 && size < 2) || (size > 90 && size < 200) || size > 9000))
    return false;
  const steps = sizes.slice(1).map((size, n) => size / sizes[n] - 1);
  const monotonic = steps.every((step) => step > 0) || steps.every((step) => step < 0);
  const driftsSlowly = monotonic && steps.every((step) => Math.abs(step) < 0.001);
  const highPrecision = levels.some((cell) => /\d{5}$/.test(cell));
  const saysIndex =
    /index(?! average)|level/i.test(heading) ||
    /(sofr|sonia|str|compounded)[ _-]?index|index (level|value)/i.test(title);
  const isTicker = /\d[a-z_]* index|rate index|\/n index/i.test(heading);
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

function wrongRate(names: { text: string }[], wanted: string): InputError {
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

/** Thirty days pass for a month, and ninety for three. */
function hasTenor({ kind, frequency }: IndexDefinition, tenor: string): boolean {
  return Math.abs(tenorYears(tenor) / tenorYears(kind === 'overnight' ? '1D' : frequency) - 1) < 0.05;
}

/** Whether a heading or a label speaks of a tenor or a currency that is not the index's. */
function contradicts(text: string, index: IndexDefinition): boolean {
  const tenor = tenorIn(text) ?? tenorInWords(text);
  const currencies = currenciesIn(text);
  return (
    (tenor !== undefined && !hasTenor(index, tenor)) || (currencies.length > 0 && !currencies.includes(index.currency))
  );
}

/** Where a title gives the rate's tenor, and not the span of the download. */
const TITLE_TENOR =
  /\b(tenor|maturity|laufzeit)\W{0,3}\d+[ -]?[a-z]+|\b\d+[ -]?(m|months?|w|weeks?) (rate|fixing|deposit|interbank)/i;

/** The columns that give each row's tenor or currency, with what each of their labels says. */
function qualifiers(sheet: DatedSheet): { column: number; says: (label: string) => string }[] {
  return [...sheet.textual, ...sheet.numeric].flatMap((column) => {
    const heading = headingWord(sheet.heading(column));
    const unit = /month|year|day/i.exec(sheet.heading(column))?.[0] ?? '';
    const says = (label: string): string =>
      TENOR_HEADING.test(heading) && /^\d+$/.test(label) ? `${label} ${unit}` : label;
    const labels = sheet.labels(column).map(says);
    const qualifying = labels.filter(
      (label) => tenorIn(label) ?? (label.length === 3 && currenciesIn(label).length > 0),
    );
    // "1 day" and "3 days" beside an overnight rate say how long each one applies.
    const isAccrual = !TENOR_HEADING.test(heading) && labels.every((label) => /^\d ?d/i.test(label));
    const isKey = qualifying.length * 2 > labels.length && !isAccrual && !/freq|lag|reset/.test(heading);
    return isKey ? [{ column, says }] : [];
  });
}

/** A column's captions count first, then a column that names each row's series, then the title and any comments. */
function proposeFixings(rows: TableRow[], draft: MappingDraft, given: ReadOptions, rowLog: RowLog): void {
  const sheet = new DatedSheet(rows, draft, given, rowLog);
  const { layout, textual } = sheet;
  const { title, key } = layout;
  const options = sheet.keepChosenSeries();
  const indices = indicesFor(options);
  const named: RateNameParser = (text) => rateNamed(text, indices, (words) => indexIn(words, indices));
  // The Swiss National Bank's codes mean something only with the name of their table.
  const labelled: RateNameParser = (text) => {
    const name = named(/\bzirepo\b/.test(title) ? `zirepo ${text}` : text);
    return name && { ...name, text };
  };
  const seriesColumns = textual.filter((column) => SERIES_HEADING.test(headingWord(sheet.heading(column))));
  const seriesColumn = [...seriesColumns, ...textual].find((column) => sheet.labels(column).some(labelled)) ?? -1;
  const series = sheet.labels(seriesColumn).flatMap((label) => labelled(label) ?? []);
  const keys = qualifiers(sheet).filter(({ column }) => column !== seriesColumn);
  const numeric = sheet.numeric.filter((column) => !keys.some((other) => other.column === column));

  const isLevels = (column: number): boolean =>
    holdsLevels(cellsIn(sheet.data, [column]), sheet.captions(column).join(' '), title);
  const headed = (column: number): RateName | undefined => {
    const text = sheet.heading(column);
    if (DERIVED.test(text)) return { text, indices: [] };
    const own = named(tenorIn(text) || /^\d+[- ]?days?\b/i.test(text) ? `${text} ${title}` : text);
    return own ?? (numeric.length > 1 ? sheet.captions(column).map(named).find(Boolean) : undefined);
  };
  const rates = numeric.filter((column) => !isLevels(column) && !STATISTIC.test(headingWord(sheet.heading(column))));
  const levels = numeric.find(isLevels);
  const chosen = options.column ? valueColumns(layout, undefined, options) : rates;
  if (levels !== undefined && chosen.every(isLevels))
    throw new InputError(
      `${quoted(sheet.heading(levels) || `column ${levels + 1}`)} holds levels of a compounded index, not rates; use the file of daily rates`,
    );
  const headings = chosen.flatMap((column) => headed(column) ?? []);
  const unnamed = chosen.filter((column) => !headed(column));
  const remarks = rowLog.comments.slice(0, 50);
  const titled = namesInTitle(layout, [sheet.heading(key), ...remarks], named);
  const context = series.length > 0 ? series : titled;
  const hasRows = (name: IndexName): boolean =>
    keys.every(({ column, says }) =>
      sheet.labels(column).some((label) => !contradicts(says(label), indices.get(name))),
    );
  const candidates = [...headings, ...(headings.length > 0 ? series : context)];
  const index =
    options.index ??
    soleIndex(
      candidates.map((name) => ({ ...name, indices: name.indices.filter(hasRows) })),
      options,
    );
  draft.options.index = index;
  const definition = indices.get(index);
  const fits = (name: RateName | undefined): boolean => name?.indices.includes(index) ?? false;

  const own = chosen.filter((column) => fits(headed(column)));
  const evidence =
    series.length > 0 && unnamed.length > 0 ? series : [...headings, ...(unnamed.length > 0 ? titled : [])];
  const isNamed = own.length > 0 || evidence.some(fits);
  if (!isNamed && evidence.length > 0) throw wrongRate(evidence, index);
  const foreign = isNamed ? [] : currenciesIn([title, ...remarks].join(' '));
  const clash = [own.length > 0 ? '' : (TITLE_TENOR.exec(title)?.[0] ?? ''), foreign.join(' ')].find((text) =>
    contradicts(text, definition),
  );
  if (clash) throw wrongRate([{ text: clash }], index);
  /** Those that agree with the index's tenor and currency, of which there must be one. */
  const agreeing = <T>(all: T[], textOf: (each: T) => string): T[] => {
    const some = all.filter((each) => !contradicts(textOf(each), definition));
    if (some.length === 0 && all.length > 0)
      throw wrongRate(
        all.map((each) => ({ text: textOf(each) })),
        index,
      );
    return some;
  };
  const ownLabels = series.filter(fits).map(({ text }) => text);
  if (ownLabels.length > 0) sheet.keep(seriesColumn, agreeing(ownLabels, String));
  for (const { column, says } of keys) sheet.keep(column, agreeing(sheet.labels(column), says));
  const agreed = agreeing(own.length > 0 ? own : unnamed, (column) => sheet.heading(column));
  const ofTenor = agreed.filter((column) => tenorInWords(sheet.heading(column)));
  const allowed = own.length === 0 && ofTenor.length > 0 ? ofTenor : agreed;

  const body = sheet.data.filter((row) => allowed.some((column) => cellAt(row, column)));
  const leftOut = sheet.numeric.filter((column) => !allowed.includes(column));
  const columns =
    own.length > 0 && allowed.length === 1 ? allowed : valueColumns({ ...layout, body }, index, options, leftOut);
  sheet.proposeRates(withRoles(columns), definition.currency);
  sheet.requireOneSeries(columns);

  const labels = [
    ...columns.map((column) => sheet.heading(column)),
    ...seriesColumns.flatMap((column) => sheet.labels(column)),
  ];
  const titles = own.length > 0 ? [] : [title, ...remarks];
  const end = sheet.data.at(-1)?.line ?? 0;
  const laterTitles = layout.body.flatMap(({ line, cells }) => (line < end && cells.length === 1 ? cells : []));
  listUnrecognised(
    draft,
    [...labels, ...titles, ...laterTitles],
    [index, ...definition.aliases, ...ofTenor.map((n) => sheet.heading(n))],
  );
  if (!isNamed) draft.unrecognised.push(...labels.filter((label) => /^[A-Z][A-Z._]*\d[\w.]*$/.test(label)));
}

export const FIXINGS: TableKind<{ index: IndexName; value: Record<string, number> }> = {
  label: 'Fixings',
  roles: DATED_ROLES,
  settings: ['index'],
  template: [
    ['Date', 'SOFR (%)'],
    ['2026-03-02', '3.64'],
    ['2026-03-03', '3.65'],
  ],
  propose: proposeFixings,
  build(table, rowLog) {
    table.require('date');
    table.require('rate', 'bid');
    if (!table.has('rate')) table.require('ask');
    const index = table.index();
    const { calendar, currency } = indicesFor(table.options).get(index);
    table.describe('rate', `${index} fixings`);
    inferSeriesUnit(table, currency);
    const read = readDated(table, rowLog, (row, date) => {
      if (!isBusinessDay(calendar, fromIso(date))) return `${date} is a holiday or weekend, with no ${index} fixing`;
      const rate = table.rate(row, 'rate');
      return [[index, rate && plausibleRate(rate)]];
    });
    return { index, value: Object.fromEntries(read.get(index)?.map(({ date, value }) => [date, value]) ?? []) };
  },
};
