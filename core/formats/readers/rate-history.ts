/** A history of rates: a column for each tenor, one tenor a row, or a lone series. */
import { InputError } from '../../basics/errors';
import { percent, quoted } from '../../basics/text';
import { MAX_TERM_YEARS, tenorYears } from '../../dates/tenor';
import type { History } from '../../history/history';
import type { MappedTable } from '../mapping/apply';
import { listUnrecognised, proposeColumn } from '../mapping/propose';
import type { TableKind } from '../mapping/table-kind';
import { headingWord, indexIn, isNumeric } from '../table/layout';
import type { MappingDraft } from '../table/mapping';
import { plausibleRate } from '../table/notation';
import { AmbiguityError, indicesFor, TENOR_UNITS, type ReadOptions } from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { cellsIn, valueColumns } from '../table/value-column';
import { tenorIn } from '../text/date-text';
import { tenorInWords, tenorOfTicker } from '../text/rate-names';
import { DATED_ROLES, DatedSheet, inferSeriesUnit, readDated, TENOR_HEADING, withRoles } from './time-series';

const MAX_SERIES = 60;
const BARE_NUMBER = /^\d+([.,]\d+)?$/;
/** Any word but these leaves a history's meaning as it is. */
const HARMLESS = /^(?!forward|fwd|spread|basis|real|inflation|change|return|discount|future|forecast|zero)/;

/** The tenor of a heading or a label. A bare number is in `tenorUnit`, which is asked for. */
function tenorOf(text: string, { tenorUnit }: ReadOptions): string | undefined {
  if (!BARE_NUMBER.test(text)) return tenorOfTicker(text) ?? tenorInWords(text);
  if (!tenorUnit) throw new AmbiguityError(`The tenor ${quoted(text)} has no unit.`, 'tenorUnit', TENOR_UNITS);
  return tenorIn(`${text} ${tenorUnit}`);
}

/** The tenor of each column that has one. Tickers, bare numbers and captions count only where there are several columns. */
function columnTenors(sheet: DatedSheet, options: ReadOptions): Map<number, string> {
  const headings = sheet.numeric.map((column) => sheet.heading(column));
  const areSeveral = headings.length > 1 && !options.column;
  const areNumbers = areSeveral && headings.every((text) => BARE_NUMBER.test(text));
  const areTickers = areSeveral && headings.filter((text) => tenorOfTicker(text) ?? tenorInWords(text)).length > 1;
  // The D that ends a series code may mean "daily", unless other codes end in months or years.
  const countsDays = headings.some((text) => /[MY]$/.test(tenorInWords(text) ?? ''));
  const isDoubtful = (text: string): boolean =>
    /(?<![\d.,])\d{3,} ?y/i.test(text.replace(/\b100 ?y/i, '')) || (!countsDays && /[a-z](1?\d|2[0-7])d\b/i.test(text));
  const tenors = new Map<number, string>();
  for (const column of sheet.numeric) {
    const [heading, ...others] = sheet.captions(column);
    const captions = areSeveral ? others : [];
    if (captions.some((text) => /\b(indexed|inflation|index[- ]linked)\b/i.test(text))) continue;
    const captioned = captions.map((text) => tenorOfTicker(text) ?? tenorInWords(text)).find(Boolean);
    const coded = areNumbers ? tenorOf(heading, options) : tenorOfTicker(areTickers ? heading : '');
    const worded = isDoubtful(heading) ? undefined : tenorInWords(heading);
    const tenor = coded ?? (/[a-z]\d+d\b/i.test(heading) ? (captioned ?? worded) : (worded ?? captioned));
    if (tenor) tenors.set(column, tenor);
    else if (areSeveral && isDoubtful(heading))
      throw new InputError(
        `${quoted(heading)} is a series code, not a tenor; give each column's tenor with --layout FILE`,
      );
  }
  return tenors;
}

/** The column that gives each row's tenor, or -1. */
function findTenorColumn(sheet: DatedSheet): number {
  if (sheet.numeric.some((column) => tenorIn(sheet.heading(column)))) return -1;
  const isTenor = (label: string): unknown => tenorIn(label) ?? tenorOfTicker(label) ?? tenorInWords(label);
  const columns = [
    ...sheet.textual.filter((column) => sheet.labels(column).every(isTenor)),
    ...sheet.numeric.filter((column) => TENOR_HEADING.test(headingWord(sheet.heading(column)))),
  ];
  return columns.find((column) => sheet.labels(column).length > 1) ?? -1;
}

