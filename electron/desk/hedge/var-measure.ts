/** The value at risk of the deals in a scope. */
import { measureCombinedVar, settingsIn, type CombinedVar, type VarSettings } from '../../../core/api/value-at-risk';
import { cached, type Desk } from '../shared/desk';
import { positionsIn, scopeCacheKey, type Scope } from '../shared/scope';
import { workingMarket } from '../shared/working-market';
import { conversionOf, deskWithProgress, splitScope, type CurrencyScope } from './currency-scope';
import { scopeWarnings } from './scope-warnings';
import { loadVarSources } from './var-settings';

const MAX_CACHED_SETTINGS = 4;

function measureUncached(desk: Desk, scopes: Scope[], currency: string, settings: VarSettings): Promise<CombinedVar> {
  const market = workingMarket(desk);
  const { fx } = conversionOf(desk, scopes, currency);
  const sources = scopes.map((scope) => loadVarSources(desk, settingsIn(settings, scope.currency), scope.currency));
  const inputs = desk.store.inSnapshot(() =>
    scopes.map((scope, n) => ({
      currency: scope.currency,
      sources: sources[n],
      positions: positionsIn(desk, scope),
      warnings: scopeWarnings(
        deskWithProgress(desk, () => desk.progress(0)),
        scope,
      ),
    })),
  );
  return measureCombinedVar(inputs, { market, currency, fx }, settings, desk);
}

/**
 * Cached while its inputs are unchanged, so that the screen, a limit and a proposal share the work. `adding` names the
 * currencies of trades that are to be added to it.
 */
export async function scopeVar(
  desk: Desk,
  scope: CurrencyScope,
  settings: VarSettings,
  adding: string[] = [],
): Promise<CombinedVar> {
  const bySettings = cached(
    desk,
    `value at risk ${scope.allCurrencies ? 'of all in ' : ''}${scopeCacheKey(scope)}`,
    ['deals', 'market', 'library'],
    () => new Map<string, CombinedVar>(),
    `${scope.deal} ${workingMarket(desk).asOf}`,
  );
  const scopes = splitScope(desk, scope, adding);
  const key = JSON.stringify([settings, scopes.map(({ currency }) => currency)]);
  const measured = bySettings.get(key) ?? (await measureUncached(desk, scopes, scope.currency, settings));
  if (!bySettings.has(key) && bySettings.size >= MAX_CACHED_SETTINGS) bySettings.clear();
  bySettings.set(key, measured);
  return measured;
}
