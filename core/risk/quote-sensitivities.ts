/** What the backward pass ends in: a book's sensitivity to each quote. */
import { bootstrapAdjoint } from '../curves/bootstrap-adjoint';
import { BP } from '../instruments/greeks';
import type { Market } from '../market/market';
import { quoteCount, straddlesIn, volRows } from '../market/moves';
import type { MarketData } from '../market/schema';
import { relativeAdjoint } from '../vols/relative-adjoint';
import { sabrAdjoint } from '../vols/sabr-adjoint';
import { smoothFitAdjoint } from '../vols/smooth-fit-adjoint';
import { straddlesAdjoint } from '../vols/straddles-adjoint';
import { stripperAdjoint } from '../vols/stripper-adjoint';
import { MarketSensitivities } from '../vols/vol-sensitivities';

/** Change in value per 0.0001, in the order of the market file. */
export interface QuoteRisk {
  /** By curve and quote. It is per rise in the rate: of a future's too, and of the zero rate behind a discount factor. */
  delta: number[][];
  /** By surface, tenor and strike, with the at-the-money quote last. Then a row for each straddle, per its flat vol. */
  vega: number[][][];
}

export const noRisk = ({ curves, surfaces }: MarketData): QuoteRisk => ({
  delta: curves.map((curve) => new Array<number>(quoteCount(curve)).fill(0)),
  vega: surfaces.map((surface) =>
    [...volRows(surface), ...(surface.straddles ?? []).map(() => [0])].map((cells) => cells.map(() => 0)),
  ),
});

/** The change in value per basis point of each of a surface's straddles' premiums. */
export function straddleRisk({ vega }: QuoteRisk, market: Market, part: number): number[] {
  const surface = market.data.surfaces[part];
  const quoted = straddlesIn(market, surface);
  return vega[part].slice(surface.tenors.length).map(([perVol], n) => perVol && perVol / quoted[n].vega);
}

export const addedRisk = (a: QuoteRisk, b: QuoteRisk): QuoteRisk => ({
  delta: a.delta.map((cells, part) => cells.map((x, row) => x + b.delta[part][row])),
  vega: a.vega.map((rows, part) => rows.map((cells, row) => cells.map((x, column) => x + b.vega[part][row][column]))),
});

export function quoteRiskOf(sensitivities: MarketSensitivities, { data }: Market): QuoteRisk {
  const { delta, vega } = noRisk(data);
  for (const level of sensitivities.levels.keys())
    straddlesAdjoint(level, sensitivities, vega[data.surfaces.indexOf(level.on.data)]);
  const stripped = new Set([...sensitivities.surfaces.keys()].map((surface) => sabrAdjoint(surface, sensitivities)));
  for (const surface of stripped) {
    const into = vega[data.surfaces.indexOf(surface.data)];
    if (surface.relative) relativeAdjoint(surface, surface.relative, sensitivities, into);
    else stripperAdjoint(surface, sensitivities, into);
  }
  for (const fit of sensitivities.smoothFits.keys())
    smoothFitAdjoint(fit, sensitivities, vega[data.surfaces.indexOf(fit.data)]);
  for (const [built, inQuotes] of bootstrapAdjoint(sensitivities)) delta[data.curves.indexOf(built.data)] = inQuotes;
  const perBp = (cells: number[]): number[] => cells.map((sensitivity) => sensitivity * BP + 0);
  return { delta: delta.map(perBp), vega: vega.map((rows) => rows.map(perBp)) };
}
