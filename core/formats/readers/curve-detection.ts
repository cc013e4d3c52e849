/** Detection: the mapping that a curve's table most plainly has. */
import { attempt, InputError } from '../../basics/errors';
import { range } from '../../math/arrays';
import type { RateIndex } from '../../indices/indices';
import { transposed } from '../mapping/apply';
import { listUnrecognised, proposeColumn, proposeLayout } from '../mapping/propose';
import {
  cellAt,
  findColumn,
  findLayout,
  headingWord,
  indexIn,
  inferIndex,
  isMissing,
  isNumeric,
  widthOf,
  type TableLayout,
} from '../table/layout';
import type { MappingDraft } from '../table/mapping';
import { isDate, statedUnit, inferDateOrder } from '../table/notation';
import {
  AmbiguityError,
  CONTRACT_TENORS,
  indicesFor,
  TENOR_UNITS,
  type Compounding,
  type CurveValueKind,
  type ReadOptions,
} from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { cellsIn } from '../table/value-column';
import { monthNamed, tenorIn, readDate } from '../text/date-text';
import { NEUTRAL_LOCALE, TRADE_FIELDS } from '../text/trade-fields';
import { proposeKeyed } from './curve-keys';
import { isContractMonth, isCount, isInstrument, tenorFromCount, withoutTypeWord } from './curve-labels';
import { selectBlock, selectSeries } from './curve-series';
import {
  DAY_COUNT_WORDS,
  descriptiveNotes,
  END,
  figureColumnsOf,
  rejectOtherFigures,
  START,
  stated,
  valueKindOf,
  type CurveSearch,
} from './curve-value-kind';

type Settings = MappingDraft['options'];

/** An undefined setting is left out, or it would hide the answer that the caller gives later. */
function proposeOption<Key extends keyof Settings>(draft: MappingDraft, key: Key, value: Settings[Key]): void {
  if (value !== undefined) draft.options[key] = value;
}

const TERM =
  /^(tenor|term|maturity|mat|period|length|expiry|time|t|ttm|laufzeit)?(in)?(y(ea)?rs?|y|m|months?|mths|days|weeks|jahre|monate)?(tomaturity)?$/;
const isTermHeading = (cell: string): boolean => headingWord(cell) !== '' && TERM.test(headingWord(cell));

/** Of more than three rows that each start with a date, the latest. */
function latestOfMany(rows: TableRow[], options: ReadOptions): TableRow[] {
  const dates = cellsIn(rows, [0]);
  if (rows.length <= 3 || !dates.every(isDate) || new Set(dates).size < rows.length) return rows;
  const order = inferDateOrder(dates, '', options);
  return [rows.reduce((a, b) => (readDate(a.cells[0], order) > readDate(b.cells[0], order) ? a : b))];
}

/** The sheet turned over, if its tenors run across the page above a few rows of figures; and the title above them. */
function turned(rows: TableRow[], options: ReadOptions): { rows: TableRow[]; title: string } | undefined {
  const at = rows.findIndex(({ cells }, n) =>
    cells.some(isNumeric)
      ? cells.length > 3 &&
        isTermHeading(cells[0]) &&
        cells.slice(1).every(isCount) &&
        !/^\d/.test(cellAt(rows.at(n + 1), 0))
      : cells.filter((cell) => tenorIn(cell)).length >= 3,
  );
  const below = at < 0 ? [] : rows.slice(at + 1).filter(({ cells }) => cells.some(isNumeric));
  const figures = latestOfMany(below, options);
  if (figures.length === 0 || figures.length > 3) return undefined;
  const table = rows.map((row, n) => (n === at || figures.includes(row) ? row : { ...row, cells: [] }));
  const title = rows.slice(0, at).flatMap(({ cells }) => cells);
  return { rows: transposed(table).filter(({ cells }) => cells.some(Boolean)), title: title.join(' ') };
}

