/** The adjoint of setting the level. Each straddle's time value stays at what its premium leaves, as the curves move. */
import { Matrix, solve } from 'ml-matrix';
import { sum } from '../math/arrays';
import { timeValueOn } from './flat-vol';
import { CapSensitivities, timeValues } from './stripper-adjoint';
import { fillVols, type VolLevel } from './surface';
import { addVegas, STRIKE_STEP } from './surface-adjoint';
import type { MarketSensitivities } from './vol-sensitivities';

/** Adds the sensitivity to each straddle's premium to `dValueDPremiums`, and passes the rest to the grid and curves. */
export function straddlesAdjoint(level: VolLevel, sensitivities: MarketSensitivities, dValueDPremiums: number[]): void {
  const { on, met, weights, slopes } = level;
  if (met.length === 0) return;
  const dValueDVols = sensitivities.ofLevel(level);
  const dValueDAmounts = met.map((_, n) => sum(weights.map((shares, at) => shares[n] * dValueDVols[at])));
  const dValueDTimeValues = solve(new Matrix(slopes).transpose(), Matrix.columnVector(dValueDAmounts)).getColumn(0);
  const surface = { ...on, level };
  met.forEach(({ cap, place }, n) => {
    const { batch, atmStrike } = cap;
    const dValueDPremium = dValueDTimeValues[n] / 2;
    if (dValueDPremium === 0) return;
    dValueDPremiums[place] += dValueDPremium;
    const [up, down] = [STRIKE_STEP, -STRIKE_STEP].map((move) => timeValueOn(surface, batch, atmStrike + move));
    batch.strike.fill(atmStrike);
    fillVols(surface, batch, 0);
    const { value, delta } = timeValues(batch, on.data.model);
    const into = new CapSensitivities(cap);
    addVegas(on, batch, -2 * dValueDPremium, sensitivities, into.dValueDForward);
    let dValueDStrike = (-dValueDPremium * (up - down)) / STRIKE_STEP;
    for (let row = 0; row < batch.count; row++) {
      const weight = -dValueDPremium * batch.amount[row] * batch.discount[row];
      const above = batch.forward[row] - atmStrike;
      const side = above > 0 ? 1 : -1;
      into.dValueDForward[row] += weight * (2 * delta[row] + side);
      into.dValueDLogDiscount[row] += weight * (2 * value[row] + Math.abs(above));
      // At its forward a caplet's time value and intrinsic value have opposite kinks, so both are differenced.
      dValueDStrike += (weight * (Math.abs(above - STRIKE_STEP) - Math.abs(above + STRIKE_STEP))) / (2 * STRIKE_STEP);
    }
    into.addAtmStrike(dValueDStrike);
    into.propagate(sensitivities);
  });
}
