/** The one pricing loop for strips. A ticket, a book, a solver and the risk pass all run through `presentValue`. */
import { InputError } from '../../basics/errors';
import { discountFactor } from '../../curves/curve';
import type { CapletBatch } from '../../formulas/batch';
import { varianceTime } from '../../indices/observation';
import type { Market } from '../../market/market';
import type { DealModel } from '../../models/model';
import type { Leg } from '../../products/legs';
import { noFiniteValue } from '../instrument';
import { acquireBatch, kernelBatch, loadCaplets, releaseBatch } from './kernel-batch';
import { intrinsicModel, modelFor } from './model-choice';
import { STRIKE_TOLERANCE } from './payoff';
import { projectPeriods, type ProjectedPeriods } from './projection';
import type { Strip, StripColumns } from './resolve';
import { sharedModel } from './shared-model';

/** Resolved strips in a market. */
export interface StripPricer extends ProjectedPeriods {
  columns: StripColumns;
  market: Market;
  /** The shared models, by their keys' ids. */
  surfaceModels: Map<string, DealModel>;
}

export const buildPricer = (columns: StripColumns, market: Market): StripPricer => ({
  ...projectPeriods(columns.periods, market),
  columns,
  market,
  surfaceModels: new Map(),
});

/** The same forwards and discount factors, for a market that differs from the pricer's only in its vols. */
export const withVolsOf = (pricer: StripPricer, market: Market): StripPricer => ({
  ...pricer,
  market,
  surfaceModels: new Map(),
});

/** The first of the deal's caplets that is still to be paid. */
export function firstUnpaid({ columns, pay, market }: StripPricer, deal: Strip): number {
  let caplet = deal.from;
  while (caplet < deal.to && pay[columns.period[caplet]] <= market.asOf) caplet++;
  return caplet;
}

/** Why the first of the batch's periods that has no forward has none. */
function firstError({ errors }: StripPricer, { count, forward, period }: CapletBatch): InputError {
  const row = forward.subarray(0, count).findIndex(Number.isNaN);
  return errors.get(period[row]) ?? new InputError('the curve gives no forward this far out');
}

/** The deal's unpaid periods, struck at one of its strikes. The batch must have been acquired. */
function loadPeriods(pricer: StripPricer, deal: Strip, strikeColumn: number): CapletBatch {
  const first = firstUnpaid(pricer, deal);
  if (!loadCaplets(pricer.columns, pricer, first, deal.to, strikeColumn)) throw firstError(pricer, kernelBatch);
  kernelBatch.ordinal = deal.skipped + first - deal.from;
  return kernelBatch;
}

/** Calls `read` with the deal's unpaid periods, at its first strike. It must not keep the batch, or price any deal. */
export function withPeriods<T>(pricer: StripPricer, deal: Strip, read: (batch: CapletBatch) => T): T {
  acquireBatch();
  try {
    return read(loadPeriods(pricer, deal, 0));
  } finally {
    releaseBatch();
  }
}

/** No callback may price a deal, since the batch is in use while it runs. */
export interface KernelRun {
  /** In place of the deal's own model and legs. */
  model?: DealModel;
  legs?: readonly Leg[];
  /** Values the deal this many days on, with forwards and vols held. */
  daysAhead?: number;
  /** A solver's trial point, which may lie outside the model's domain. */
  trial?: boolean;
  /** Changes a leg's inputs before the model's vols are looked up, and after. */
  setStrikes?: (batch: CapletBatch, leg: Leg) => void;
  bump?: (batch: CapletBatch, leg: Leg) => void;
  /** Sees each leg once it is valued; `size` is how many of it are held, with the side's sign. */
  visit?: (batch: CapletBatch, leg: Leg, size: number, model: DealModel) => void;
}

function rollForward(batch: CapletBatch, today: number, pricer: StripPricer, deal: Strip): void {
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
      strike[row] = forward[row] + (omega * (forward[row] - strike[row]) > STRIKE_TOLERANCE ? -omega : omega) * 1e-3;
    strike[row] += offset;
  }
}

const PLAIN: KernelRun = {};

/** The deal's own model; one with no variance left in it is worth its payoffs, and needs no vol. */
export function modelOf(pricer: StripPricer, deal: Strip): DealModel {
  if (deal.to === deal.from) return intrinsicModel(deal);
  const last = pricer.columns.period[deal.to - 1];
  if (pricer.rootTime[last] === 0 && (deal.legs[0].omega !== 0 || deal.convex)) return intrinsicModel(deal);
  const { shared } = deal;
  if (!shared) return modelFor(deal, pricer.market, pricer.columns.periods[last].end);
  let model = pricer.surfaceModels.get(shared.id);
  if (!model) pricer.surfaceModels.set(shared.id, (model = sharedModel(shared, pricer.market)));
  return model;
}

/** Values one bought unit of the leg that is loaded in the batch. */
export function valueLeg(
  pricer: StripPricer,
  deal: Strip,
  leg: Leg,
  model: DealModel,
  run: KernelRun,
  valuesOnly = false,
): number {
  const batch = kernelBatch;
  const today = pricer.market.asOf + (run.daysAhead ?? 0);
  batch.omega = leg.omega;
  run.setStrikes?.(batch, leg);
  if (run.daysAhead) rollForward(batch, today, pricer, deal);
  if (leg.offset) offsetStrikes(batch, leg.offset);
  model.prepare(batch, today, valuesOnly);
  if (!run.trial) model.verify(batch);
  run.bump?.(batch, leg);
  const totals = model.formula(batch, valuesOnly);
  return totals ? totals.value : batch.total(batch.value);
}

/** The deal's value to its holder. Throws an InputError if it has none. Only `visit` may read the batch's Greeks and time values. */
export function presentValue(pricer: StripPricer, deal: Strip, run: KernelRun = PLAIN): number {
  const valuesOnly = !run.visit && !run.bump;
  let model = run.model;
  let value = 0;
  acquireBatch();
  try {
    for (const leg of run.legs ?? deal.legs) {
      const batch = loadPeriods(pricer, deal, leg.strike);
      if (batch.count === 0) return 0;
      model ??= modelOf(pricer, deal);
      value += deal.sign * leg.size * valueLeg(pricer, deal, leg, model, run, valuesOnly);
      run.visit?.(batch, leg, deal.sign * leg.size, model);
    }
  } finally {
    releaseBatch();
  }
  if (!Number.isFinite(value)) throw noFiniteValue();
  return value;
}
