/** A book's limits beside the risk that they bound. */
import { graded, type GradedWarning } from '../../../core/basics/warnings';
import { LIMIT_MEASURES, sameBook } from '../../../core/dealing/proposal';
import { combined, totalsWithVega, type RiskWithVega } from '../../../core/risk/normal-vega';
import type { Desk } from '../shared/desk';
import { scopeRisk } from '../shared/scope';
import { workingMarket } from '../shared/working-market';
import { scopeWarnings } from './scope-warnings';

export interface LimitUse {
  book: string;
  currency: string;
  measure: (typeof LIMIT_MEASURES)[number];
  limit: number;
  /** Null if none of the book's deals has a price. Vega is per basis point of normal vol. */
  used: number | null;
  breached: boolean;
  /** How many deals it lacks. With any, it is not known to be within the limit. */
  failures: number;
  /** Set on a vega limit from before 1.2.0 where Black vega, per point of vol, is the larger: it then bounded that. */
  blackVega: number | null;
  warnings: GradedWarning[];
}

/** The limits on one book in one currency; with `added`, as they would stand once it held that risk too. */
export function limitsOn(desk: Desk, bookId: number, book: string, currency: string, added?: RiskWithVega): LimitUse[] {
  const { limits, vegaUnit } =
    desk.store.limits.list().find((entry) => entry.bookId === bookId && entry.currency === currency) ?? {};
  if (!limits) return [];
  const scope = { deal: null, book, currency };
  const { net, failures, unpriced } = scopeRisk(desk, scope);
  const totals = totalsWithVega(added ? combined(net, added) : net, workingMarket(desk));
  const { normal, black } = totals.vega;
  const use = { ...totals, vega: totals.normalVega };
  const warnings = graded(scopeWarnings(desk, scope));
  return LIMIT_MEASURES.flatMap((measure) => {
    const limit = limits[measure];
    if (limit === undefined) return [];
    return {
      book,
      currency,
      measure,
      limit,
      used: unpriced.net && !added ? null : use[measure],
      breached: Math.abs(use[measure]) > limit,
      failures: failures.count,
      blackVega: measure === 'vega' && !vegaUnit && Math.abs(black) > Math.abs(normal) ? black : null,
      warnings,
    };
  });
}

export function everyLimit(desk: Desk): LimitUse[] {
  const names = new Map(desk.store.books.list().map(({ id, name }) => [id, name]));
  return desk.store.limits
    .list()
    .flatMap(({ bookId, currency }) => limitsOn(desk, bookId, names.get(bookId) ?? '', currency));
}

/** How many deals a book's limits lack; none if it has no limits. */
export function limitFailures(desk: Desk, name: string, currency: string): number {
  const book = desk.store.books.list().find((one) => sameBook(one.name, name));
  return (book && limitsOn(desk, book.id, book.name, currency).at(0)?.failures) ?? 0;
}
