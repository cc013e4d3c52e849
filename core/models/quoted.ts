/** The two models that vols are quoted in, with a vol that is typed or one that comes from a surface. */
import type { VolModel } from '../checks/fields';
import { blackAtReset, normalAtReset } from '../formulas/at-reset';
import type { CapletBatch, Formula } from '../formulas/batch';
import { blackFormula, verifyLognormal } from '../formulas/black';
import { normalFormula } from '../formulas/normal';
import type { SurfaceInUse } from '../market/vol-kind';
import { fillVols, requireStripped } from '../vols/surface';
import type { DealModel } from './model';

export function formulaOf(model: VolModel, atReset = false): Formula {
  if (model === 'normal') return atReset ? normalAtReset : normalFormula;
  return atReset ? blackAtReset : blackFormula;
}

export const acceptAll = (): void => undefined;

/** Fills the vol column with one vol, or from a list with one per scheduled period. */
export function fillTypedVols(batch: CapletBatch, vol: number | readonly number[], shift: number): void {
  for (let row = 0; row < batch.count; row++) {
    batch.vol[row] = typeof vol === 'number' ? vol : vol[batch.ordinal + row];
    batch.shift[row] = shift;
  }
}

export function typedVolModel(
  model: VolModel,
  vol: number | readonly number[],
  shift: number,
  atReset: boolean,
): DealModel {
  return {
    volUnit: model,
    prepare: (batch) => fillTypedVols(batch, vol, shift),
    verify: model === 'black' ? verifyLognormal : acceptAll,
    formula: formulaOf(model, atReset),
  };
}

export function surfaceModel({ surface, basis }: SurfaceInUse, atReset: boolean): DealModel {
  const { model } = surface.data;
  function verify(batch: CapletBatch): void {
    if (model === 'black') verifyLognormal(batch);
    requireStripped(surface, batch);
  }
  return {
    volUnit: model,
    prepare: (batch) => fillVols(surface, batch, basis),
    verify: model === 'normal' && surface.failures.length === 0 ? acceptAll : verify,
    formula: formulaOf(model, atReset),
    surface,
  };
}

/** A forward needs no vol. */
export const LINEAR_MODEL: DealModel = {
  volUnit: 'normal',
  prepare: (batch) => fillTypedVols(batch, 0, 0),
  verify: acceptAll,
  formula(batch) {
    for (let row = batch.from; row < batch.count; row++) {
      batch.value[row] = batch.forward[row] - batch.strike[row];
      batch.delta[row] = 1;
      batch.timeValue[row] = batch.vega[row] = 0;
    }
  },
};
