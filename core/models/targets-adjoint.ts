/**
 * The adjoint of `volResidualsOf`. A residual is (the model's time value − the surface's) / vega, at the cap's at-the-money
 * strike, and the vega is that at the flat vol which matches the surface. All three move with the market.
 */
import type { CapletBatch } from '../formulas/batch';
import type { Factor } from '../formulas/gaussian-factor';
import type { SurfaceInUse } from '../market/vol-kind';
import { CapSensitivities, timeValues } from '../vols/stripper-adjoint';
import { fillVols } from '../vols/surface';
import { addVegas, STRIKE_STEP } from '../vols/surface-adjoint';
import type { MarketSensitivities } from '../vols/vol-sensitivities';
import type { Target } from './calibration-targets';
import { hjmModel } from './hjm';

type RowSensitivities = Record<'value' | 'delta' | 'dValueDStrike', Float64Array>;

/** Adds the sensitivities of `weight` × the cap's total of a per-row quantity. */
function addTotal(into: CapSensitivities, { value, delta, dValueDStrike }: RowSensitivities, weight: number): void {
  const { batch } = into.cap;
  for (let row = 0; row < batch.count; row++) {
    const part = weight * batch.amount[row] * batch.discount[row];
    into.dValueDForward[row] += part * delta[row];
    into.dValueDLogDiscount[row] += part * value[row];
  }
  into.addAtmStrike(weight * batch.total(dValueDStrike));
}

function atTheMoney({ cap }: Target): CapletBatch {
  const batch = cap.batch.copy();
  batch.strike.fill(cap.atmStrike);
  return batch;
}

/** Passes on a sensitivity to the target's vega. Returns the part that reaches its time value, by way of the flat vol. */
function addFlatVega(target: Target, dValueDVega: number, into: CapSensitivities): number {
  const batch = atTheMoney(target);
  batch.vol.fill(target.vol);
  const flat = timeValues(batch, 'normal');
  const moneyness = (row: number): number => batch.forward[row] - batch.strike[row];
  const vanna = flat.vega.map((vega, row) =>
    vega > 0 ? (-vega * moneyness(row)) / (target.vol * batch.rootTime[row]) ** 2 : 0,
  );
  addTotal(into, { value: flat.vega, delta: vanna, dValueDStrike: vanna.map((slope) => -slope) }, dValueDVega);
  const volga = batch.total(vanna.map((slope, row) => (-slope * moneyness(row)) / target.vol));
  const dValueDTimeValue = (dValueDVega * volga) / target.vega;
  addTotal(into, flat, -dValueDTimeValue);
  return dValueDTimeValue;
}

/** Passes on a sensitivity to the target's time value. Its vols follow the smile as its strike moves. */
function addTimeValue(
  target: Target,
  weight: number,
  { surface, basis }: SurfaceInUse,
  into: CapSensitivities,
  sensitivities: MarketSensitivities,
): void {
  const batch = atTheMoney(target);
  const volsAt = (offset: number): Float64Array => {
    batch.strike.fill(target.cap.atmStrike + offset);
    fillVols(surface, batch, basis);
    return batch.vol.slice();
  };
  const above = volsAt(STRIKE_STEP);
  const below = volsAt(-STRIKE_STEP);
  volsAt(0);
  const quoted = timeValues(batch, surface.data.model);
  const dValueDStrike = quoted.dValueDStrike.map(
    (slope, row) => slope + (quoted.vega[row] * (above[row] - below[row])) / (2 * STRIKE_STEP),
  );
  addTotal(into, { ...quoted, dValueDStrike }, weight);
  addVegas(surface, batch, weight, sensitivities, into.dValueDForward);
}

/** Each trial is a factor, with a sensitivity to each target's residual under it. */
export function volResidualsAdjoint(
  trials: { factor: Factor; dValueDResiduals: number[] }[],
  targets: Target[],
  vols: SurfaceInUse,
  sensitivities: MarketSensitivities,
): void {
  const models = trials.map(({ factor }) => hjmModel(factor, false));
  targets.forEach((target, n) => {
    const into = new CapSensitivities(target.cap);
    const batch = atTheMoney(target);
    let dValueDTimeValue = 0;
    let dValueDVega = 0;
    trials.forEach(({ dValueDResiduals }, trial) => {
      const weight = dValueDResiduals[n] / target.vega;
      models[trial].prepare(batch, sensitivities.market.asOf);
      const modelled = timeValues(batch, 'black');
      addTotal(into, modelled, weight);
      dValueDTimeValue -= weight;
      dValueDVega -= (weight * (batch.total(modelled.value) - target.timeValue)) / target.vega;
    });
    addTimeValue(target, dValueDTimeValue + addFlatVega(target, dValueDVega, into), vols, into, sensitivities);
    into.propagate(sensitivities);
  });
}
