/** A scope in one currency, or in all of them converted into one. */
import { z } from 'zod';
import { fxFactor, fxRatesInto, fxWarnings, type FxRate } from '../../../core/api/market';
import type { Warning } from '../../../core/api/basics';
import type { Progress } from '../../../core/api/positions';
import type { CurrencyPart } from '../../../core/api/risk';
import { inStep } from '../../../core/api/value-at-risk';
import type { Desk } from '../shared/desk';
import { currenciesIn, scopeSchema, type Scope } from '../shared/scope';
import { workingMarket } from '../shared/working-market';

/** With `allCurrencies`, it holds the deals of every currency, and `currency` is that of its figures. */
export const currencyScopeSchema = scopeSchema.extend({ allCurrencies: z.boolean().optional() });
export type CurrencyScope = z.infer<typeof currencyScopeSchema>;

/** A scope for each currency that it holds or is about to: at least one. */
export function splitScope(desk: Desk, { allCurrencies, ...scope }: CurrencyScope, adding: string[] = []): Scope[] {
  const currencies = new Set(allCurrencies ? [...currenciesIn(desk, scope), ...adding] : []);
  return currencies.size > 0 ? Array.from(currencies, (currency) => ({ ...scope, currency })) : [scope];
}

export interface Conversion {
  fx: FxRate[];
  fxWarnings: Warning[];
}

/** A missing rate throws. */
export function conversionOf(desk: Desk, scopes: readonly Scope[], to: string): Conversion {
  const others = scopes.map(({ currency }) => currency).filter((currency) => currency !== to);
  if (others.length === 0) return { fx: [], fxWarnings: [] };
  const { data } = workingMarket(desk);
  const fx = fxRatesInto(data, others, to);
  return { fx, fxWarnings: fxWarnings(fx, data.asOf) };
}

/** The desk, reporting its progress to another listener. */
export const deskWithProgress = (desk: Desk, progress: Progress): Desk => ({ ...desk, store: desk.store, progress });

/** The desk, with its progress counted as one of some equal steps. */
export const deskInStep = (desk: Desk, step: number, steps: number): Desk =>
  deskWithProgress(desk, inStep(desk, step, steps).progress);

/** Does the work for each currency in turn. A missing rate throws before any is done. */
export async function inEachCurrency<Result>(
  desk: Desk,
  scope: CurrencyScope,
  work: (desk: Desk, scope: Scope) => Result | Promise<Result>,
): Promise<Conversion & { parts: CurrencyPart<Result>[] }> {
  const scopes = splitScope(desk, scope);
  const conversion = conversionOf(desk, scopes, scope.currency);
  const parts: CurrencyPart<Result>[] = [];
  for (const [n, own] of scopes.entries())
    parts.push({
      currency: own.currency,
      factor: fxFactor(conversion.fx, own.currency, scope.currency),
      result: await work(deskInStep(desk, n, scopes.length), own),
    });
  return { ...conversion, parts };
}
