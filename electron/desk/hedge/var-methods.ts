import { z } from 'zod';
import { graded } from '../../../core/basics/warnings';
import { dealShares } from '../../../core/history/deal-shares';
import { shareOf, tailOf, type Losses } from '../../../core/history/value-at-risk';
import { groupBy, interpolate, range } from '../../../core/math/arrays';
import { describeHeld } from '../../../core/trades/describe';
import { tradeSchema } from '../../../core/trades/schema';
import { method } from '../shared/desk';
import { optionalLocale } from '../shared/inputs';
import { positionsIn, scopeSchema } from '../shared/scope';
import { workingMarket } from '../shared/working-market';
import { backtestVar } from './var-backtest';
import { varLimitPassedBy } from './var-limits';
import { measure, pnlWith } from './var-measure';
import { readSettings, settingsInWords, typedSettings } from './var-settings';

const DAYS_LISTED = 20;
const DEALS_LISTED = 200;

/** A new `attempt` makes a question that was stopped a new one. */
const question = z.strictObject({
  scope: scopeSchema,
  settings: typedSettings,
  locale: optionalLocale,
  attempt: z.int().optional(),
});

const named = (losses: Losses): { valueAtRisk: number; expectedShortfall: number } => ({
  valueAtRisk: losses.var,
  expectedShortfall: losses.expectedShortfall,
});

const largestFirst = (a: { expectedShortfall: number }, b: typeof a): number =>
  Math.abs(b.expectedShortfall) - Math.abs(a.expectedShortfall);

export const varMethods = {
  valueAtRisk: method(
    'replay',
    question,
    async (desk, { scope, settings: typed, locale }) => {
      const settings = readSettings(typed, locale?.decimal);
      const market = workingMarket(desk);
      const { versions, resolved } = positionsIn(desk, scope);
      const { moves, pnl, tail, values, books, failures, warnings, unbuilt } = await measure(desk, scope, settings);
      const shares = await dealShares(resolved, market, moves, { ...scope, ...tail }, desk);
      const byBook = groupBy(range(versions.length), (n) => versions[n].book);
      const omittedFrom = (book: string): number =>
        byBook.get(book)?.filter((n) => typeof values[n] !== 'number').length ?? 0;
      const unpricedBooks = [...byBook]
        .filter(([book, deals]) => omittedFrom(book) === deals.length)
        .map(([book]) => book);
      return {
        ...named(tail),
        tail: tail.worst.length,
        horizon: settings.horizon,
        from: moves[0].from,
        to: moves[moves.length - 1].to,
        pnl,
        failures,
        warnings: graded(warnings),
        unbuilt,
        daysAsked: settings.days,
        worst: range(pnl.length)
          .sort((a, b) => pnl[a] - pnl[b])
          .slice(0, Math.max(DAYS_LISTED, tail.worst.length))
          .map((n) => {
            const [short, long] = [2, 10].map((term) =>
              interpolate(moves[n].rates.years, moves[n].rates.changes, term),
            );
            return { to: moves[n].to, pnl: pnl[n], short, long };
          }),
        books: books
          .filter(({ group }) => !unpricedBooks.includes(group))
          .map((book) => ({
            name: book.group,
            omitted: omittedFrom(book.group),
            ...named(shareOf(tail.worst, (n) => book.pnl[n])),
          }))
          .sort(largestFirst),
        unpricedBooks,
        count: versions.length - failures.count,
        deals: shares
          .map((share, n) => ({ n, ...named(share) }))
          .filter(({ n }) => typeof values[n] === 'number')
          .sort(largestFirst)
          .slice(0, DEALS_LISTED)
          .map(({ n, ...share }) => ({
            ...share,
            id: versions[n].id,
            summary: describeHeld(versions[n].terms, market.indices),
          })),
      };
    },
  ),

  /** `book` is where the trades would go. */
  hedgedValueAtRisk: method(
    'replay',
    question.extend({ trades: z.array(tradeSchema).min(1).max(500), book: z.string().max(100) }),
    async (desk, { scope, settings: typed, trades, book, locale }) => {
      const settings = readSettings(typed, locale?.decimal);
      const held = await measure(desk, scope, settings);
      return {
        before: named(held.tail),
        after: named(tailOf(await pnlWith(desk, held, trades), settings.confidence)),
        passed: await varLimitPassedBy(desk, book, scope.currency, trades),
        basis: settingsInWords(desk, settings),
        omitted: held.failures.count,
        changes: held.moves.length,
        daysAsked: settings.days,
        unbuilt: held.unbuilt,
        warnings: graded(held.warnings),
      };
    },
  ),

  varBacktest: method(
    'replay',
    question,
    (desk, { scope, settings, locale }) => backtestVar(desk, scope, readSettings(settings, locale?.decimal)),
  ),
};
