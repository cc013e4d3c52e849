/** Markets that differ from a given one: in its quotes, or in the shape of its finished curves. */
import { attempt, InputError, memoise } from '../basics/errors';
import type { BuiltCurve } from '../curves/bootstrap';
import { nodelessCurve } from '../curves/curve';
import type { Curves } from '../curves/curve-set';
import { shiftedQuote } from '../curves/instruments';
import type { Fixings } from '../curves/rates';
import type { CurveData } from '../curves/schema';
import { fromIso, yearsBetween, type Day } from '../dates/day';
import type { IndexName } from '../indices/indices';
import type { SurfaceData } from '../vols/schema';
import { premiumAtVol } from '../vols/straddles';
import type { QuotedStraddle } from '../vols/surface';
import { buildCurves, buildMarket, type Market } from './market';
import type { MarketData } from './schema';

/**
 * A curve quote or a vol, by its place in the market file. An at-the-money vol stands in the column after the last strike,
 * and each straddle in a row after the last tenor. A straddle's quote is its premium, as a share of notional.
 */
export type QuotePlace =
  { kind: 'curve'; part: number; row: number } | { kind: 'vol'; part: number; row: number; column: number };

export const quoteCount = ({ quotes, discountFactors }: CurveData): number =>
  (quotes ?? Object.keys(discountFactors ?? {})).length;

/** A row per tenor: its vol at each strike, then at the money; null where there is no quote. */
export const volRows = ({ tenors, vols, atm }: SurfaceData): (number | null)[][] =>
  tenors.map((_, row) => [...(vols.at(row) ?? []), atm?.[row] ?? null]);

/** Each quote's rate moved by its own amount. A discount factor moves as its zero rate would. */
export function shiftedCurve(curve: CurveData, asOf: Day, shiftOf: (row: number) => number): CurveData {
  if (curve.quotes) return { ...curve, quotes: curve.quotes.map((quote, row) => shiftedQuote(quote, shiftOf(row))) };
  const moved = Object.entries(curve.discountFactors ?? {}).map(([date, factor], row): [string, number] => [
    date,
    factor * Math.exp(-shiftOf(row) * yearsBetween(asOf, fromIso(date))),
  ]);
  return { ...curve, discountFactors: Object.fromEntries(moved) };
}

export function movedVols(
  surface: SurfaceData,
  move: (vol: number, row: number, column: number) => number,
): SurfaceData {
  const rows = volRows(surface).map((cells, row) =>
    cells.map((vol, column) => (vol === null ? null : Math.max(0, move(vol, row, column)))),
  );
  return {
    ...surface,
    vols: rows.map((cells) => cells.slice(0, -1)),
    atm: surface.atm && rows.map((cells) => cells[cells.length - 1]),
  };
}

export function withQuoteMoved({ data, asOf }: Market, place: QuotePlace, shift: number): MarketData {
  const { part, row } = place;
  const curve = data.curves.at(part);
  const surface = data.surfaces.at(part);
  if (place.kind === 'curve' && curve)
    return {
      ...data,
      curves: data.curves.with(
        part,
        shiftedCurve(curve, asOf, (n) => (n === row ? shift : 0)),
      ),
    };
  if (place.kind === 'curve' || !surface) throw new InputError('the market no longer has that quote');
  const moved = movedVols(surface, (vol, n, column) => (n === row && column === place.column ? vol + shift : vol));
  const straddles = surface.straddles?.map((straddle, n) =>
    surface.tenors.length + n === row ? { ...straddle, premiumBp: straddle.premiumBp + 1e4 * shift } : straddle,
  );
  return { ...data, surfaces: data.surfaces.with(part, { ...moved, straddles }) };
}

/** The straddles that the market's own surface meets, or has left out; none if it cannot be built. */
export function straddlesIn(market: Market, { index, straddles }: SurfaceData): QuotedStraddle[] {
  const found = straddles ? attempt(() => market.surfaceFor(index).surface.level?.straddles) : undefined;
  return found instanceof InputError ? [] : (found ?? []);
}

/** Every vol moved as its tenor says, and each straddle's premium at its flat vol moved likewise. */
export function volsMovedByTenor(
  market: Market,
  surface: SurfaceData,
  move: (vol: number, tenor: string) => number,
): SurfaceData {
  const quoted = straddlesIn(market, surface);
  const straddles = surface.straddles?.map((straddle, n) => {
    const { cap, vol } = quoted.at(n) ?? {};
    return cap && vol ? { ...straddle, premiumBp: premiumAtVol(cap, surface, move(vol, straddle.end)) } : straddle;
  });
  return { ...movedVols(surface, (vol, row) => move(vol, surface.tenors[row])), straddles };
}

export const scaledVols = (market: Market, surface: SurfaceData, factor: number): SurfaceData =>
  factor === 1 ? surface : volsMovedByTenor(market, surface, (vol) => vol * factor);

/**
 * A market that we have made from `base`. It has that one's bad vol quotes and no others, so that the same deals price and
 * models are fitted to the same caps; a quote that only the move has left impossible to strip is passed over like a gap.
 * Its curves set aside the same quotes too.
 */
export function scenarioMarket(base: Market, data: MarketData, curves: Curves = buildCurves(data, base)): Market {
  const market = buildMarket(data, curves);
  const surfaceFor = memoise((index: IndexName) => {
    const { surface, basis } = market.surfaceFor(index);
    return { surface: { ...surface, failures: base.surfaceFor(index).surface.failures }, basis };
  });
  return { ...market, surfaceFor };
}

/** Curves for valuing on, and for nothing else: each gives the log discount factors that `reshape` makes of its own. */
export function reshapedCurves(
  curves: Curves,
  reshape: (pick: (from: Curves) => BuiltCurve) => (date: Day) => number,
  { asOf, indices, fixingsOf }: Fixings = curves,
): Curves {
  const [projection, discounting] = (['projection', 'discounting'] as const).map((use) =>
    memoise((index: IndexName): BuiltCurve => ({
      ...curves[use](index),
      curve: nodelessCurve(reshape((from) => from[use](index))),
    })),
  );
  return { asOf, indices, fixingsOf, projection, discounting };
}

/** Every curve with `fall` taken off its log discount factors, and the vols stripped again. */
export function withShiftedDiscounts(market: Market, fall: (date: Day) => number): Market {
  const curves = reshapedCurves(market, (pick) => {
    const { curve } = pick(market);
    return (date) => curve.logDiscount(date) - fall(date);
  });
  return scenarioMarket(market, market.data, curves);
}