/** Tenors as bare numbers, with their unit in the heading, the title or a column of its own. They are rewritten with it. */
function countLayout(rows: TableRow[], { draft, options }: CurveSearch): TableLayout | undefined {
  const at = rows.slice(0, 30).findIndex(({ cells }) => cells.length > 1 && cells.some(isTermHeading));
  const header = at < 0 ? undefined : rows[at];
  const body = rows.slice(at + 1);
  const sample = body.slice(0, 200).filter(({ cells }) => cells.length > 1);
  const filled = (n: number, test: (cell: string) => boolean): boolean =>
    2 * cellsIn(sample, [n]).filter(test).length >= Math.max(1, sample.length);
  const headings =
    header?.cells ?? (sample.every(({ cells }) => cells.length === 2 && cells.every(isNumeric)) ? ['Term'] : []);
  const key = headings.findIndex(
    (cell, n) => isTermHeading(cell) && filled(n, (count) => isCount(count) && !isDate(count)),
  );
  if (key < 0 || findColumn(header, START) >= 0) return undefined;
  const units = headings.findIndex((_, n) => filled(n, (cell) => /^[a-z]/i.test(cell) && !!tenorIn(`1 ${cell}`)));
  const above = rows.slice(0, Math.max(0, at));
  const title = above.flatMap(({ cells }) => cells).join(' ');
  const heading = headings[key].replace(/_|(?<=[a-z])(?=[A-Z])/g, ' ');
  const word = (/(?<!\d[ -]?)\b(y(?:ea)?rs?|y|months?|mths|m|days|weeks|jahre|monate)\b/i.exec(heading) ??
    /\bin (years|months|days)\b/i.exec(title))?.[1];
  const unit = options.tenorUnit ?? word?.toLowerCase();
  if (units < 0 && !unit && findLayout(rows, isDate)) return undefined;
  // Weeks are not among the choices of `tenorUnit`.
  proposeOption(
    draft,
    'tenorUnit',
    TENOR_UNITS.find((name) => unit && tenorIn(`1 ${name}`) === tenorIn(`1 ${unit}`)),
  );
  if (unit === 'weeks' && units < 0) draft.constants.tenorUnit = unit;
  proposeColumn(draft, header, units, 'tenorUnit');
  const labelled = (row: TableRow): TableRow =>
    isCount(cellAt(row, key))
      ? { ...row, cells: row.cells.with(key, tenorFromCount(row.cells[key], cellAt(row, units) || (unit ?? 'years'))) }
      : row;
  return { title, header, above, body: body.map(labelled), key };
}

const FREQUENCY = /^(fix(ed)?(leg|rate)?)?(pay(ment)?|coupon|cpn)?freq(uency)?(type)?$|^fix(ed)?(leg)?(tenor|period)$/;
const DAY_COUNT = /^(fix(ed)?(leg|rate)?)?(daycount(er|fraction|convention|basis|type)?|basis|dcc?)$/;

/** A fixed leg's frequency looks like a tenor, but is never a quote's own. */
function tenorLayout(rows: TableRow[]): TableLayout | undefined {
  const layout = findLayout(rows, isInstrument);
  if (!layout || findColumn(layout.header, FREQUENCY) !== layout.key) return layout;
  const key = layout.body[0].cells.findIndex((cell, n) => n !== layout.key && isInstrument(cell));
  return key < 0 ? undefined : { ...layout, key };
}

/** A column that does not say "fixed" is the fixed leg's only if it can be read, and cannot be the floating leg's instead. */
function proposeFixedLeg({ header, body }: TableLayout, index: RateIndex, draft: MappingDraft): void {
  for (const [role, field, pattern] of [
    ['fixedFrequency', 'frequency', FREQUENCY],
    ['fixedDayCount', 'dayCount', DAY_COUNT],
  ] as const) {
    const columns = range(header?.cells.length ?? 0).filter((n) => pattern.test(headingWord(cellAt(header, n))));
    const column = columns.find((n) => /^fix/i.test(cellAt(header, n))) ?? columns.at(0) ?? -1;
    const values = cellsIn(
      body.slice(0, 300).filter(({ cells }) => cells.some(isNumeric)),
      [column],
    )
      .filter((cell) => !isMissing(cell))
      .map((cell) => attempt(() => TRADE_FIELDS[field].read(cell, NEUTRAL_LOCALE)));
    const couldFloat = index.swap?.[role] !== index[field] && values.every((value) => value === index[field]);
    if (/^fix/i.test(cellAt(header, column)) || !(couldFloat || values.some((value) => value instanceof InputError)))
      proposeColumn(draft, header, column, role);
    else if (values.length > 0) draft.unrecognised.push(cellAt(header, column));
  }
}

