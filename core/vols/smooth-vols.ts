/** A caplet's vol on a smooth surface: the one at which the quoted model gives the value that its day's smile does. */
import { VOL_CEILING } from '../checks/fields';
import { CapletBatch } from '../formulas/batch';
import { deferredFormula } from '../formulas/deferred';
import { solveFlatVol } from '../formulas/flat-vol-solver';
import { impliedNormalStdDev } from '../formulas/implied-normal';
import { SlopeSensitivities, smileOption, valueOnSmile } from '../formulas/quantile-smile';
import { varianceTime } from '../indices/observation';
import type { SmoothFit } from './smooth-fit';
import { addToParameters } from './smooth-smiles';

const option = smileOption();
const sensitivities = new SlopeSensitivities();
const caplet = new CapletBatch(1);
caplet.count = caplet.amount[0] = caplet.discount[0] = 1;

/** So far from the money that the value has too few digits to give a vol. */
const NEGLIGIBLE = 1e-200;

/** Leaves `option` and `caplet` loaded with the row. Time runs from the surface's own date, so theta holds the vol. */
function impliedOnSmile(fit: SmoothFit, batch: CapletBatch, row: number, day: number): number {
  const { model, shift = 0 } = fit.data;
  const forward = batch.forward[row];
  const strike = batch.strike[row];
  const rootTime =
    batch.marketRootTimes?.[batch.period[row]] ?? Math.sqrt(varianceTime(batch.periodAt(row).rate, fit.asOf));
  option.value = 0;
  if (rootTime === 0 || (model === 'black' && Math.min(forward, strike) + shift <= 0)) return 0;
  valueOnSmile(fit.smileOn(day).shape, (strike - forward) / rootTime, option);
  const estimate =
    model === 'normal' ? option.roughVol : option.roughVol / Math.sqrt((forward + shift) * (strike + shift));
  if (option.value < NEGLIGIBLE) return estimate;
  caplet.omega = strike >= forward ? 1 : -1;
  caplet.forward[0] = forward;
  caplet.strike[0] = strike;
  caplet.rootTime[0] = rootTime;
  caplet.shift[0] = shift;
  const stdDev = model === 'normal' ? impliedNormalStdDev(Math.abs(strike - forward), rootTime * option.value) : NaN;
  if (!Number.isNaN(stdDev)) return Math.min(stdDev / rootTime, VOL_CEILING.normal);
  const vol = solveFlatVol(caplet, deferredFormula(model), rootTime * option.value, estimate, VOL_CEILING[model]);
  return Number.isNaN(vol) ? VOL_CEILING[model] : vol;
}

export function fillSmoothVols(fit: SmoothFit, batch: CapletBatch, days: Int32Array, basis: number): void {
  for (let row = 0; row < batch.count; row++) {
    batch.vol[row] = Math.max(0, basis + impliedOnSmile(fit, batch, row, days[row]));
    batch.shift[row] = fit.data.shift ?? 0;
  }
}

/** Adds `amount` × the row's vol's sensitivity to each fitted parameter to `into`, and returns that to its forward. */
export function smoothVolAdjoint(
  fit: SmoothFit,
  batch: CapletBatch,
  row: number,
  day: number,
  amount: number,
  into: Float64Array,
): number {
  const vol = impliedOnSmile(fit, batch, row, day);
  if (option.value < NEGLIGIBLE || vol === VOL_CEILING[fit.data.model]) return 0;
  caplet.vol[0] = vol;
  deferredFormula(fit.data.model)(caplet);
  const perValue = amount / caplet.vega[0];
  const smile = fit.smileOn(day);
  sensitivities.add(option, perValue * caplet.rootTime[0]);
  addToParameters(smile, sensitivities.take(smile.shape), into);
  return perValue * (option.delta - caplet.delta[0]);
}
