/** The value at risk of the deals in a scope. */
import type { Progress } from '../../../core/api/positions';
import { measureVar, type VarMeasure, type VarSettings } from '../../../core/api/value-at-risk';
import { cached, type Desk } from '../shared/desk';
import { positionsIn, scopeCacheKey, type Scope } from '../shared/scope';
import { workingMarket } from '../shared/working-market';
import { scopeWarnings } from './scope-warnings';
import { loadVarSources } from './var-settings';

const MAX_CACHED_SETTINGS = 4;

async function measureUncached(desk: Desk, scope: Scope, settings: VarSettings): Promise<VarMeasure> {
  const market = workingMarket(desk);
  const sources = loadVarSources(desk, settings, scope.currency);
  const { positions, warnings } = desk.store.inSnapshot(() => ({
    positions: positionsIn(desk, scope),
    warnings: scopeWarnings(
      deskWithProgress(desk, () => desk.progress(0)),
      scope,
    ),
  }));
  const measured = await measureVar({ positions, market, currency: scope.currency }, sources, settings, desk);
  return { ...measured, warnings: [...warnings, ...measured.warnings] };
}

/** Cached while its inputs are unchanged, so that the screen, a limit and a proposal share the work. */
export async function scopeVar(desk: Desk, scope: Scope, settings: VarSettings): Promise<VarMeasure> {
  const bySettings = cached(
    desk,
    `value at risk ${scopeCacheKey(scope)}`,
    ['deals', 'market', 'library'],
    () => new Map<string, VarMeasure>(),
    `${scope.deal} ${workingMarket(desk).asOf}`,
  );
  const key = JSON.stringify(settings);
  const measured = bySettings.get(key) ?? (await measureUncached(desk, scope, settings));
  if (!bySettings.has(key) && bySettings.size >= MAX_CACHED_SETTINGS) bySettings.clear();
  bySettings.set(key, measured);
  return measured;
}

/** The desk, reporting its progress to another listener. */
export const deskWithProgress = (desk: Desk, progress: Progress): Desk => ({ ...desk, store: desk.store, progress });
