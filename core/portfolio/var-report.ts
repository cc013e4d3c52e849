/** Value at risk as it is reported: its worst days, and the component of each book and deal. */
import { graded, type GradedWarning } from '../basics/warnings';
import { dealShares } from '../history/deal-shares';
import { componentLosses, type Losses } from '../history/value-at-risk';
import { groupBy, interpolate, range } from '../math/arrays';
import { describeHeld } from '../trades/describe';
import type { RevaluationHost } from './scenario-grid';
import type { VarMeasure, VarPosition } from './var-measure';
import type { VarSettings } from './var-settings';

const DAYS_LISTED = 20;
const DEALS_LISTED = 200;

interface VarFigures {
  valueAtRisk: number;
  expectedShortfall: number;
}

export const varFigures = (losses: Losses): VarFigures => ({
  valueAtRisk: losses.var,
  expectedShortfall: losses.expectedShortfall,
});

const largestFirst = (a: VarFigures, b: VarFigures): number =>
  Math.abs(b.expectedShortfall) - Math.abs(a.expectedShortfall);

interface VarReport extends VarFigures, Pick<VarMeasure, 'pnl' | 'failures' | 'scenarioError'> {
  /** How many changes are in the tail. */
  tail: number;
  horizon: number;
  from: string;
  to: string;
  warnings: GradedWarning[];
  daysAsked: number;
  /** `short` and `long` are the day's changes in rates at 2 and 10 years. */
  worst: { to: string; pnl: number; short: number; long: number }[];
  books: (VarFigures & { name: string; omitted: number })[];
  unpricedBooks: string[];
  /** How many deals have a price. */
  count: number;
  deals: (VarFigures & { id: string; summary: string })[];
}

export async function varReport(
  { positions: { versions, resolved }, market, currency }: VarPosition,
  { moves, pnl, tail, values, books, failures, warnings, scenarioError }: VarMeasure,
  settings: VarSettings,
  host: RevaluationHost,
): Promise<VarReport> {
  const shares = await dealShares(resolved, market, moves, { currency, worst: tail.worst }, host);
  const byBook = groupBy(range(versions.length), (n) => versions[n].book);
  const omittedFrom = (book: string): number =>
    byBook.get(book)?.filter((n) => typeof values[n] !== 'number').length ?? 0;
  const unpricedBooks = [...byBook].filter(([book, deals]) => omittedFrom(book) === deals.length).map(([book]) => book);
  return {
    ...varFigures(tail),
    tail: tail.worst.length,
    horizon: settings.horizon,
    from: moves[0].from,
    to: moves[moves.length - 1].to,
    pnl,
    failures,
    warnings: graded(warnings),
    scenarioError,
    daysAsked: settings.days,
    worst: range(pnl.length)
      .sort((a, b) => pnl[a] - pnl[b])
      .slice(0, Math.max(DAYS_LISTED, tail.worst.length))
      .map((n) => {
        const [short, long] = [2, 10].map((term) => interpolate(moves[n].rates.years, moves[n].rates.changes, term));
        return { to: moves[n].to, pnl: pnl[n], short, long };
      }),
    books: books
      .filter(({ group }) => !unpricedBooks.includes(group))
      .map((book) => ({
        name: book.group,
        omitted: omittedFrom(book.group),
        ...varFigures(componentLosses(tail.worst, (n) => book.pnl[n])),
      }))
      .sort(largestFirst),
    unpricedBooks,
    count: versions.length - failures.count,
    deals: shares
      .map((share, n) => ({ n, ...varFigures(share) }))
      .filter(({ n }) => typeof values[n] === 'number')
      .sort(largestFirst)
      .slice(0, DEALS_LISTED)
      .map(({ n, ...share }) => ({
        ...share,
        id: versions[n].id,
        summary: describeHeld(versions[n].terms, market.indices),
      })),
  };
}
