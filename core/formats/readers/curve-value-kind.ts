/** What a curve file's figures are, from its headings, its title and their size. */
import { quoted } from '../../basics/text';
import { tenorYears } from '../../dates/tenor';
import type { IndexName } from '../../indices/indices';
import { range } from '../../math/arrays';
import { cellAt, findColumn, headingWord, isFigure, widthOf, type Layout } from '../table/layout';
import { isDate, readFigure, statedUnit } from '../table/notation';
import { Ambiguity, CURVE_FIGURES, indicesFor, type CurveFigures, type ReadOptions } from '../table/read-options';
import { cellsIn, valueColumns } from '../table/value-column';
import { tenorIn } from '../text/date-text';
import { bare, FRA, isContractMonth, isFuture } from './curve-labels';

export const START = /^(accrual|period)?(start|from|effective)(date)?$/;
export const END = /^(accrual|period)?(end|to|maturity)(date)?$/;

/** A table of one index on one day. */
export interface CurveTable {
  layout: Layout;
  index: IndexName;
  /** Whether its rows are keyed by dates, and not by tenors or contracts. */
  byDate: boolean;
  /** The date that the file gives itself. */
  ownDate: string | undefined;
}

export const headingOf = ({ header }: Layout, column: number): string =>
  cellAt(header, column) || `column ${column + 1}`;

const NAMES: [CurveFigures, RegExp][] = [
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
export const figuresNamed = (text: string): CurveFigures[] =>
  NAMES.filter(([, pattern]) => pattern.test(text.replaceAll('_', ' '))).map(([figures]) => figures);

/** Whether the figures, over `scale`, start near 1 and move as discount factors would. */
function likeFactors({ layout, byDate }: CurveTable, columns: number[], scale: number): boolean {
  const points = layout.body.flatMap((row) => {
    const key = cellAt(row, layout.key);
    const cell = cellAt(row, columns[0]);
    const tenor = tenorIn(key);
    if (!/^[\d.,]+$/.test(cell) || !isFigure(cell) || !(byDate ? isDate(key) : tenor)) return [];
    return [{ years: tenor ? tenorYears(tenor) : 0, factor: readFigure(cell, 'decimal') / scale, cell }];
  });
  if (points.length === 0) return false;
  const factors = points.toSorted((a, b) => a.years - b.years).map(({ factor }) => factor);
  const falling = factors.every((factor, n) => n === 0 || factor < factors[n - 1]);
  const fine = points.some(({ cell }) => /[.,]\d{4}/.test(cell));
  const near = ({ years, factor }: (typeof points)[number]): boolean =>
    byDate
      ? factor > 0.05 && factor < 1.1
      : factor > Math.exp(-0.15 * years - 0.002) && factor < Math.exp(0.01 * years + 0.0005);
  return points.every(near) && Math.max(...factors) > 0.6 && ((falling && points.length > 1) || fine);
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
  const figures = all.filter((n) => n !== layout.key && layout.body.some((row) => isFigure(cellAt(row, n))));
  const kindOf = (n: number): CurveFigures | undefined => figuresNamed(cellAt(layout.header, n)).at(0);
  const quotable = !byDate || findColumn(layout.header, START) >= 0;
  const titled = figuresNamed(layout.title).includes('zero');
  const hasQuotes = quotable && figures.some((n) => kindOf(n) === 'par' || (!titled && QUOTE_HEADING.test(word(n))));
  const derived = (['discount', 'zero', 'forward'] as const).find((kind) => figures.some((n) => kindOf(n) === kind));
  const wanted = options.figures ?? (hasQuotes ? 'par' : (derived ?? 'par'));
  const labelled = wanted !== 'par' && figures.some((n) => kindOf(n) === wanted);
  const unwanted = figures.filter((n) => (kindOf(n) ?? (labelled ? 'par' : wanted)) !== wanted);
  return valueColumns(layout, index, options, unwanted.length < figures.length ? [...others, ...unwanted] : others);
}

function figuresOf(table: CurveTable, columns: number[], options: ReadOptions): CurveFigures {
  const { layout, byDate, index } = table;
  const head = cellAt(layout.header, columns[0]);
  const named = figuresNamed(head).at(0);
  const keys = cellsIn(layout.body, [layout.key]);
  const ask = (question: string): never => {
    throw new Ambiguity(
      `${question} They could be par rates, zero rates, forward rates or discount factors.`,
      'figures',
      CURVE_FIGURES,
    );
  };
  const contracts = keys.some((key) => FRA.test(bare(key)) || isFuture(bare(key)));
  const monthly = keys.some(isContractMonth) && named !== undefined && named !== 'par';
  if (contracts && !monthly) return 'par';
  if (named) return named;
  const title = figuresNamed(layout.title);
  const hasUnit = options.unit ?? statedUnit(head) ?? statedUnit(layout.title);
  const factors = !hasUnit && (likeFactors(table, columns, 1) || likeFactors(table, columns, 100));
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
  const said = title.filter((kind) => kind !== 'discount' || title.length === 1);
  if (said.length > 1 && !(byDate && said.includes('par'))) return ask('The title names more than one kind of figure.');
  if (said[0] === 'forward' && !byDate) return ask('A forward curve by tenor does not say what its figures are.');
  if (
    said[0] === 'forward' &&
    spans &&
    indicesFor(options).get(index).kind === 'overnight' &&
    findColumn(layout.header, END) >= 0
  )
    return 'par';
  if (said.length > 0) return said[0];
  return byDate && !spans ? ask('The file does not say what the figures beside its dates are.') : 'par';
}

export function settleMeaning(table: CurveTable, options: ReadOptions): { figures: CurveFigures; columns: number[] } {
  const columns = columnsOf(table, options);
  return { figures: options.figures ?? figuresOf(table, columns, options), columns };
}
