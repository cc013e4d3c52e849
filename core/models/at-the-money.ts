/** A leg's vols at its own forwards, for a convexity that must be the same at every strike. */
import type { CapletBatch } from '../formulas/batch';
import { normalVolOf, type NormalVol } from '../formulas/normal-vol';
import type { SurfaceInUse } from '../market/vol-kind';
import { range } from '../math/arrays';
import { fillVols } from '../vols/surface';

const SMILE_STEP = 1e-7;
/** A forward can sit exactly on a kink of the smile, where the slope is undefined, so the ATM vol is read just above it. */
const KINK_OFFSET = 3e-7;

/** The batch struck at its own forwards, and its normal vols, whose sensitivity to the forward follows the smile. */
export function atTheMoney(
  batch: CapletBatch,
  { surface, basis }: SurfaceInUse,
  volBumps: readonly number[] = [],
): { atm: CapletBatch; vols: NormalVol[] } {
  const atm = batch.copy();
  const volsAt = (offset: number): number[] => {
    atm.strike.set(atm.forward.map((forward) => forward + KINK_OFFSET + offset));
    fillVols(surface, atm, basis);
    return range(batch.count).map((row) => Math.max(0, atm.vol[row] + (volBumps.at(row) ?? 0)));
  };
  const above = volsAt(SMILE_STEP);
  const below = volsAt(-SMILE_STEP);
  atm.vol.set(volsAt(0));
  const vols = range(batch.count).map((row): NormalVol => {
    const { vol, dVolDQuotedVol, dVolDForward } = normalVolOf(atm, row, surface.data.model);
    const skew = (above[row] - below[row]) / (2 * SMILE_STEP);
    // The strike moves with the forward, and at the money the two have the same effect.
    return { vol, dVolDQuotedVol, dVolDForward: 2 * dVolDForward + dVolDQuotedVol * skew };
  });
  return { atm, vols };
}

/** Each row's strike and vol, while it is read at the money. */
const held: Record<'strike' | 'vol', number[]> = { strike: [], vol: [] };

/** Those normal vols, read in place and for values alone. A leg of forwards, which has no vols of its own, keeps them. */
export function atTheMoneyVols(batch: CapletBatch, { surface, basis }: SurfaceInUse): NormalVol[] {
  const { count, forward, strike, vol } = batch;
  for (let row = 0; row < count; row++) {
    held.strike[row] = strike[row];
    held.vol[row] = vol[row];
    strike[row] = forward[row] + KINK_OFFSET;
  }
  fillVols(surface, batch, basis);
  const vols: NormalVol[] = [];
  for (let row = 0; row < count; row++) {
    vols.push(normalVolOf(batch, row, surface.data.model));
    strike[row] = held.strike[row];
    if (batch.omega !== 0) vol[row] = held.vol[row];
  }
  return vols;
}
