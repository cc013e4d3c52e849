/** Whether a curve file holds par rates, zero rates, forwards or discount factors: from its headings, title and magnitudes. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import type { DayCount } from '../../dates/day-count';
import { tenorYears } from '../../dates/tenor';
import type { RateIndex } from '../../indices/indices';
import { range } from '../../math/arrays';
import { cellAt, findColumn, headingWord, indexIn, isNumeric, widthOf, type TableLayout } from '../table/layout';
import type { MappingDraft } from '../table/mapping';
import { isDate, readQuoteValue, statedUnit } from '../table/notation';
import {
  AmbiguityError,
  CURVE_VALUE_KINDS,
  indicesFor,
  type CurveValueKind,
  type ReadOptions,
} from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { cellsIn, valueColumns } from '../table/value-column';
import { tenorIn } from '../text/date-text';
import { FRA, isContractMonth, isFuture, ratesIn, sharesCurve, withoutTypeWord } from './curve-labels';

export const START = /^(accrual|period)?(start|from|effective)(date|dt)?$/;
export const END = /^(accrual|period)?(end|to|maturity)(date|dt)?$/;

/** What detection has found so far. Its options lose `column` once that has chosen a block or a series. */
export interface CurveSearch {
  draft: MappingDraft;
  options: ReadOptions;
  /** Set if the sheet gives reason to doubt that unlabelled figures are par rates. */
  mayNotBePar: boolean;
}

interface CurveTable extends CurveSearch {
  layout: TableLayout;
  index: RateIndex;
  /** Whether its rows are keyed by dates, and not by tenors or contracts. */
  byDate: boolean;
}

/** Comments and footers that say what the values are, to be read with the title. */
export function descriptiveNotes(body: TableRow[], { comments }: RowLog): string {
  const footers = body.filter(({ cells }) => !cells.some(isNumeric)).map(({ cells }) => cells.join(' '));
  return [...comments.slice(0, 20), ...footers.slice(-20)]
    .filter((text) => /\b(zero|spot|forward|discount) (coupon )?(rates|factors|curve)|compound/i.test(text))
    .map((text) => ` ${text}`)
    .join('');
}

export const DAY_COUNT_WORDS: [DayCount, RegExp][] = [
  ['ACT/360', /\ba(ct(ual)?)?[/ ]?360/i],
  ['ACT/365F', /\ba(ct(ual)?)?[/ ]?365/i],
  ['ACT/ACT', /\bact(ual)?[/ ]?act/i],
  ['30E/360', /30e\/360/i],
  ['30/360', /30\/360/],
];

/** What the nearest text that speaks of it says; undefined if none does, or if it says two things. */
export function stated<T>(words: [T, RegExp][], texts: string[]): T | undefined {
  const found = texts
    .map((text) => words.filter(([, pattern]) => pattern.test(text.replaceAll('_', ' '))))
    .find(({ length }) => length > 0);
  return found?.length === 1 ? found[0][0] : undefined;
}

const NAMES: [CurveValueKind, RegExp][] = [
  [
    'discount',
    /\b(dfs?|disc(ount)?\.? ?factors?|(diskont|abzinsungs)faktor(en)?|zcb|zero[ -](coupon )?(bond )?prices?)\b|^(discount|factor)s?$/i,
  ],
  [
    'zero',
    /\b(zeros?|zero ?(rate|coupon|yield)s?|zc|spot ?(rate|curve|yield)s?|nullkupon\w*)\b(?![ -](coupon )?(bond )?price)|^spot\W*$/i,
  ],
  ['forward', /\b(forward|fwd)s?(rates?)?\b(?![ -]start)/i],
  ['par', /\b(par|(swap|ois|market|fixed) ?(rate|quote)s?)\b/i],
];

/** "Zero swap rate" and "OIS forward rate" are not par rates, so those come last. */
export const valueKindsNamed = (text: string): CurveValueKind[] =>
  NAMES.filter(([, pattern]) => pattern.test(text.replaceAll('_', ' '))).map(([figures]) => figures);

