/** The normal vol that gives a caplet the value that it has at its quoted vol. */
import type { VolModel } from '../checks/fields';
import { CapletBatch } from './batch';
import { blackFormula } from './black';
import { normalFormula } from './normal';

export interface NormalVol {
  vol: number;
  /** Its sensitivities to the quoted vol and to the forward. */
  dVolDQuotedVol: number;
  dVolDForward: number;
}

const caplet = new CapletBatch(1);
caplet.count = 1;
caplet.rootTime[0] = 1;

/**
 * The normal standard deviation for a lognormal one, from a shifted forward and strike. Hagan's expansion is close enough
 * for Newton's method to finish in three steps, and is used alone where the time value underflows.
 */
function normalStdDev(forward: number, strike: number, stdDev: number): number {
  const moneyness = Math.log(forward / strike);
  const level = moneyness === 0 ? strike : (strike * Math.expm1(moneyness)) / moneyness;
  let estimate = (level * stdDev) / (1 + stdDev ** 2 / 24 + stdDev ** 4 / 5760);
  caplet.forward[0] = forward;
  caplet.strike[0] = strike;
  caplet.vol[0] = stdDev;
  blackFormula(caplet);
  const target = caplet.timeValue[0];
  for (let step = 0; step < 3 && target > 1e-200; step++) {
    caplet.vol[0] = estimate;
    normalFormula(caplet);
    estimate *= (target / caplet.timeValue[0]) ** (caplet.timeValue[0] / (caplet.vega[0] * estimate));
  }
  return estimate;
}

const NONE: NormalVol = { vol: 0, dVolDQuotedVol: 0, dVolDForward: 0 };
const STEP = 1e-4;

export function normalVolOf(batch: CapletBatch, row: number, model: VolModel): NormalVol {
  const vol = batch.vol[row];
  const rootTime = batch.rootTime[row];
  if (rootTime === 0) return NONE;
  if (model === 'normal') return { vol, dVolDQuotedVol: 1, dVolDForward: 0 };
  const forward = batch.forward[row] + batch.shift[row];
  const strike = batch.strike[row] + batch.shift[row];
  if (!(forward > 0 && strike > 0 && vol > 0)) return NONE;
  const scaled = (ofForward: number, ofVol: number): number =>
    normalStdDev(forward * ofForward, strike, vol * ofVol * rootTime) / rootTime;
  return {
    vol: scaled(1, 1),
    dVolDQuotedVol: (scaled(1, 1 + STEP) - scaled(1, 1 - STEP)) / (2 * STEP * vol),
    dVolDForward: (scaled(1 + STEP, 1) - scaled(1 - STEP, 1)) / (2 * STEP * forward),
  };
}
