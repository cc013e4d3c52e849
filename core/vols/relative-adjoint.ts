/** The adjoint of stripping a grid that is quoted from the money. Each smile slides with its cap's at-the-money strike. */
import { lowerBound, locate } from '../math/arrays';
import { addQuoteVega } from './blank-cells';
import { stripVol } from './optionlet-strip';
import { stripAt } from './relative-grid';
import { capSensitivities, quoteAdjoint } from './stripper-adjoint';
import type { RelativeSmile, Surface } from './surface';
import { addStripSensitivity, smileSlope } from './surface-adjoint';
import type { MarketSensitivities } from './vol-sensitivities';

/** Adds each quote's sensitivity to `vega`, and what stripping owes to the curves to `sensitivities`. */
export function relativeAdjoint(
  surface: Surface,
  smiles: RelativeSmile[],
  sensitivities: MarketSensitivities,
  vega: number[][],
): void {
  const { days, strikes } = surface;
  const { grid, slides } = sensitivities.ofSurface(surface);
  const { ofCap, propagate } = capSensitivities(sensitivities);
  const dValueDKnots = smiles.map(({ vols }) => new Float64Array(vols.length));
  function addToSmile(n: number, strike: number, amount: number): void {
    const { low, high, share } = locate(smiles[n].strikes, strike);
    dValueDKnots[n][low] += amount * (1 - share);
    dValueDKnots[n][high] += amount * share;
  }
  const lastDays = smiles.map(({ lastDay }) => lastDay);
  days.forEach((day, at) =>
    strikes.forEach((strike, k) => addToSmile(lowerBound(lastDays, day), strike, grid[at * strikes.length + k])),
  );
  for (let n = smiles.length - 1; n >= 0; n--) {
    const into = ofCap(smiles[n].knots[0].cap);
    smiles[n].knots.forEach((knot, k) => {
      if (dValueDKnots[n][k] === 0) return;
      const strip = stripAt(smiles.slice(0, n + 1), knot.strike);
      strip.quotes[n] = knot;
      const dValueDVols = new Float64Array(n + 1);
      const lookup = {
        volAt: (day: number, strike: number): number => stripVol(strip, day, strike),
        addSensitivity: (day: number, strike: number, amount: number): number =>
          addStripSensitivity(strip, day, strike, amount, dValueDVols),
      };
      const { dValueDVol, dValueDStrike } = quoteAdjoint(surface, strip, n, dValueDKnots[n][k], lookup, into);
      addQuoteVega(surface.data, knot, dValueDVol, vega);
      slides[n] += dValueDStrike;
      for (let shorter = 0; shorter < n; shorter++) {
        addToSmile(shorter, knot.strike, dValueDVols[shorter]);
        const throughSlope = dValueDVols[shorter] * smileSlope(smiles[shorter], knot.strike);
        slides[n] += throughSlope;
        slides[shorter] -= throughSlope;
      }
    });
    into.addAtmStrike(slides[n]);
  }
  propagate();
}
