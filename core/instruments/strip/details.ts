/**
 * A deal's value and Greeks, caplet by caplet. Delta and gamma are to a parallel move in what is not yet fixed of each
 * forward, with vols and discounting held; theta is one calendar day with forwards and vols held.
 */
import type { VolModel } from '../../checks/fields';
import { unfixedShare } from '../../curves/rates';
import { toIso } from '../../dates/day';
import { KINK_STEP, type CapletBatch } from '../../formulas/batch';
import type { Hedge } from '../../models/model';
import type { Leg } from '../../products/legs';
import { inPeriod } from '../../products/terms';
import { remainingShare } from '../../trades/unwinds';
import { loadPeriods, modelOf, presentValue, type Pricer, type Valuation } from './kernel';
import type { ResolvedTrade } from './resolve';

export const BP = 1e-4;

export const GREEKS = ['pv', 'intrinsic', 'timeValue', 'deltaPerBp', 'gammaPerBp', 'vegaPerBp', 'thetaPerDay'] as const;
export type Greeks = Record<(typeof GREEKS)[number], number>;

export interface CapletDetail extends Greeks {
  /** Its place among the scheduled periods, from 1. */
  period: number;
  start: string;
  end: string;
  fixingDate: string;
  payDate: string;
  notional: number;
  accrual: number;
  forward: number;
  discount: number;
  /** Whether the rate is known in full. */
  fixed: boolean;
  /** One per strike of the product; null where the caplet needs none. */
  vols: (number | null)[];
  /** What its writer holds, under a model that has a hedge of its own. */
  hedge?: Hedge;
}

export interface DealDetail extends Greeks {
  volUnit: VolModel;
  caplets: CapletDetail[];
}

const noGreeks = (): Greeks => ({
  pv: 0,
  intrinsic: 0,
  timeValue: 0,
  deltaPerBp: 0,
  gammaPerBp: 0,
  vegaPerBp: 0,
  thetaPerDay: 0,
});

export function dealDetail(pricer: Pricer, deal: ResolvedTrade): DealDetail {
  const loaded = loadPeriods(pricer, deal);
  const open: number[] = [];
  const caplets = Array.from({ length: loaded.count }, (_, row): CapletDetail => {
    const { start, end, pay, accrual, rate } = loaded.periodAt(row);
    open.push(unfixedShare(rate, pricer.market));
    return {
      period: loaded.ordinal + row + 1,
      start: toIso(start),
      end: toIso(end),
      fixingDate: toIso(rate.fixingDate),
      payDate: toIso(pay),
      notional: inPeriod(deal.terms.notional, loaded.ordinal + row) * remainingShare(deal.terms, pay),
      accrual,
      forward: 0,
      discount: 0,
      fixed: open[row] === 0,
      vols: [],
      ...noGreeks(),
    };
  });
  const model = modelOf(pricer, deal);
  const pass = (
    run: Valuation,
    add: (caplet: CapletDetail, weight: number, batch: CapletBatch, row: number, leg: Leg) => void,
  ): void => {
    presentValue(pricer, deal, {
      ...run,
      visit: (batch, leg, size) =>
        caplets.forEach((caplet, row) => add(caplet, size * batch.amount[row] * batch.discount[row], batch, row, leg)),
    });
  };

  pass({}, (caplet, weight, batch, row, { strike, size }) => {
    for (const [part, held] of Object.entries(model.hedge?.(batch, row) ?? {}) as [keyof Hedge, number][]) {
      caplet.hedge = { ...caplet.hedge, [part]: (caplet.hedge?.[part] ?? 0) + size * held };
    }
    caplet.forward = batch.forward[row];
    caplet.discount = batch.discount[row];
    caplet.vols[strike] = batch.omega !== 0 && batch.rootTime[row] > 0 ? batch.vol[row] : null;
    caplet.pv += weight * batch.value[row];
    caplet.timeValue += weight * batch.timeValue[row];
    caplet.intrinsic += weight * (batch.value[row] - batch.timeValue[row]);
    caplet.deltaPerBp += weight * batch.delta[row] * open[row] * BP;
    caplet.vegaPerBp += weight * batch.vega[row] * BP;
  });
  for (const direction of [1, -1]) {
    const steps: number[] = [];
    const tweak = (batch: CapletBatch): void => {
      for (let row = 0; row < batch.count; row++) {
        steps[row] = batch.vol[row] * batch.rootTime[row] > 0 ? (model.gammaStep?.(batch, row) ?? 1e-7) : KINK_STEP;
        batch.forward[row] += direction * steps[row] * open[row];
      }
    };
    pass({ tweak }, (caplet, weight, batch, row) => {
      caplet.gammaPerBp += (direction * weight * batch.delta[row] * open[row] * BP * BP) / (2 * steps[row]);
    });
  }
  pass({ daysAhead: 1 }, (caplet, weight, batch, row) => (caplet.thetaPerDay += weight * batch.value[row]));

  const total = noGreeks();
  for (const caplet of caplets) {
    caplet.thetaPerDay -= caplet.pv;
    for (const greek of GREEKS) total[greek] += caplet[greek];
  }
  return { ...total, volUnit: model.volUnit, caplets };
}
