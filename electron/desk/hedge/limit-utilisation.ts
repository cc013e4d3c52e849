/** A book's limits beside the risk that they bound. */
import { graded, type GradedWarning } from '../../../core/api/basics';
import { sameBook } from '../../../core/api/dealing';
import { limitUtilisation, type LimitUtilisation, type RiskWithVega } from '../../../core/api/risk';
import type { Desk } from '../shared/desk';
import { scopeRisk } from '../shared/scope';
import { workingMarket } from '../shared/working-market';
import { scopeWarnings } from './scope-warnings';

export interface LimitUse extends LimitUtilisation {
  book: string;
  currency: string;
  warnings: GradedWarning[];
}

/** The limits on one book in one currency; with `added`, as if it held that risk too. */
export function limitsOn(desk: Desk, bookId: number, book: string, currency: string, added?: RiskWithVega): LimitUse[] {
  const set = desk.store.limits.list().find((entry) => entry.bookId === bookId && entry.currency === currency);
  if (!set) return [];
  const scope = { deal: null, book, currency };
  const rows = limitUtilisation(set, scopeRisk(desk, scope), workingMarket(desk), added);
  const warnings = graded(scopeWarnings(desk, scope));
  return rows.map((row) => ({ book, currency, ...row, warnings }));
}

export function allLimits(desk: Desk): LimitUse[] {
  const names = new Map(desk.store.books.list().map(({ id, name }) => [id, name]));
  return desk.store.limits
    .list()
    .flatMap(({ bookId, currency }) => limitsOn(desk, bookId, names.get(bookId) ?? '', currency));
}

/** How many deals a book's utilisation leaves out; 0 if it has no limits. */
export function limitFailures(desk: Desk, name: string, currency: string): number {
  const book = desk.store.books.list().find((one) => sameBook(one.name, name));
  return (book && limitsOn(desk, book.id, book.name, currency).at(0)?.failures) ?? 0;
}
