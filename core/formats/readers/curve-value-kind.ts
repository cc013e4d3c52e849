/** Whether a curve file holds par rates, zero rates, forwards or discount factors: from its headings, title and magnitudes. */
import { quoted } from '../../basics/text';
import { tenorYears } from '../../dates/tenor';
import type { IndexName } from '../../indices/indices';
import { range } from '../../math/arrays';
import { cellAt, findColumn, headingWord, isNumeric, widthOf, type TableLayout } from '../table/layout';
import { isDate, readQuoteValue, statedUnit } from '../table/notation';
import {
  AmbiguityError,
  CURVE_VALUE_KINDS,
  indicesFor,
  type CurveValueKind,
  type ReadOptions,
} from '../table/read-options';
import { cellsIn, valueColumns } from '../table/value-column';
import { tenorIn } from '../text/date-text';
import { withoutTypeWord, FRA, isContractMonth, isFuture } from './curve-labels';

export const START = /^(accrual|period)?(start|from|effective)(date)?$/;
export const END = /^(accrual|period)?(end|to|maturity)(date)?$/;

/** A table of one index on one day. */
export interface CurveTable {
  layout: TableLayout;
  index: IndexName;
  /** Whether its rows are keyed by dates, and not by tenors or contracts. */
  byDate: boolean;
  /** The date that the file gives itself. */
  ownDate: string | undefined;
}

export const headingOf = ({ header }: TableLayout, column: number): string =>
  cellAt(header, column) || `column ${column + 1}`;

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
function looksLikeDiscountFactors({ layout, byDate }: CurveTable, columns: number[], scale: number): boolean {
  const points = layout.body.flatMap((row) => {
    const key = cellAt(row, layout.key);
    const cell = cellAt(row, columns[0]);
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

/** Of several kinds side by side, the market's own quotes come first, and then the kind that needs fewest conventions. */
function columnsOf(table: CurveTable, options: ReadOptions): number[] {
  const { layout, index, byDate } = table;
  const all = range(widthOf(layout.body.slice(0, 200)));
  const word = (n: number): string => headingWord(cellAt(layout.header, n));
  const others = all.filter(
    (n) => START.test(word(n)) || END.test(word(n)) || TERM_HEADING.test(word(n)) || /date$/.test(word(n)),
  );
  if (options.column) return valueColumns(layout, index, options, others);
  const figures = all.filter((n) => n !== layout.key && layout.body.some((row) => isNumeric(cellAt(row, n))));
  const kindOf = (n: number): CurveValueKind | undefined => valueKindsNamed(cellAt(layout.header, n)).at(0);
  const quotable = !byDate || findColumn(layout.header, START) >= 0;
  const titled = valueKindsNamed(layout.title).includes('zero');
  const hasQuotes = quotable && figures.some((n) => kindOf(n) === 'par' || (!titled && QUOTE_HEADING.test(word(n))));
  const derived = (['discount', 'zero', 'forward'] as const).find((kind) => figures.some((n) => kindOf(n) === kind));
  const wanted = options.figures ?? (hasQuotes ? 'par' : (derived ?? 'par'));
  const labelled = wanted !== 'par' && figures.some((n) => kindOf(n) === wanted);
  const unwanted = figures.filter((n) => (kindOf(n) ?? (labelled ? 'par' : wanted)) !== wanted);
  return valueColumns(layout, index, options, unwanted.length < figures.length ? [...others, ...unwanted] : others);
}

function valueKindOf(table: CurveTable, columns: number[], options: ReadOptions): CurveValueKind {
  const { layout, byDate, index } = table;
  const head = cellAt(layout.header, columns[0]);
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
    !hasUnit && (looksLikeDiscountFactors(table, columns, 1) || looksLikeDiscountFactors(table, columns, 100));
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
  if (
    titleKinds[0] === 'forward' &&
    spans &&
    indicesFor(options).get(index).kind === 'overnight' &&
    findColumn(layout.header, END) >= 0
  )
    return 'par';
  if (titleKinds.length > 0) return titleKinds[0];
  return byDate && !spans ? ask('The file does not say what the figures beside its dates are.') : 'par';
}

export function inferValueKind(
  table: CurveTable,
  options: ReadOptions,
): { figures: CurveValueKind; columns: number[] } {
  const columns = columnsOf(table, options);
  return { figures: options.figures ?? valueKindOf(table, columns, options), columns };
}