function proposeHistory(rows: TableRow[], draft: MappingDraft, given: ReadOptions, rowLog: RowLog): void {
  const sheet = new DatedSheet(rows, draft, given, rowLog);
  const { layout } = sheet;
  const { title, header, key } = layout;
  const tenorColumn = findTenorColumn(sheet);
  const unitWords =
    tenorColumn < 0
      ? `${sheet.heading(key)} ${/(maturit|tenor|term)\w*\W+(in )?\w+/i.exec(title)?.[0] ?? ''}`
      : sheet.heading(tenorColumn);
  const tenorUnit = given.tenorUnit ?? TENOR_UNITS.find((unit) => unitWords.toLowerCase().includes(unit));
  if (tenorUnit) draft.options.tenorUnit = tenorUnit;
  const options = { ...sheet.keepChosenSeries(), tenorUnit };
  const tenors = tenorColumn < 0 ? columnTenors(sheet, options) : new Map<number, string>();
  proposeColumn(draft, header, tenorColumn, 'tenor');
  const rates =
    tenors.size > 0
      ? [...tenors].map(([column, tenor]) => ({ column, role: 'rate', tenor }))
      : withRoles(valueColumns(layout, options.index, options, [tenorColumn]));
  const columns = rates.map(({ column }) => column);
  const headings = columns.map((column) => sheet.heading(column));
  const indices = indicesFor(options);
  const index = options.index ?? indexIn([title, ...headings].join(' '), indices);
  if (index) draft.options.index = index;
  const areSwaps =
    columns.length > 1 && !/zero/i.test(title) && headings.every((text) => /\b(par|swap)\b|curncy$/i.test(text));
  const yields =
    options.yields ?? (/\b(par|swap)\b/i.test(title) || areSwaps || sheet.isTreasury() ? 'par' : undefined);
  if (yields) draft.options.yields = yields;
  const model =
    options.model ?? (/\b(black|lognormal) vol/i.test(`${title} ${header?.cells.join(' ')}`) ? 'black' : undefined);
  if (model) draft.options.model = model;
  sheet.proposeRates(rates, index && indices.get(index).currency);
  sheet.requireOneSeries(columns, tenorColumn);
  if (yields && !options.yields && tenors.size > 1)
    rowLog.notes.push('The rates were taken as par rates (--yields zero|par).');
  if (sheet.isTreasury()) rowLog.notes.push('These are headed as US Treasury yields, which are not swap rates.');
  listUnrecognised(draft, [title, ...headings], [HARMLESS, yields ?? 'zero']);
  const untenored = tenors.size > 0 ? sheet.numeric.filter((column) => !tenors.has(column)) : [];
  draft.unrecognised.push(
    ...untenored
      .map((column) => sheet.heading(column))
      .filter(Boolean)
      .slice(0, 10),
  );
}

function plausibleBlackVol(vol: number): number {
  if (vol < 0 || vol > 1) throw new InputError(`a history takes Black vols from 0 to 100%, not ${percent(vol)}`);
  return vol;
}

function readSeriesTenor(text: string, options: ReadOptions): string {
  const tenor = tenorIn(text) ?? tenorOf(text, options);
  if (!tenor || tenorYears(tenor) > MAX_TERM_YEARS)
    throw new InputError(`${quoted(text)} is not a tenor of up to ${MAX_TERM_YEARS} years`);
  return tenor;
}

function buildHistory(table: MappedTable, rowLog: RowLog): History {
  const { options } = table;
  table.require('date');
  table.require('rate', 'bid');
  if (!table.has('rate')) table.require('ask');
  const isLong = table.has('tenor');
  const sources = table.has('rate') ? table.columnsOf('rate') : table.columnsOf('bid');
  if (sources.length === 0 || (isLong && sources.length > 1))
    throw new InputError('choose one column of rates beside a column of tenors, or a column of rates for each tenor');
  const names = sources.map(({ tenor, heading }) => (tenor ? readSeriesTenor(tenor, options) : heading || 'Rate'));
  const twice = names.find((name, n) => names.indexOf(name) !== n);
  if (twice) throw new InputError(`two columns are headed ${twice}; choose one with --layout FILE`);
  const yields = options.yields ?? 'zero';
  sources.forEach((source, n) =>
    table.describe(source, source.tenor ? `${names[n]} ${yields} rates` : 'a history of rates'),
  );
  const checked = options.model === 'black' ? plausibleBlackVol : plausibleRate;
  if (options.model === 'black') {
    const cells = cellsIn(
      table.rows,
      sources.map(({ column }) => column),
    );
    const inPercent = cells.some((cell) => isNumeric(cell) && parseFloat(cell) > 3);
    for (const source of sources) table.unit(source, { given: options.unit ?? (inPercent ? 'percent' : 'decimal') });
  }
  inferSeriesUnit(table, options.index && indicesFor(options).get(options.index).currency);
  const read = readDated(table, rowLog, (row) =>
    sources.map((source, n) => {
      const rate = table.rate(row, source.role === 'rate' ? source : 'rate');
      return [isLong ? readSeriesTenor(table.text(row, 'tenor'), options) : names[n], rate && checked(rate)];
    }),
  );
  const series = isLong ? [...read.keys()].sort((a, b) => tenorYears(a) - tenorYears(b)) : names;
  if (series.length > MAX_SERIES) throw new InputError(`a history takes at most ${MAX_SERIES} series`);
  if (series.length > 1 && !options.yields)
    rowLog.notes.push('The rates were taken as zero rates; principal components need to know (--yields zero|par).');
  table.settle('yields', yields);
  const byDate = series.map((name) => new Map(read.get(name)?.map(({ date, value }) => [date, value])));
  const dates = [...new Set(byDate.flatMap((rates) => [...rates.keys()]))].sort();
  return { yields, series, dates, rates: dates.map((date) => byDate.map((rates) => rates.get(date) ?? null)) };
}

export const HISTORY: TableKind<History> = {
  label: 'History of rates',
  roles: {
    ...DATED_ROLES,
    rate: { label: 'Rates', type: 'rate', per: 'tenor' },
    tenor: { label: 'Tenors', type: 'tenor' },
  },
  settings: ['yields', 'tenorUnit'],
  template: [
    ['Par rates (%)'],
    ['Date', '1Y', '2Y', '5Y', '10Y'],
    ['2026-03-02', '3.45', '3.38', '3.47', '3.75'],
    ['2026-03-03', '3.47', '3.41', '3.5', '3.77'],
  ],
  propose: proposeHistory,
  build: buildHistory,
};
