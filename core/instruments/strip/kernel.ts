/** The one pricing loop. A ticket, a book, a solver and the risk pass all run their deals through `presentValue`. */
import { InputError, memoise } from '../../basics/errors';
import { discountFactor, type Curve } from '../../curves/curve';
import { forwardOf } from '../../curves/forward';
import { unfixedShare } from '../../curves/rates';
import type { CapletBatch } from '../../formulas/batch';
import type { RateIndex } from '../../indices/indices';
import { varianceTime } from '../../indices/observation';
import { daysOf, volDayOf, type Period } from '../../indices/period';
import type { Market } from '../../market/market';
import type { DealModel } from '../../models/model';
import type { Leg } from '../../products/legs';
import type { Trade } from '../../trades/schema';
import { kernelBatch, loadCaplets, type Projection } from './kernel-batch';
import { modelFor, settledModel } from './model-choice';
import { AT_THE_STRIKE } from './payoff';
import { resolveOne, type ResolvedTrade, type ResolvedTrades } from './resolve';

/** Resolved trades in a market. */
export interface Pricer extends Projection {
  resolved: ResolvedTrades;
  market: Market;
  pay: Int32Array;
  fixing: Int32Array;
  /** Why a period has no forward. */
  faults: Map<number, InputError>;
  /** Each index's surface model for deferred options, which most trades share. */
  usualModels: Map<string, DealModel>;
}

const dailyRatesOf = (periods: readonly Period[], market: Market): Projection['dailyRates'] =>
  memoise((id: number) =>
    daysOf(periods[id]).map((period) => ({
      period,
      rate: forwardOf(period.rate, market),
      open: unfixedShare(period.rate, market) > 0,
    })),
  );

export function pricerFor(resolved: ResolvedTrades, market: Market): Pricer {
  const count = resolved.periods.length;
  const pay = new Int32Array(count);
  const fixing = new Int32Array(count);
  const volDay = new Int32Array(count);
  const forward = new Float64Array(count);
  const discount = new Float64Array(count);
  const rootTime = new Float64Array(count);
  const faults = new Map<number, InputError>();
  let index: RateIndex | undefined;
  let discounting: Curve | undefined;
  for (let id = 0; id < count; id++) {
    const { rate } = resolved.periods[id];
    pay[id] = resolved.periods[id].pay;
    fixing[id] = rate.fixingDate;
    volDay[id] = volDayOf(resolved.periods[id]);
    if (pay[id] <= market.asOf) continue;
    try {
      if (!discounting || rate.index !== index) discounting = market.discounting(rate.index.name).curve;
      index = rate.index;
      discount[id] = discountFactor(discounting, pay[id]);
      forward[id] = forwardOf(rate, market);
      rootTime[id] = Math.sqrt(varianceTime(rate, market.asOf));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      forward[id] = NaN;
      faults.set(id, error);
    }
  }
  const dailyRates = dailyRatesOf(resolved.periods, market);
  const usualModels = new Map<string, DealModel>();
  return { resolved, market, pay, fixing, volDay, forward, discount, rootTime, dailyRates, faults, usualModels };
}

/** One trade on its own, ready to run. */
export function pricerOfOne(trade: Trade, market: Market): { pricer: Pricer; deal: ResolvedTrade } {
  const { resolved, deal } = resolveOne(trade, market);
  return { pricer: pricerFor(resolved, market), deal };
}

/** The first of the deal's caplets that is still to be paid. */
export function firstUnpaid({ resolved, pay, market }: Pricer, deal: ResolvedTrade): number {
  let caplet = deal.from;
  while (caplet < deal.to && pay[resolved.period[caplet]] <= market.asOf) caplet++;
  return caplet;
}

/** Why the first of the batch's periods that has no forward has none. */
function firstFault({ faults }: Pricer, { count, forward, period }: CapletBatch): InputError {
  const row = forward.subarray(0, count).findIndex(Number.isNaN);
  return faults.get(period[row]) ?? new InputError('the curve gives no forward this far out');
}

/** The deal's unpaid periods, struck at one of its strikes. They stay in the batch until any pricer loads it again. */
export function loadPeriods(pricer: Pricer, deal: ResolvedTrade, strikeColumn = 0): CapletBatch {
  const first = firstUnpaid(pricer, deal);
  if (!loadCaplets(pricer.resolved, pricer, first, deal.to, strikeColumn)) throw firstFault(pricer, kernelBatch);
  kernelBatch.ordinal = deal.skipped + first - deal.from;
  return kernelBatch;
}

