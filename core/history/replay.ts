/** Today's deals under one of history's moves: every quote is moved, and everything is built and priced again. */
import type { InputError } from '../basics/errors';
import { presentValues } from '../instruments/book';
import type { ResolvedTrades } from '../instruments/instrument';
import type { Market } from '../market/market';
import type { HistoricalMove } from './moves';
import { marketAfter, movedVol } from './replayed-market';

/** A deal's own vols move as the history did at the deal's remaining term. */
export function replayedValues(
  resolved: ResolvedTrades,
  market: Market,
  move: HistoricalMove,
): (number | InputError)[] {
  const { vols } = move;
  const moved = marketAfter(market, move);
  if (!vols) return presentValues(resolved, moved);
  return presentValues(resolved, moved, {
    moveOwnVol: ({ vol, model, years }) => (vol > 0 ? movedVol(vols, vol, model, years) : vol),
  });
}
