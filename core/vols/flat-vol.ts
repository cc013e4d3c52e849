/** Between a quoted cap's time value and its one flat vol. */
import { VOL_CEILING, type VolModel } from '../checks/fields';
import type { CapletBatch } from '../formulas/batch';
import { deferredFormula } from '../formulas/deferred';
import { solveFlatVol } from '../formulas/flat-vol-solver';
import { fillVols, type Surface } from './surface';

/** The cap's time value at this strike, with the surface's caplet vols. */
export function timeValueOn(surface: Surface, batch: CapletBatch, strike: number, basis = 0): number {
  batch.strike.fill(strike);
  fillVols(surface, batch, basis);
  deferredFormula(surface.data.model)(batch);
  return batch.total(batch.timeValue);
}

/** The flat vol that gives the cap this time value; null if none does, or if the model cannot take its rates. */
export function flatVol(
  batch: CapletBatch,
  strike: number,
  timeValue: number,
  model: VolModel,
  shift = 0,
): number | null {
  if (!(timeValue > 0) || (model === 'black' && Math.min(strike, ...batch.forward) + shift <= 0)) return null;
  batch.strike.fill(strike);
  batch.shift.fill(shift);
  const vol = solveFlatVol(
    batch,
    deferredFormula(model),
    timeValue,
    model === 'normal' ? 0.01 : 0.3,
    VOL_CEILING[model],
  );
  return Number.isNaN(vol) ? null : vol;
}
