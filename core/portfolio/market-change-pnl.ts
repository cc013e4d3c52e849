/** Each book's P&L from a change of market, by full revaluation. */
import { InputError } from '../basics/errors';
import type { Market } from '../market/market';
import { groupBy, sum } from '../math/arrays';
import { pricingFailures, type PricingFailures } from './failures';
import {
  compactPositions,
  filterPositions,
  inCurrency,
  maturityOf,
  positionValues,
  type Positions,
  type Progress,
} from './positions';

export interface MarketChangePnl {
  books: { book: string; currency: string; deals: number; pnl: number }[];
  total: number;
  /** Deals left out: those that the change leaves with no price, and those that had none before it. */
  lost: PricingFailures;
  unpriced: PricingFailures;
}

interface MarketChange {
  before: Market;
  after: Market;
  /** Deals in other currencies are left out. */
  currency: string;
}

export function marketChangePnl(
  positions: Positions,
  books: readonly { id: number; name: string }[],
  { before, after, currency }: MarketChange,
  progress: Progress,
): MarketChangePnl {
  const held = compactPositions(filterPositions(positions, inCurrency(currency, before.indices)));
  const from = positionValues(held, before, progress);
  const to = positionValues(held, after, progress);
  const moves = held.versions.flatMap(({ bookId }, n) => {
    const was = from[n];
    const now = to[n];
    const { lastPay, unwound } = maturityOf(held, n, before.asOf);
    if (was instanceof InputError || now instanceof InputError) return [];
    return [{ bookId, pnl: now - was, live: lastPay > before.asOf && !unwound }];
  });
  const byBook = groupBy(moves, ({ bookId }) => bookId);
  return {
    books: books.flatMap(({ id, name }) => {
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
