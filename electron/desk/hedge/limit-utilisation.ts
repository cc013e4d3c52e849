/** A book's limits beside the risk that they bound. */
import { attempt, graded, InputError, type GradedWarning } from '../../../core/api/basics';
import { coversCurrency, sameBook } from '../../../core/api/dealing';
import type { FxRate } from '../../../core/api/market';
import { combinedWarnings, limitUtilisation, type CurrencyRisk, type LimitUtilisation } from '../../../core/api/risk';
import type { StoredBookLimits } from '../../../db/limits';
import type { Desk } from '../shared/desk';
import { scopeRisk } from '../shared/scope';
import { workingMarket } from '../shared/working-market';
import { conversionOf, splitScope } from './currency-scope';
import { scopeWarnings } from './scope-warnings';

export interface LimitUse extends LimitUtilisation {
  book: string;
  /** That of the limit and its use. */
  currency: string;
  allCurrencies: boolean;
  fx: FxRate[];
  warnings: GradedWarning[];
}

function useOf(desk: Desk, set: StoredBookLimits, book: string, added: readonly CurrencyRisk[] = []): LimitUse[] {
  const { currency, allCurrencies = false } = set;
  const adding = added.map((one) => one.currency);
  const scopes = splitScope(desk, { deal: null, book, currency, allCurrencies }, adding);
  const positions = scopes.map((scope) => ({
    currency: scope.currency,
    risk: scopeRisk(desk, scope),
    warnings: scopeWarnings(desk, scope),
  }));
  const conversion = attempt(() => conversionOf(desk, scopes, currency));
  const { fx, fxWarnings } = conversion instanceof InputError ? { fx: [], fxWarnings: [] } : conversion;
  const warnings = graded([...combinedWarnings(positions), ...fxWarnings]);
  const rows = limitUtilisation(set, positions, workingMarket(desk), added);
  return rows.map((row) => ({ book, currency, allCurrencies, ...row, fx, warnings }));
}

/** The limits on one book that a deal in this currency counts towards; with `added`, as if it held that risk too. */
export const limitsOn = (
  desk: Desk,
  book: { id: number; name: string },
  currency: string,
  added?: readonly CurrencyRisk[],
): LimitUse[] =>
  desk.store.limits
    .list()
    .filter((set) => set.bookId === book.id && coversCurrency(set, currency))
    .flatMap((set) => useOf(desk, set, book.name, added));

export function allLimits(desk: Desk): LimitUse[] {
  const names = new Map(desk.store.books.list().map(({ id, name }) => [id, name]));
  return desk.store.limits.list().flatMap((set) => useOf(desk, set, names.get(set.bookId) ?? ''));
}

/** How many deals a book's utilisation leaves out; 0 if it has no limits. */
export function limitFailures(desk: Desk, name: string, currency: string): number {
  const book = desk.store.books.list().find((one) => sameBook(one.name, name));
  return Math.max(0, ...(book ? limitsOn(desk, book, currency) : []).map(({ failures }) => failures));
}
