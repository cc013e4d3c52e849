/** Vols moved by a share of themselves or by basis points, on a surface and where a deal has its own. */
import { InputError } from '../basics/errors';
import type { OwnVol } from '../instruments/instrument';
import type { MarketMove } from '../market/market-data-kind';
import { normalPerBlack } from '../market/vol-kind';

export interface VolStress {
  /** Every vol, quoted or typed, rises by this share of itself. */
  volChange?: number;
  /** Then this much normal vol is added. A Black vol moves by its equivalent at today's forward and the strike. */
  volShift?: number;
}

function stressed(
  vol: number,
  perUnit: number,
  { volChange = 0, volShift = 0 }: VolStress,
  description: string,
): number {
  const moved = vol * (1 + volChange) + volShift / perUnit;
  if (vol > 0 && moved <= 0) throw new InputError(`the move takes ${description} to zero or below`);
  return Math.max(0, moved);
}

export function stressedOwnVol({ vol, model, forward, strike, rootTime }: OwnVol, stress: VolStress): number {
  if (rootTime === 0) return vol;
  return stressed(vol, model === 'black' ? normalPerBlack(forward, strike) : 1, stress, 'the deal’s own vol');
}

/** Undefined if the stress leaves vols alone. */
export function quotedVolMove(stress: VolStress): MarketMove['vol'] {
  const { volChange, volShift } = stress;
  if (volShift)
    return ({ vol, normalPerUnit, index }) => stressed(vol, normalPerUnit(), stress, `a quoted ${index} vol`);
  return volChange ? ({ vol }): number => vol * (1 + volChange) : undefined;
}