export interface Valuation {
  /** In place of the deal's own model and legs. */
  model?: DealModel;
  legs?: readonly Leg[];
  /** Values the deal this many days on, with forwards and vols held. */
  daysAhead?: number;
  /** A solver's trial point, which may stray outside the model's range. */
  trial?: boolean;
  /** Changes a leg's inputs before the model's vols are looked up, and after. */
  restrike?: (batch: CapletBatch, leg: Leg) => void;
  tweak?: (batch: CapletBatch, leg: Leg) => void;
  /** Sees each leg once it is valued; `size` is how many of it are held, with the side's sign. */
  visit?: (batch: CapletBatch, leg: Leg, size: number) => void;
}

function moveOn(batch: CapletBatch, today: number, pricer: Pricer, deal: ResolvedTrade): void {
  const growth = 1 / discountFactor(pricer.market.discounting(deal.terms.index).curve, today);
  for (let row = 0; row < batch.count; row++) {
    batch.rootTime[row] = Math.sqrt(varianceTime(batch.periodAt(row).rate, today));
    batch.discount[row] *= growth;
  }
}

/** One side of a digital's spread. A rate that is set gets the spread well clear of it, so that it pays all or nothing. */
function offsetStrikes({ count, omega, forward, strike, rootTime }: CapletBatch, offset: number): void {
  for (let row = 0; row < count; row++) {
    if (rootTime[row] === 0)
      strike[row] = forward[row] + (omega * (forward[row] - strike[row]) > AT_THE_STRIKE ? -omega : omega) * 1e-3;
    strike[row] += offset;
  }
}

const PLAIN: Valuation = {};

/** The deal's own model; one with no variance left in it is worth its payoffs, and needs no vol. */
export function modelOf(pricer: Pricer, deal: ResolvedTrade): DealModel {
  if (deal.to === deal.from) return settledModel(deal);
  const last = pricer.resolved.period[deal.to - 1];
  if (pricer.rootTime[last] === 0 && (deal.legs[0].omega !== 0 || deal.convex)) return settledModel(deal);
  const key = deal.usualIndex && (deal.legs[0].offset ? `${deal.usualIndex} digital` : deal.usualIndex);
  const shared = key && pricer.usualModels.get(key);
  if (shared) return shared;
  const model = modelFor(deal, pricer.market, pricer.resolved.periods[last].end);
  if (key) pricer.usualModels.set(key, model);
  return model;
}

/** The deal's value to its holder. Throws an InputError if it has none. With no `run`, it may leave no Greeks or time values in the batch. */
export function presentValue(pricer: Pricer, deal: ResolvedTrade, run: Valuation = PLAIN): number {
  const { market } = pricer;
  const today = market.asOf + (run.daysAhead ?? 0);
  let model = run.model;
  let value = 0;
  for (const leg of run.legs ?? deal.legs) {
    const batch = loadPeriods(pricer, deal, leg.strike);
    if (batch.count === 0) return 0;
    model ??= modelOf(pricer, deal);
    batch.omega = leg.omega;
    run.restrike?.(batch, leg);
    if (today !== market.asOf) moveOn(batch, today, pricer, deal);
    if (leg.offset) offsetStrikes(batch, leg.offset);
    model.prepare(batch, today);
    if (!run.trial) model.verify(batch);
    run.tweak?.(batch, leg);
    const totals = model.formula(batch, run === PLAIN);
    value += deal.sign * leg.size * (totals ? totals.value : batch.total(batch.value));
    run.visit?.(batch, leg, deal.sign * leg.size);
  }
  if (!Number.isFinite(value))
    throw new InputError(
      'the model gives no finite value on these inputs; lower the vol or shorten the term',
      'pricing',
      'outside-model',
    );
  return value;
}

/** Applies `work` to each deal. One that fails leaves its reason, and the others go on. */
export function eachDeal<T>(
  resolved: ResolvedTrades,
  work: (deal: ResolvedTrade, position: number) => T,
): (T | InputError)[] {
  const { deals } = resolved;
  const outcomes: (T | InputError)[] = [];
  for (let position = 0; position < deals.length; position++) {
    const deal = deals[position];
    try {
      outcomes.push(deal instanceof InputError ? deal : work(deal, position));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.push(error);
    }
  }
  return outcomes;
}

export function presentValues(resolved: ResolvedTrades, market: Market): (number | InputError)[] {
  const pricer = pricerFor(resolved, market);
  return eachDeal(resolved, (deal) => presentValue(pricer, deal));
}
