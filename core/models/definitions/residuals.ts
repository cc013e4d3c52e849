/** Calibration residuals: a model's at-the-money caps, and its zero rates if it has its own, against the market's. */
import { flatVol } from '../../vols/flat-vol';
import { targetsOf, targetsUpTo, timeValueUnder } from '../calibration-targets';
import { hjmModel } from '../hjm';
import type { Calibrated, FitScope } from './definition';

export interface CalibrationResidual {
  tenor: string;
  fitted: boolean;
  marketVol: number;
  modelVol: number | null;
  zeroMiss: number | null;
}

export function calibrationResiduals(
  { factor, zeroRateResiduals }: Calibrated<unknown>,
  { market, index, end }: FitScope,
): CalibrationResidual[] {
  const targets = targetsOf(market, index);
  const residuals = zeroRateResiduals?.(targets);
  return targets.map((target, n) => ({
    tenor: target.tenor,
    fitted: targetsUpTo(market, index, end).includes(target),
    marketVol: target.vol,
    modelVol: flatVol(
      target.cap.batch,
      target.cap.atmStrike,
      timeValueUnder(hjmModel(factor, false), target, market.asOf),
      'normal',
    ),
    zeroMiss: residuals?.[n] ?? null,
  }));
}
