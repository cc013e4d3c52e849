/** Today's market after one day of history. */
import type { Market } from '../market/market';
import { termOf } from '../market/term-shifts';
import type { VolModel } from '../checks/fields';
import { scenarioMarket, volsMovedByTenor } from '../market/moves';
import { curvesShiftedByTerm } from '../market/term-shifts';
import { interpolate } from '../math/arrays';
import type { HistoricalMove, VolMove } from './moves';

/** A fall larger than the vol itself leaves this share of it, because a surface takes a zero for a gap. */
const LEAST_VOL = 0.01;

/** A normal vol takes a normal history's change as it is. Any other pairing takes it in proportion. */
export function movedVol(
  { unit, years, changes, shares }: VolMove,
  vol: number,
  model: VolModel,
  term: number,
): number {
  if (unit === 'normal' && model === 'normal')
    return Math.max(vol + interpolate(years, changes, term), LEAST_VOL * vol);
  return vol * (1 + interpolate(years, shares, term));
}

export function marketAfter(market: Market, { rates, vols }: HistoricalMove): Market {
  const { data } = market;
  const curves = curvesShiftedByTerm(market, (years) => interpolate(rates.years, rates.changes, years));
  const surfaces = data.surfaces.map((surface) =>
    vols
      ? volsMovedByTenor(market, surface, (vol, tenor) => movedVol(vols, vol, surface.model, termOf(tenor)))
      : surface,
  );
  return scenarioMarket(market, { ...data, curves, surfaces });
}