function proposeQuotes(layout: TableLayout, byDate: boolean, index: RateIndex, { draft, options }: CurveSearch): void {
  const { header, body, key, title } = layout;
  const start = findColumn(header, START);
  proposeColumn(draft, header, byDate && start >= 0 ? start : key, byDate ? 'start' : 'tenor');
  const patterns = {
    type: /^(instrument|quote)?type$|^(instrument|kind)$/,
    start: START,
    end: END,
    convexity: /^convexity/,
  };
  for (const [role, pattern] of Object.entries(patterns)) {
    const column = findColumn(header, pattern);
    const unit = role === 'convexity' ? (statedUnit(cellAt(header, column)) ?? 'bp') : undefined;
    if (!draft.columns.some((taken) => taken.column === column)) proposeColumn(draft, header, column, role, { unit });
  }
  proposeFixedLeg(layout, index, draft);
  draft.unrecognised.push(...(title.match(/\b(semi[ -]?annual|quarterly|act(ual)?\/(36[05]|act)|30e?\/360)/gi) ?? []));
  const words = `${title} ${header?.cells.join(' ') ?? ''}`;
  const one = /\b(sr1|(1|one)[ -]?(m|mo|month))\b(?! term)/i.test(words);
  const three = /\b(sr3|(3|three)[ -]?(m|mo|month))\b/i.test(words);
  const named = one ? '1M' : '3M';
  proposeOption(draft, 'contract', options.contract ?? (one === three ? undefined : named));
  const labels = cellsIn(body, [key]).map(withoutTypeWord).filter(isContractMonth);
  const months = labels.map((label) => monthNamed(label.toLowerCase()));
  const monthly = months.length > 1 && months.every((month, n) => n === 0 || month === (months[n - 1] % 12) + 1);
  if (monthly && index.kind === 'overnight' && !draft.options.contract)
    throw new AmbiguityError('The futures could be one-month or three-month contracts.', 'contract', CONTRACT_TENORS);
}

const COMPOUNDING_WORDS: [Compounding, RegExp][] = [
  ['continuous', /\b(cont(inuous(ly)?)?|cc|stetig)\b/i],
  ['semiannual', /\b(semi[ -]?(annual(ly)?)?|half[ -]yearly|s\.?a)\b/i],
  ['annual', /(?<!semi[ -]?)\b(annual(ly)?|ann)\b/i],
  ['quarterly', /\bquarterly\b/i],
  ['monthly', /\bmonthly comp|compound\w* monthly/i],
  ['simple', /\bsimple\b/i],
];