/** Whether the values, over `scale`, start near 1 and move as discount factors would. */
function looksLikeDiscountFactors({ layout, byDate }: CurveTable, column: number, scale: number): boolean {
  const points = layout.body.flatMap((row) => {
    const key = cellAt(row, layout.key);
    const cell = cellAt(row, column);
    const tenor = tenorIn(key);
    if (!/^[\d.,]+$/.test(cell) || !isNumeric(cell) || !(byDate ? isDate(key) : tenor)) return [];
    return [{ years: tenor ? tenorYears(tenor) : 0, factor: readQuoteValue(cell, 'decimal') / scale, cell }];
  });
  if (points.length === 0) return false;
  const factors = points.toSorted((a, b) => a.years - b.years).map(({ factor }) => factor);
  const falling = factors.every((factor, n) => n === 0 || factor < factors[n - 1]);
  const highPrecision = points.some(({ cell }) => /[.,]\d{4}/.test(cell));
  const near = ({ years, factor }: (typeof points)[number]): boolean =>
    byDate
      ? factor > 0.05 && factor < 1.1
      : factor > Math.exp(-0.15 * years - 0.002) && factor < Math.exp(0.01 * years + 0.0005);
  return points.every(near) && Math.max(...factors) > 0.6 && ((falling && points.length > 1) || highPrecision);
}

const QUOTE_HEADING = /^(px)?(mid|bid|ask|last|settle|price|rate|quote)$/;
const TERM_HEADING = /^(tenor|term|t|time|years?|yearfrac(tion)?|months|days|dcf|accrual)$/;

const NO_CURVE = /\bvol(s|atility|atilities)?\b|\bbasis (swap|spread)s?\b|^basis\b(?! points)/i;
const isNoCurve = (text: string): boolean => NO_CURVE.test(text.replaceAll('_', ' '));

/** Beside vols or other rates, only the columns that are headed as this curve's can be meant. */
function ownColumns(columns: number[], { layout, index, options }: CurveTable): number[] {
  const indices = indicesFor(options);
  const heads = columns.map((n) => cellAt(layout.header, n));
  const named = heads.map((head) => ratesIn(head, indices));
  const isExact = named.some((names, n) => names?.includes(index.name) && !isNoCurve(heads[n]));
  const isOther = named.map(
    (names, n) =>
      isNoCurve(heads[n]) ||
      (names && !(isExact ? names.includes(index.name) : sharesCurve(names, index.name, indices))),
  );
  const saysRates = (n: number): boolean =>
    !!named[n] || valueKindsNamed(heads[n]).length > 0 || /swap|rate|ois|settle/i.test(heads[n]);
  const own = columns.filter((_, n) => !isOther[n] && saysRates(n) && !/\batm\b|strike/i.test(heads[n]));
  return isOther.some(Boolean) && own.length > 0 ? own : columns;
}

/** Of several kinds side by side, the market's own quotes come first, and then the kind that needs fewest conventions. */
export function figureColumnsOf(table: CurveTable): number[] {
  const { layout, index, byDate, options, draft } = table;
  const all = range(widthOf(layout.body.slice(0, 200)));
  const word = (n: number): string => headingWord(cellAt(layout.header, n));
  const others = all.filter(
    (n) =>
      [START, END, TERM_HEADING, /date$/].some((pattern) => pattern.test(word(n))) ||
      draft.columns.some(({ column }) => column === n),
  );
  if (options.column) return valueColumns(layout, index.name, options, others);
  const numeric = all.filter((n) => n !== layout.key && layout.body.some((row) => isNumeric(cellAt(row, n))));
  const figures = ownColumns(
    numeric.filter((n) => !others.includes(n)),
    table,
  );
  const kindOf = (n: number): CurveValueKind | undefined => valueKindsNamed(cellAt(layout.header, n)).at(0);
  const quotable = !byDate || findColumn(layout.header, START) >= 0;
  const titled = valueKindsNamed(layout.title).includes('zero');
  const hasQuotes = quotable && figures.some((n) => kindOf(n) === 'par' || (!titled && QUOTE_HEADING.test(word(n))));
  const derived = (['discount', 'zero', 'forward'] as const).find((kind) => figures.some((n) => kindOf(n) === kind));
  const wanted = options.figures ?? (hasQuotes ? 'par' : (derived ?? 'par'));
  const labelled = wanted !== 'par' && figures.some((n) => kindOf(n) === wanted);
  const best = figures.filter((n) => (kindOf(n) ?? (labelled ? 'par' : wanted)) === wanted);
  const candidates = best.length > 0 ? best : figures;
  return valueColumns(
    layout,
    index.name,
    options,
    all.filter((n) => !candidates.includes(n)),
  );
}

