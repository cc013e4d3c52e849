/** Today's market after one day of history. */
import type { VolModel } from '../checks/fields';
import type { Market } from '../market/market';
import type { MarketMove } from '../market/market-data-kind';
import { shiftedMarket, shiftsUnder } from '../market/shifts';
import { interpolate } from '../math/arrays';
import type { HistoricalMove, VolMove } from './moves';

/** A fall larger than the vol itself leaves this share of it, because a surface takes a zero for a gap. */
const MIN_VOL_SHARE = 0.01;

/** A normal vol takes a normal history's change as it is. Any other pairing takes it in proportion. */
export function movedVol(
  { unit, years, changes, shares }: VolMove,
  vol: number,
  model: VolModel,
  term: number,
): number {
  if (unit === 'normal' && model === 'normal')
    return Math.max(vol + interpolate(years, changes, term), MIN_VOL_SHARE * vol);
  return vol * (1 + interpolate(years, shares, term));
}

export function marketAfter(market: Market, { rates, vols, roughFits }: HistoricalMove): Market {
  const move: MarketMove = {
    zeroShift: (years) => interpolate(rates.years, rates.changes, years),
    vol: vols ? ({ vol, model, years }): number => movedVol(vols, vol, model, years) : undefined,
  };
  return shiftedMarket(market, shiftsUnder(market, move), { roughFits });
}
