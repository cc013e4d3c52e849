/** Today's deals under one of history's moves: every quote is moved, and everything is built and priced again. */
import type { InputError } from '../basics/errors';
import type { VolModel } from '../checks/fields';
import type { CurveData, CurveQuote } from '../curves/schema';
import { fromIso, yearsBetween } from '../dates/day';
import type { Market } from '../market/market';
import { scenarioMarket, shiftedCurve, volsMovedByTenor } from '../market/moves';
import { interpolate } from '../math/arrays';
import { presentValues, pricerFor } from '../pricing/kernel';
import type { ResolvedTrades } from '../pricing/resolve';
import { valuesWithOwnVolsMoved } from '../risk/own-vols';
import { termOf, type HistoricalMove, type VolMove } from './moves';

/** A fall larger than the vol itself leaves this share of it, because a surface takes a zero for a gap. */
const LEAST_VOL = 0.01;

/** Years to the quote's end. */
function quoteTerm(quote: CurveQuote, { index }: CurveData, { asOf, indices }: Market): number {
  const { kind, frequency } = indices.get(index);
  const until = (date: string): number => yearsBetween(asOf, fromIso(date));
  if (quote.type === 'ois' && quote.end) return until(quote.end);
  const length = termOf(quote.tenor ?? (kind === 'overnight' ? '1D' : frequency));
  if (quote.type === 'fra') return termOf(quote.start) + length;
  return 'start' in quote && quote.start ? until(quote.start) + length : length;
}

const termsOf = (curve: CurveData, market: Market): number[] =>
  curve.quotes?.map((quote) => quoteTerm(quote, curve, market)) ??
  Object.keys(curve.discountFactors ?? {}).map((date) => yearsBetween(market.asOf, fromIso(date)));

/** A normal vol takes a normal history's change as it is. Any other pairing takes it in proportion. */
function movedVol({ unit, years, changes, shares }: VolMove, vol: number, model: VolModel, term: number): number {
  if (unit === 'normal' && model === 'normal')
    return Math.max(vol + interpolate(years, changes, term), LEAST_VOL * vol);
  return vol * (1 + interpolate(years, shares, term));
}

export function marketAfter(market: Market, { rates, vols }: HistoricalMove): Market {
  const { data, asOf } = market;
  const curves = data.curves.map((curve) => {
    const terms = termsOf(curve, market);
    return shiftedCurve(curve, asOf, (row) => interpolate(rates.years, rates.changes, terms[row]));
  });
  const surfaces = data.surfaces.map((surface) =>
    vols
      ? volsMovedByTenor(market, surface, (vol, tenor) => movedVol(vols, vol, surface.model, termOf(tenor)))
      : surface,
  );
  return scenarioMarket(market, { ...data, curves, surfaces });
}

/** A deal's own vols move as the history did at the deal's remaining term. */
export function replayedValues(
  resolved: ResolvedTrades,
  market: Market,
  move: HistoricalMove,
): (number | InputError)[] {
  const { vols } = move;
  const moved = marketAfter(market, move);
  if (!vols) return presentValues(resolved, moved);
  return valuesWithOwnVolsMoved(pricerFor(resolved, moved), (vol, model, years) =>
    vol > 0 ? movedVol(vols, vol, model, years) : vol,
  );
}
