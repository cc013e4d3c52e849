/** The market under a stress scenario: every quote is shifted, the curves are rebuilt and the vols stripped again. */
import type { Market } from '../market/market';
import { attempt, InputError } from '../basics/errors';
import type { Curves } from '../curves/curve-set';
import type { CurveData } from '../curves/schema';
import type { IndexName } from '../indices/indices';
import { buildCurves, surfaceDataFor, type SurfaceInUse } from '../market/market';
import { scenarioMarket } from '../market/moves';
import { curvesShiftedByTerm } from '../market/term-shifts';
import { interpolate } from '../math/arrays';
import { stressedSurface, type VolStress } from './vol-stress';

export interface Scenario extends VolStress {
  /** Added to every curve quote. */
  parallel?: number;
  /** How much the gap from 2 to 10 years widens: half comes off the short end, and half goes on the long end. */
  steepening?: number;
  /** Added to zero rates by term: linear between these rising years, and flat outside them. */
  byTenor?: { years: number[]; shifts: number[] };
}

interface MovedCurves {
  key: string;
  data: CurveData[];
  built: Curves;
}

/** Scenarios that differ only in their vols come one after another, and share one build of the curves. */
const lastCurves = new WeakMap<Market, MovedCurves>();

function curvesUnder(market: Market, { parallel = 0, steepening = 0, byTenor }: Scenario): MovedCurves {
  const key = JSON.stringify([parallel, steepening, byTenor]);
  const last = lastCurves.get(market);
  if (last?.key === key) return last;
  const zeroShift = (years: number): number =>
    steepening * interpolate([2, 10], [-0.5, 0.5], years) +
    (byTenor ? interpolate(byTenor.years, byTenor.shifts, years) : 0);
  const data = curvesShiftedByTerm(market, zeroShift, parallel);
  const moved = { key, data, built: buildCurves({ ...market.data, curves: data }, market) };
  lastCurves.set(market, moved);
  return moved;
}

/** A surface that the move leaves without a vol spoils only its own users. */
export function marketUnder(market: Market, scenario: Scenario): Market {
  const curves = curvesUnder(market, scenario);
  const stressed = market.data.surfaces.map((surface) => attempt(() => stressedSurface(market, surface, scenario)));
  const surfaces = stressed.map((surface, n) => (surface instanceof InputError ? market.data.surfaces[n] : surface));
  const moved = scenarioMarket(market, { ...market.data, curves: curves.data, surfaces }, curves.built);
  if (!stressed.some((surface) => surface instanceof InputError)) return moved;
  function surfaceFor(index: IndexName): SurfaceInUse {
    const used = surfaceDataFor(market.data, index);
    const outcome = used && stressed[market.data.surfaces.indexOf(used)];
    if (outcome instanceof InputError) throw outcome;
    return moved.surfaceFor(index);
  }
  return { ...moved, surfaceFor };
}

/** Why a curve or surface of these indices, which `market` has, cannot be built in `moved`; null if all can. */
export function buildFault(market: Market, moved: Market, indices: Iterable<IndexName>): string | null {
  for (const index of indices) {
    for (const part of ['discounting', 'projection', 'surfaceFor'] as const) {
      const after = attempt(() => moved[part](index));
      if (after instanceof InputError && !(attempt(() => market[part](index)) instanceof InputError))
        return after.message;
    }
  }
  return null;
}