/** Dates count before tenors: a forward's start, and otherwise a maturity. */
function proposePoints(
  layout: TableLayout,
  figures: CurveValueKind,
  value: number,
  { draft, options }: CurveSearch,
): void {
  const { header, title } = layout;
  const body = layout.body.slice(0, 200);
  const count = (n: number, test: (cell: string) => boolean): number => cellsIn(body, [n]).filter(test).length;
  const dated = range(widthOf(body)).filter(
    (n) =>
      !draft.columns.some(({ column }) => column === n) && 2 * count(n, isDate) >= Math.max(1, count(value, isNumeric)),
  );
  const wanted = figures === 'forward' ? [START] : [/^pay(ment)?(date)?$/, END];
  const headed = wanted.flatMap((pattern) => dated.filter((n) => pattern.test(headingWord(cellAt(header, n)))));
  const varied = dated.filter((n) => body.length < 2 || new Set(cellsIn(body, [n]).filter(Boolean)).size > 1);
  const key = headed.at(0) ?? varied.at(0) ?? layout.key;
  const head = cellAt(header, value);
  const conventions = new Set(body.flatMap(({ cells }) => cells.filter((cell) => !isNumeric(cell))));
  const texts = [head, title, header?.cells.join(' ') ?? '', [...conventions].join(', ')];
  const ends = figures === 'forward' && dated.includes(key) ? findColumn(header, END) : -1;
  const hasEnds = ends >= 0 && ends !== key;
  let role = dated.includes(key) ? 'end' : 'tenor';
  if (figures === 'forward') {
    const isInstant = /instantaneous/i.test(texts.join(' '));
    if (dated.includes(key)) role = 'start';
    if (/fixing/i.test(cellAt(header, key))) role = 'fixingDate';
    if (!hasEnds && /\b(end|to|pay(ment)?|maturity date)\b/i.test(cellAt(header, key))) role = 'end';
    if (hasEnds) proposeColumn(draft, header, ends, 'end');
    const tenor = isInstant ? 'instantaneous' : tenorIn(/\b\d+[ -]?(m|mo|months?|y|years?)\b/i.exec(head)?.[0] ?? '');
    const own = indexIn(head, indicesFor(options));
    if (tenor) draft.constants.forwardTenor = tenor;
    if (own && own !== draft.options.index) draft.constants.forwardIndex = own;
  }
  proposeColumn(draft, header, key, role);
  if (figures !== 'zero') return;
  proposeOption(draft, 'compounding', options.compounding ?? stated(COMPOUNDING_WORDS, texts));
  proposeOption(draft, 'dayCount', options.dayCount ?? stated(DAY_COUNT_WORDS, texts));
}

export function proposeCurve(sheet: TableRow[], draft: MappingDraft, given: ReadOptions, rowLog: RowLog): void {
  if (proposeKeyed(sheet, draft, given)) return;
  const search: CurveSearch = { draft, options: given, mayNotBePar: false };
  const across = turned(sheet, given);
  if (across) {
    draft.transposed = true;
    rowLog.notes.push('The tenors run across the page, so each column counts as a row.');
  }
  const rows = across?.rows ?? selectBlock(sheet, search);
  const byTenor = tenorLayout(rows) ?? countLayout(rows, search);
  const found = byTenor ?? findLayout(rows, isDate);
  if (!found)
    throw new InputError(
      'it has no rows of tenors and rates, such as "5Y, 3.5%"; choose their columns with --layout FILE',
    );
  const { header } = found;
  const headings = header?.cells.join(' ') ?? '';
  proposeLayout(draft, { ...found, title: headings }, given);
  if (!across && rows !== sheet)
    rowLog.notes.push(`The sheet holds more than one table; the one from row ${draft.firstRow} was read.`);
  const series = selectSeries({ ...found, title: across?.title ?? found.title }, !!byTenor, search);
  const layout = { ...series, title: series.title + descriptiveNotes(series.body, rowLog) };
  const index = indicesFor(given).get(inferIndex(`${layout.title} ${headings}`, given));
  draft.options.index = index.name;
  const table = { ...search, layout, index, byDate: !byTenor };
  const columns = figureColumnsOf(table);
  const heads = columns.map((n) => cellAt(header, n));
  const unit = given.unit ?? [...heads, layout.title].map(statedUnit).find(Boolean);
  const roles = columns.length > 1 ? ['bid', 'ask'] : ['value'];
  columns.forEach((column, n) => proposeColumn(draft, header, column, roles[n], { unit }));
  rejectOtherFigures(table, heads);
  const figures = (draft.options.figures = given.figures ?? valueKindOf(table, columns[0]));
  if (figures === 'par') proposeQuotes(layout, !byTenor, index, search);
  else proposePoints(layout, figures, columns[0], search);
  const kind = {
    par: /^(futures?|discount)$/,
    zero: /^(zero|discount)$/,
    forward: /^(forwards?|fwd)$/,
    discount: /^(discount|zero)$/,
  };
  const understood = [index.name, kind[figures], draft.options.contract, ...Object.values(draft.constants)];
  listUnrecognised(draft, [layout.title, ...heads], understood);
}
