import { solveVol, type Tangent } from '../math/roots';
import type { CapletBatch, Formula } from './batch';

/** The one vol for every row that gives a loaded batch this time value; NaN if even the ceiling falls short. */
export function solveFlatVol(
  batch: CapletBatch,
  formula: Formula,
  timeValue: number,
  guess: number,
  ceiling: number,
): number {
  const tangent = (trial: number, out: Tangent): void => {
    const { count, vol } = batch;
    for (let row = 0; row < count; row++) vol[row] = trial;
    const totals = formula(batch);
    out.value = totals ? totals.timeValue : batch.total(batch.timeValue);
    out.slope = totals ? totals.vega : batch.total(batch.vega);
  };
  return solveVol(tangent, timeValue, guess, ceiling);
}
