/** What a change of market makes or loses for each book, by valuing every deal before it and after. */
import { InputError } from '../../../core/basics/errors';
import type { Market } from '../../../core/market/market';
import { groupBy, sum } from '../../../core/math/arrays';
import { pricingFailures, type PricingFailures } from '../../../core/portfolio/failures';
import {
  compactPositions,
  filterPositions,
  inCurrency,
  maturityOf,
  positionValues,
} from '../../../core/portfolio/positions';
import type { Desk } from '../shared/desk';
import { liveDeals } from '../shared/positions';

interface BooksPnl {
  books: { book: string; currency: string; deals: number; pnl: number }[];
  total: number;
  /** Deals left out: those that the change leaves with no price, and those that had none before it. */
  lost: PricingFailures;
  unpriced: PricingFailures;
}

export function booksPnl(desk: Desk, currency: string, before: Market, after: Market): BooksPnl {
  const held = compactPositions(filterPositions(liveDeals(desk), inCurrency(currency, before.indices)));
  const from = positionValues(held, before, desk.progress);
  const to = positionValues(held, after, desk.progress);
  const moves = held.versions.flatMap(({ bookId }, n) => {
    const was = from[n];
    const now = to[n];
    const { lastPay, unwound } = maturityOf(held, n, before.asOf);
    if (was instanceof InputError || now instanceof InputError) return [];
    return [{ bookId, pnl: now - was, live: lastPay > before.asOf && !unwound }];
  });
  const byBook = groupBy(moves, ({ bookId }) => bookId);
  return {
    books: desk.store.books.list().flatMap(({ id, name }) => {
      const own = byBook.get(id);
      const deals = own?.filter(({ live }) => live).length ?? 0;
      return own ? [{ book: name, currency, deals, pnl: sum(own.map(({ pnl }) => pnl)) }] : [];
    }),
    total: sum(moves.map(({ pnl }) => pnl)),
    lost: pricingFailures(
      held.versions,
      to.map((value, n) => (from[n] instanceof InputError ? null : value)),
    ),
    unpriced: pricingFailures(held.versions, from),
  };
}
