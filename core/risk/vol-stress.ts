/** Vols moved by a share of themselves or by basis points, on a surface and where a deal has its own. */
import { InputError } from '../basics/errors';
import type { OwnVol } from '../instruments/instrument';
import type { Market } from '../market/market';
import { movedVols, scaledVols, straddlesIn } from '../market/moves';
import type { SurfaceData } from '../vols/schema';
import { premiumAtVol } from '../vols/straddles';

export interface VolStress {
  /** Every vol, quoted or typed, rises by this share of itself. */
  volChange?: number;
  /** Then this much normal vol is added. A Black vol moves by its equivalent at today's forward and the strike. */
  volShift?: number;
}

/** Normal vol per unit of Black vol, to first order: the logarithmic mean of the shifted forward and strike. */
function normalPerBlack(forward: number, strike: number): number {
  if (!(forward > 0 && strike > 0)) return Infinity;
  return Math.abs(forward - strike) < 1e-9 ? forward : (forward - strike) / Math.log(forward / strike);
}

function stressed(vol: number, perUnit: number, { volChange = 0, volShift = 0 }: VolStress, whose: string): number {
  const moved = vol * (1 + volChange) + volShift / perUnit;
  if (vol > 0 && moved <= 0) throw new InputError(`the move takes ${whose} to zero or below`);
  return Math.max(0, moved);
}

export function stressedOwnVol({ vol, model, forward, strike, rootTime }: OwnVol, stress: VolStress): number {
  if (rootTime === 0) return vol;
  return stressed(vol, model === 'black' ? normalPerBlack(forward, strike) : 1, stress, 'the deal’s own vol');
}

export function stressedSurface(market: Market, surface: SurfaceData, stress: VolStress): SurfaceData {
  if (!stress.volShift) return scaledVols(market, surface, 1 + (stress.volChange ?? 0));
  const { index, model, strikes, relative, shift = 0 } = surface;
  const move = (vol: number, money: number, strike: number): number =>
    stressed(
      vol,
      model === 'black' ? normalPerBlack(money + shift, strike + shift) : 1,
      stress,
      `a quoted ${index} vol`,
    );
  const { caps } = market.surfaceFor(index).surface;
  const quoted = straddlesIn(market, surface);
  const straddles = surface.straddles?.map((straddle, n) => {
    const { cap, vol } = quoted.at(n) ?? {};
    if (!cap || !vol) return straddle;
    return { ...straddle, premiumBp: premiumAtVol(cap, surface, move(vol, cap.atmStrike, cap.atmStrike)) };
  });
  const grid = movedVols(surface, (vol, row, column) => {
    const money = caps[row].atmStrike;
    return move(vol, money, column < strikes.length ? strikes[column] + (relative ? money : 0) : money);
  });
  return { ...grid, straddles };
}
