/**
 * The adjoint of the smooth fit. Its parameters θ keep the objective S's gradient at zero, so a sensitivity b to θ passes
 * to any input x as −μ · ∂²S/∂θ∂x, where μ solves (∂²S/∂θ²) μ = b. That is ∂S/∂x, differenced along μ.
 */
import { VOL_CEILING } from '../checks/fields';
import type { Day } from '../dates/day';
import { deferredFormula } from '../formulas/deferred';
import { solveFlatVol } from '../formulas/flat-vol-solver';
import { smileOption, valueOnSmile } from '../formulas/quantile-smile';
import { maxNorm, addScaled, PROBE } from '../math/newton';
import { NO_TIME_VALUE, type VolQuote } from './optionlet-strip';
import type { QuotedCap } from './quoted-cap';
import type { SmoothFit } from './smooth-fit';
import { lossOf, residualWeight, type SmoothProblem } from './smooth-objective';
import { smilesOf, type DatedSmile } from './smooth-smiles';
import { capSensitivities, timeValues, type CapSensitivities } from './stripper-adjoint';
import type { MarketSensitivities } from './vol-sensitivities';

const RATE_STEP = 1e-7;

const option = smileOption();

/**
 * The flat vol of a quoted cap on these smiles, and its vega there; undefined if it has none. The cap's batch is left
 * valued at that vol. `visit` sees each caplet's option, per unit of its √T.
 */
function fittedFlatVol(
  { data }: SmoothProblem,
  { cap, strike, vol }: VolQuote,
  smileOn: (day: Day) => DatedSmile,
  visit: (row: number, valued: typeof option) => void,
): { vol: number; vega: number } | undefined {
  const { batch } = cap;
  let timeValue = 0;
  for (let row = 0; row < batch.count; row++) {
    const rootTime = batch.rootTime[row];
    if (rootTime === 0) continue;
    const smile = smileOn(data.kind === 'cap' ? batch.volDay[row] : cap.lastDay);
    valueOnSmile(smile.shape, (strike - batch.forward[row]) / rootTime, option);
    timeValue += batch.amount[row] * batch.discount[row] * rootTime * option.value;
    visit(row, option);
  }
  if (!(timeValue > NO_TIME_VALUE)) return undefined;
  batch.strike.fill(strike);
  const formula = deferredFormula(data.model);
  const flat = solveFlatVol(batch, formula, timeValue, vol, VOL_CEILING[data.model]);
  if (Number.isNaN(flat)) return undefined;
  batch.vol.fill(flat);
  formula(batch);
  return { vol: flat, vega: batch.total(batch.vega) };
}

/** Adds `amount` × the objective's sensitivity to each quote and to each quoted caplet's forward and discount factor. */
function addObjectiveSensitivities(
  fit: SmoothFit,
  parameters: Float64Array,
  amount: number,
  vega: number[][],
  ofCap: (cap: QuotedCap) => CapSensitivities,
): void {
  const { data } = fit;
  const smileOn = smilesOf(fit, parameters);
  for (const quote of fit.quotes) {
    const { cap, strike } = quote;
    const { batch } = cap;
    const value = new Float64Array(batch.count);
    const delta = new Float64Array(batch.count);
    const fitted = fittedFlatVol(fit, quote, smileOn, (row, valued) => {
      value[row] = valued.value * batch.rootTime[row];
      delta[row] = valued.delta;
    });
    if (!fitted) continue;
    const floatsWithAtm = quote.column === null || data.relative;
    const weightAt = (move: number): number =>
      residualWeight(data, floatsWithAtm ? strike + move : strike, cap.atmStrike + move);
    const residual = weightAt(0) * (fitted.vol - quote.vol);
    const dValueDResidual = amount * residual * lossOf(residual).stiffness;
    const dValueDVol = dValueDResidual * weightAt(0);
    const flat = timeValues(batch, data.model);
    const into = ofCap(cap);
    vega[quote.row][quote.column ?? data.strikes.length] -= dValueDVol;
    let dValueDAtmStrike =
      (dValueDResidual * (fitted.vol - quote.vol) * (weightAt(RATE_STEP) - weightAt(-RATE_STEP))) / (2 * RATE_STEP);
    for (let row = 0; row < batch.count; row++) {
      if (batch.rootTime[row] === 0) continue;
      const weight = (dValueDVol * batch.amount[row] * batch.discount[row]) / fitted.vega;
      into.dValueDForward[row] += weight * (delta[row] - flat.delta[row]);
      into.dValueDLogDiscount[row] += weight * (value[row] - flat.value[row]);
      if (floatsWithAtm) dValueDAtmStrike -= weight * (delta[row] + flat.dValueDStrike[row]);
    }
    into.addAtmStrike(dValueDAtmStrike);
  }
}

/** Adds each quote's sensitivity to `vega`, and what the fit owes to the curves to `sensitivities`. */
export function smoothFitAdjoint(fit: SmoothFit, sensitivities: MarketSensitivities, vega: number[][]): void {
  const mu = fit.solve(sensitivities.ofSmoothFit(fit));
  if (maxNorm(mu) === 0) return;
  const step = PROBE / maxNorm(mu);
  const { ofCap, propagate } = capSensitivities(sensitivities);
  for (const direction of [1, -1])
    addObjectiveSensitivities(
      fit,
      addScaled(fit.parameters, mu, direction * step),
      -direction / (2 * step),
      vega,
      ofCap,
    );
  propagate();
}
