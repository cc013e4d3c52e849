/** A leg's vols at its own forwards, for a convexity that must be the same at every strike. */
import type { CapletBatch } from '../formulas/batch';
import { normalVolOf, type NormalVol } from '../formulas/normal-vol';
import type { SurfaceInUse } from '../market/vol-kind';
import { range } from '../math/arrays';
import { fillVols } from '../vols/surface';

const SMILE_STEP = 1e-7;
/** A forward can sit exactly on a kink of the smile, where it has no one slope, so the money is read a hair above it. */
const HAIR = 3e-7;

/** The batch struck at its own forwards, and its normal vols, whose sensitivity to the forward follows the smile. */
export function atTheMoney(
  batch: CapletBatch,
  { surface, basis }: SurfaceInUse,
  added: readonly number[] = [],
): { money: CapletBatch; vols: NormalVol[] } {
  const money = batch.copy();
  const volsAt = (offset: number): number[] => {
    money.strike.set(money.forward.map((forward) => forward + HAIR + offset));
    fillVols(surface, money, basis);
    return range(batch.count).map((row) => Math.max(0, money.vol[row] + (added.at(row) ?? 0)));
  };
  const above = volsAt(SMILE_STEP);
  const below = volsAt(-SMILE_STEP);
  money.vol.set(volsAt(0));
  const vols = range(batch.count).map((row): NormalVol => {
    const { vol, dVolDQuotedVol, dVolDForward } = normalVolOf(money, row, surface.data.model);
    const skew = (above[row] - below[row]) / (2 * SMILE_STEP);
    // The strike moves with the forward, and at the money the two have the same effect.
    return { vol, dVolDQuotedVol, dVolDForward: 2 * dVolDForward + dVolDQuotedVol * skew };
  });
  return { money, vols };
}
