/** Between a quoted cap's time value and its one flat vol. */
import { solveVol, type Tangent } from '../math/roots';
import type { Batch, Formula } from '../models/batch';
import { formulaOf } from '../models/quoted';
import { VOL_CEILING, type VolModel } from '../schema';
import { fillVols, type Surface } from './surface';

/** The one vol for every row that gives a loaded batch this time value; NaN if even the ceiling falls short. */
export function solveFlat(batch: Batch, formula: Formula, timeValue: number, guess: number, ceiling: number): number {
  const tangent = (vol: number, out: Tangent): void => {
    for (let row = 0; row < batch.count; row++) batch.vol[row] = vol;
    formula(batch);
    out.value = batch.total(batch.timeValue);
    out.slope = batch.total(batch.vega);
  };
  return solveVol(tangent, timeValue, guess, ceiling);
}

/** The cap's time value at this strike, with the surface's caplet vols. */
export function timeValueOn(surface: Surface, batch: Batch, strike: number, basis = 0): number {
  batch.strike.fill(strike);
  fillVols(surface, batch, basis);
  formulaOf(surface.data.model)(batch);
  return batch.total(batch.timeValue);
}

/** The flat vol that gives the cap this time value; null if none does, or if the model cannot take its rates. */
export function flatVol(batch: Batch, strike: number, timeValue: number, model: VolModel, shift = 0): number | null {
  if (!(timeValue > 0) || (model === 'black' && Math.min(strike, ...batch.forward) + shift <= 0)) return null;
  batch.strike.fill(strike);
  batch.shift.fill(shift);
  const vol = solveFlat(batch, formulaOf(model), timeValue, model === 'normal' ? 0.01 : 0.3, VOL_CEILING[model]);
  return Number.isNaN(vol) ? null : vol;
}
