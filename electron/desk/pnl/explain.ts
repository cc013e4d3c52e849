/** Loads the deals that were held on each of two markets, for the P&L between them. */
import type { Warning } from '../../../core/api/basics';
import type { DealFilter } from '../../../core/api/dealing';
import type { Market } from '../../../core/api/market';
import {
  attributePnl,
  describeChangesAfterMark,
  describeChangesAfterMarket,
  pnlReport,
  snapshotWarnings,
  type PnlAttribution,
  type PnlCaveats,
  type PnlReport,
  type PnlSnapshot,
} from '../../../core/api/pnl';
import { filterPositions, resolvePositions, type Positions } from '../../../core/api/positions';
import type { DealVersion } from '../../../db/deals';
import { cached, type Desk } from '../shared/desk';
import { allDeals } from '../shared/positions';
import { describeMarkCorrections } from '../shared/repriced-marks';
import { inScope, scopeCacheKey, scopeFilter, type Scope } from '../shared/scope';
import { changedSinceMark, versionsAsOf, versionsForMarket } from '../shared/version-filters';
import { indicesIn, marketOf, workingMarket } from '../shared/working-market';

/** The deals that go with a market, in two parts: those still at that version, which are resolved already, and the rest. */
function positionsAt(
  desk: Desk,
  end: keyof PnlPeriod,
  id: number | null,
  { data: { asOf }, indices }: Market,
): Positions[] {
  const compute = (): Positions[] => {
    const current = allDeals(desk);
    const isHeld = id === null ? versionsAsOf(desk, asOf) : versionsForMarket(desk, id, asOf);
    if (indices.key !== current.resolved.indices.key) return [resolvePositions(desk.store.deals.list(isHeld), indices)];
    const changed = new Set(current.versions.filter((version) => !isHeld(version)).map((version) => version.id));
    if (changed.size === 0) return [current];
    return [
      filterPositions(current, isHeld),
      resolvePositions(
        desk.store.deals.list((entry) => changed.has(entry.id) && isHeld(entry)),
        indices,
      ),
    ];
  };
  return cached(
    desk,
    `P&L positions ${end}`,
    ['deals', 'library'],
    compute,
    `${id} ${asOf} ${workingMarket(desk).asOf} ${indices.key}`,
  );
}

/** Of every version that the scope has held, though its deal has since been moved, cancelled or corrected. */
export function currenciesEverHeld(desk: Desk, scope: Omit<Scope, 'currency'>): string[] {
  const { versions } = allDeals(desk);
  const changed = versions.filter(({ version, action }) => version > (action === 'matured' ? 2 : 1));
  const earlier = [...desk.store.deals.versionsOfEach(changed.map(({ id }) => id)).values()].flat();
  const { currencyOf } = indicesIn(desk);
  const held = [...versions, ...earlier].filter(inScope(desk, scope));
  return [...new Set(held.map(({ terms }) => currencyOf(terms.index)))].sort();
}

/** The changes that came too late for a stored market's mark, or for the market in use. */
export function describeLateChanges(desk: Desk, marketId: number | null, filter: DealFilter): string {
  if (marketId !== null) {
    const mark = desk.store.marks.active().find((stored) => stored.marketId === marketId);
    return mark ? describeChangesAfterMark(mark.asOf, changedSinceMark(desk, mark).filter(filter)) : '';
  }
  const { asOf } = workingMarket(desk).data;
  const isEffectiveBy = versionsAsOf(desk, asOf);
  const isLate = (version: DealVersion): boolean => version.action !== 'matured' && !isEffectiveBy(version);
  return describeChangesAfterMarket(asOf, allDeals(desk).versions.filter(isLate).filter(filter));
}

/** A null id is the market in use. */
export interface PnlPeriod {
  from: number | null;
  to: number | null;
}

export function loadSnapshot(
  desk: Desk,
  end: keyof PnlPeriod,
  id: number | null,
  market: Market,
  filter: DealFilter = () => true,
): PnlSnapshot<DealVersion> {
  const parts = positionsAt(desk, end, id, market).map((part) =>
    filterPositions(part, (version) => !version.cancelled && filter(version)),
  );
  return { market, parts };
}

export function explainPnlByDeal(
  desk: Desk,
  scope: Scope,
  period: PnlPeriod,
): { attribution: PnlAttribution; caveats: PnlCaveats } {
  const from = marketOf(desk, period.from);
  const to = marketOf(desk, period.to);
  const filter = scopeFilter(desk, scope, to);
  const start = loadSnapshot(desk, 'from', period.from, from, filter);
  const end = loadSnapshot(desk, 'to', period.to, to, filter);
  const attribution = attributePnl(start, end, desk.progress);
  const corrections = [...new Set(attribution.dates)].map((asOf) =>
    describeMarkCorrections(desk, asOf, (version) => !version.cancelled && filter(version)),
  );
  const lateChanges = [...new Set([period.from, period.to])].map((id) => describeLateChanges(desk, id, filter));
  const caveats = { corrected: corrections.join(' ').trim(), lateChanges: lateChanges.join(' ').trim() };
  return { attribution, caveats };
}

export function explainPnl(desk: Desk, scope: Scope, period: PnlPeriod): PnlReport {
  const { attribution, caveats } = explainPnlByDeal(desk, scope, period);
  return pnlReport(attribution, caveats);
}

/** The warnings of the deals at one end of the period, on that end's market. */
export function warningsAt(desk: Desk, scope: Scope, end: keyof PnlPeriod, id: number | null): Warning[] {
  const compute = (): Warning[] => {
    const market = marketOf(desk, id);
    return snapshotWarnings(loadSnapshot(desk, end, id, market, scopeFilter(desk, scope, market)), desk.progress);
  };
  return cached(
    desk,
    `P&L warnings ${end} ${scopeCacheKey(scope)}`,
    id === null ? ['deals', 'library', 'market'] : ['deals', 'library'],
    compute,
    `${scope.deal} ${id} ${workingMarket(desk).asOf}`,
  );
}