/** Vols, basis spreads and other rates have a curve's shape. The columns' headings count before the title. */
export function rejectOtherFigures({ layout: { title }, index, options }: CurveTable, heads: string[]): void {
  const indices = indicesFor(options);
  const saysRates = (text: string): boolean => valueKindsNamed(text).length > 0 || /curve/i.test(text);
  const titleCounts =
    !heads.some((head) => saysRates(head) || /swap/i.test(head) || indexIn(head, indices)) && !saysRates(title);
  const naming = (texts: string[]): string[] => texts.filter((text) => ratesIn(text, indices));
  // A title may also name the rate that discounts, or that the quotes are set against.
  const clauses = title
    .slice(0, 2000)
    .split(/[,;(]|\b(?:and|with|vs|against)\b/i)
    .filter((text) => !/discount(ed|ing)|collateral|\bcsa\b/i.test(text));
  const headed = heads.filter((head) => ratesIn(head, indices) && !/^[A-Z]{3}$/.test(head));
  const named = headed.length > 0 ? headed : naming([...heads, ...clauses]);
  const fits = (text: string): boolean =>
    ratesIn(text, indices)?.some((name) =>
      options.column ? indices.currencyOf(name) === index.currency : sharesCurve([name], index.name, indices),
    ) ?? false;
  const isOwn = named.some(fits) || (headed.length === 0 && indexIn(title, indices) === index.name);
  const other = [...heads, ...(titleCounts ? [title] : [])].find(isNoCurve) ?? (isOwn ? undefined : named.at(0));
  if (other)
    throw new InputError(
      `it holds ${quoted(other.trim())}, which is not a curve of ${index.name}; to read it as one, give --layout FILE`,
    );
}

export function valueKindOf(table: CurveTable, column: number): CurveValueKind {
  const { layout, byDate, index, options } = table;
  const head = cellAt(layout.header, column);
  const named = valueKindsNamed(head).at(0);
  const keys = cellsIn(layout.body, [layout.key]);
  const ask = (question: string): never => {
    throw new AmbiguityError(
      `${question} They could be par rates, zero rates, forward rates or discount factors.`,
      'figures',
      CURVE_VALUE_KINDS,
    );
  };
  const contracts = keys.some((key) => FRA.test(withoutTypeWord(key)) || isFuture(withoutTypeWord(key)));
  const monthly = keys.some(isContractMonth) && named !== undefined && named !== 'par';
  if (contracts && !monthly) return 'par';
  if (named) return named;
  const title = valueKindsNamed(layout.title);
  const hasUnit = options.unit ?? statedUnit(head) ?? statedUnit(layout.title);
  const factors =
    !hasUnit && (looksLikeDiscountFactors(table, column, 1) || looksLikeDiscountFactors(table, column, 100));
  if (factors && /discount|\bdfs?\b/i.test(layout.title)) return 'discount';
  if (factors && title[0] !== 'par' && title[0] !== 'zero')
    return ask('The figures start near 1, as a discount factor does.');
  const spans = findColumn(layout.header, START) >= 0;
  const typed = layout.body.some(({ cells }) =>
    cells.some((cell) => /\b(depo(sit)?|swap|ois|irs|fra|fut(ures?)?)\b/i.test(cell)),
  );
  if (typed && title[0] !== 'zero' && (!byDate || spans)) return 'par';
  if (/continuous/i.test(`${head} ${layout.title}`) && title.length === 0) return 'zero';
  if (/discount rate/i.test(head)) return ask(`${quoted(head)} does not say what the figures are.`);
  const titleKinds = title.filter((kind) => kind !== 'discount' || title.length === 1);
  if (titleKinds.length > 1 && !(byDate && titleKinds.includes('par')))
    return ask('The title names more than one kind of figure.');
  if (titleKinds[0] === 'forward' && !byDate) return ask('A forward curve by tenor does not say what its figures are.');
  if (titleKinds[0] === 'forward' && spans && index.kind === 'overnight' && findColumn(layout.header, END) >= 0)
    return 'par';
  if (titleKinds.length > 0) return titleKinds[0];
  return (byDate && !spans) || table.mayNotBePar ? ask('The file does not say what its figures are.') : 'par';
}
