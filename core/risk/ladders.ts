/**
 * A ladder is a net book's caplets on one period, by rising strike. The kernel values it like any deal; this is the
 * quicker way, which reads the surface only at its own strikes, since the vol is linear between them.
 */
import { attempt, InputError, memoise } from '../basics/errors';
import { CapletBatch } from '../formulas/batch';
import { normalLadder } from '../formulas/normal-ladder';
import type { Market, SurfaceInUse } from '../market/market';
import { firstAtLeast } from '../math/arrays';
import { eachDeal, presentValue, pricerFor, type Pricer } from '../pricing/kernel';
import type { ResolvedTrade, ResolvedTrades } from '../pricing/resolve';
import type { StrikeGap } from '../vols/atm-correction';
import { locateInStrip, type OptionletStrip } from '../vols/optionlet-strip';
import { fillVols, readingDays, spoils } from '../vols/surface';

export interface Ladder extends ResolvedTrade {
  usualIndex: string;
  isLadder: true;
}

const isLadder = (deal: ResolvedTrade | InputError): deal is Ladder => 'isLadder' in deal;

/** The index's surface, if it is a grid of normal vols. */
export function normalGrid(market: Market, index: string): SurfaceInUse | undefined {
  const vols = attempt(() => market.surfaceFor(index));
  return vols instanceof InputError || vols.surface.smooth || vols.surface.data.model !== 'normal' ? undefined : vols;
}

/** The strikes between which at-the-money corrections bend this day's smile. */
function bentOn(atm: OptionletStrip, day: number): StrikeGap | undefined {
  const { low, high } = locateInStrip(atm, day);
  const near = atm.gaps[low] ?? atm.gaps[high];
  const far = atm.gaps[high] ?? near;
  return near && far && { below: Math.min(near.below, far.below), above: Math.max(near.above, far.above) };
}

/** A row for each period that one of an index's ladders stands on. */
interface LadderPeriods {
  batch: CapletBatch;
  rowOf: Int32Array;
}

function ladderPeriods(pricer: Pricer, index: string): LadderPeriods {
  const { deals, period, periods } = pricer.resolved;
  const batch = new CapletBatch(periods.length);
  batch.periods = periods;
  const rowOf = new Int32Array(periods.length).fill(-1);
  for (const deal of deals) {
    if (!isLadder(deal) || deal.usualIndex !== index) continue;
    const id = period[deal.from];
    if (rowOf[id] >= 0) continue;
    const row = (rowOf[id] = batch.count++);
    batch.period[row] = id;
    batch.volDay[row] = pricer.volDay[id];
  }
  return { batch, rowOf };
}

/** By book and index. They hold only dates, which every market shares. */
const KEPT_PERIODS = new WeakMap<ResolvedTrades, (index: string) => LadderPeriods>();

function periodsOf(pricer: Pricer, index: string): LadderPeriods {
  const kept = KEPT_PERIODS.get(pricer.resolved) ?? memoise((name: string) => ladderPeriods(pricer, name));
  KEPT_PERIODS.set(pricer.resolved, kept);
  return kept(index);
}

function laddersOn(pricer: Pricer, index: string): (ladder: Ladder) => number {
  const vols = normalGrid(pricer.market, index);
  if (!vols) return (ladder) => presentValue(pricer, ladder);
  const { surface, basis } = vols;
  const { atm, faults } = surface;
  const { period, amount, strikes } = pricer.resolved;
  const held = { strike: strikes[0], amount };
  const edges = atm?.gaps.flatMap((gap) => (gap ? [gap.below, gap.above] : [])).filter(Number.isFinite) ?? [];
  const knots = Float64Array.from(new Set([...surface.strikes, ...edges])).sort();
  const { batch, rowOf } = periodsOf(pricer, index);
  const reading = readingDays(surface, batch);
  const knotVols = new Float64Array(knots.length * batch.count);
  knots.forEach((strike, knot) => {
    batch.strike.fill(strike);
    fillVols(surface, batch, basis, reading);
    knotVols.set(batch.vol.subarray(0, batch.count), knot * batch.count);
  });
  const smile = { knots, deviations: new Float64Array(knots.length) };
  return (ladder) => {
    const { from, to } = ladder;
    const id = period[from];
    const row = rowOf[id];
    const forward = pricer.forward[id];
    let least = Infinity;
    for (let knot = 0; knot < knots.length; knot++)
      least = Math.min(least, (smile.deviations[knot] = knotVols[knot * batch.count + row] * pricer.rootTime[id]));
    const spoilt =
      faults.length > 0 &&
      faults.some((fault) => held.strike.subarray(from, to).some((strike) => spoils(fault, reading[row], strike)));
    // A vol that stops at zero is not linear, and it is for the kernel to say why a caplet has no price.
    if (!(least > 0) || spoilt || !Number.isFinite(forward)) return presentValue(pricer, ladder);
    const bent = atm && bentOn(atm, reading[row]);
    if (!bent) return pricer.discount[id] * normalLadder(held, from, to, forward, smile);
    const rungs = held.strike.subarray(from, to);
    const start = from + firstAtLeast(rungs, bent.below);
    const end = from + firstAtLeast(rungs, bent.above);
    const straight = normalLadder(held, from, start, forward, smile) + normalLadder(held, end, to, forward, smile);
    return pricer.discount[id] * straight + presentValue(pricer, { ...ladder, from: start, to: end });
  };
}

/** `presentValue`, for a book that may have ladders. */
export function valuerFor(pricer: Pricer): (deal: ResolvedTrade) => number {
  const ladders = memoise((index: string) => laddersOn(pricer, index));
  return (deal) => (isLadder(deal) ? ladders(deal.usualIndex)(deal) : presentValue(pricer, deal));
}

/** `presentValues`, for a book that may have ladders. */
export const bookValues = (resolved: ResolvedTrades, market: Market): (number | InputError)[] =>
  eachDeal(resolved, valuerFor(pricerFor(resolved, market)));
