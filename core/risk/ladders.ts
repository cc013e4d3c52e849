/**
 * A ladder is a net book's caplets on one period, by rising strike. The kernel values it like any deal; this is the
 * quicker way, which reads the surface only at its own strikes, since the vol is linear between them.
 */
import { attempt, InputError, memoise } from '../basics/errors';
import { CapletBatch } from '../formulas/batch';
import { normalLadder, type Holdings } from '../formulas/normal-ladder';
import type { Market, SurfaceInUse } from '../market/market';
import { firstAtLeast } from '../math/arrays';
import { eachDeal, presentValue, pricerFor, type Pricer } from '../pricing/kernel';
import type { ResolvedTrade, ResolvedTrades } from '../pricing/resolve';
import type { StrikeGap } from '../vols/atm-correction';
import { locateInStrip, type OptionletStrip } from '../vols/optionlet-strip';
import { fillVols, readingDays, spoils } from '../vols/surface';
import { condense, isSmooth } from './condensed-ladders';

export interface Ladder extends ResolvedTrade {
  usualIndex: string;
  isLadder: true;
  /** Its place among the book's deals, and that of its period among the periods. */
  place: number;
  period: number;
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

const rowsWithin = ({ below, above }: StrikeGap, { strike }: Holdings, from: number, to: number): number[] =>
  [below, above].map((edge) => from + firstAtLeast(strike.subarray(from, to), edge));

/** A row for each period that one of an index's ladders stands on. */
interface LadderPeriods {
  batch: CapletBatch;
  rowOf: Int32Array;
  /** The latest condensed ladders, and the knots that they were made for. */
  condensed?: { key: string; ladders: Condensed };
}

interface Condensed {
  held: Holdings;
  /** By a ladder's place, where its rows here begin and end. */
  from: Int32Array;
  to: Int32Array;
}

function condensedOn({ deals, amount, strikes }: ResolvedTrades, index: string, knots: Float64Array): Condensed {
  const ladders = deals.filter(isLadder).filter(({ usualIndex }) => usualIndex === index);
  const room = ladders.reduce((total, { from, to }) => total + to - from, 0);
  const out = { strike: new Float64Array(room), amount: new Float64Array(room) };
  const from = new Int32Array(deals.length);
  const to = new Int32Array(deals.length);
  const held = { strike: strikes[0], amount };
  let used = 0;
  for (const ladder of ladders) {
    from[ladder.place] = used;
    to[ladder.place] = used = condense(held, ladder.from, ladder.to, knots, out, used);
  }
  return { held: out, from, to };
}

function ladderPeriods(pricer: Pricer, index: string): LadderPeriods {
  const { deals, periods } = pricer.resolved;
  const batch = new CapletBatch(periods.length);
  batch.periods = periods;
  const rowOf = new Int32Array(periods.length).fill(-1);
  for (const deal of deals) {
    if (!isLadder(deal) || deal.usualIndex !== index) continue;
    const id = deal.period;
    if (rowOf[id] >= 0) continue;
    const row = (rowOf[id] = batch.count++);
    batch.period[row] = id;
    batch.volDay[row] = pricer.volDay[id];
  }
  return { batch, rowOf };
}

/** By book and index. Nothing in them depends on a quote. */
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
  const { amount, strikes } = pricer.resolved;
  const held: Holdings = { strike: strikes[0], amount };
  const edges = atm?.gaps.flatMap((gap) => (gap ? [gap.below, gap.above] : [])).filter(Number.isFinite) ?? [];
  const knots = Float64Array.from(new Set([...surface.strikes, ...edges])).sort();
  const kept = periodsOf(pricer, index);
  const { batch, rowOf } = kept;
  // These surfaces' strikes move with the market, so each move would need ladders condensed for it alone.
  const key = surface.relative || surface.sabr ? undefined : knots.join();
  if (key && kept.condensed?.key !== key) kept.condensed = { key, ladders: condensedOn(pricer.resolved, index, knots) };
  const condensed = key ? kept.condensed?.ladders : undefined;
  const reading = readingDays(surface, batch);
  const knotVols = new Float64Array(knots.length * batch.count);
  knots.forEach((strike, knot) => {
    batch.strike.fill(strike);
    fillVols(surface, batch, basis, reading);
    knotVols.set(batch.vol.subarray(0, batch.count), knot * batch.count);
  });
  const { count } = batch;
  const deviations = new Float64Array(knots.length);
  const smile = { knots, deviations };
  return (ladder) => {
    const { from, to, place, period: id } = ladder;
    const row = rowOf[id];
    const forward = pricer.forward[id];
    const rootTime = pricer.rootTime[id];
    let positive = true;
    for (let knot = 0, at = row; knot < knots.length; knot++, at += count)
      if (!((deviations[knot] = knotVols[at] * rootTime) > 0)) positive = false;
    const spoilt =
      faults.length > 0 &&
      faults.some((fault) => held.strike.subarray(from, to).some((strike) => spoils(fault, reading[row], strike)));
    // A vol that stops at zero is not linear, and it is for the kernel to say why a caplet has no price.
    if (!positive || spoilt || !Number.isFinite(forward)) return presentValue(pricer, ladder);
    const fewer = condensed && isSmooth(smile) ? condensed : undefined;
    const rungs = fewer ? fewer.held : held;
    const first = fewer ? fewer.from[place] : from;
    const last = fewer ? fewer.to[place] : to;
    const bent = atm && bentOn(atm, reading[row]);
    if (!bent) return pricer.discount[id] * normalLadder(rungs, first, last, forward, smile);
    const [start, end] = rowsWithin(bent, rungs, first, last);
    const straight = normalLadder(rungs, first, start, forward, smile) + normalLadder(rungs, end, last, forward, smile);
    const within = rowsWithin(bent, held, from, to);
    return pricer.discount[id] * straight + presentValue(pricer, { ...ladder, from: within[0], to: within[1] });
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
