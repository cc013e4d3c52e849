/** For gamma: vols at strikes that follow the curve, as those of a calibration, a straddle or a convexity do. */
import type { CapletBatch } from '../formulas/batch';
import type { Observation } from '../indices/observation';

/** A strike that is set to the money equals it to this. */
const EXACT = 1e-12;
/** A strip of caplets may be read a little off its forwards, to find the smile's slope. */
const NEAR = 1e-6;
/** The smile's slope is taken over this far either side, so that it has no jump at a quoted strike. */
const HALF_WIDTH = 0.001;

function isAtForwards({ count, strike, forward }: CapletBatch): boolean {
  const within = count > 1 ? NEAR : EXACT;
  for (let row = 0; row < count; row++) if (Math.abs(strike[row] - forward[row]) > within) return false;
  return true;
}

/** How far each row's strike has moved, if the batch is struck at its own forwards or is a quoted cap at its money. */
export function strikeMoves(batch: CapletBatch, moveOf: (rate: Observation) => number): Float64Array | undefined {
  const moves = (): Float64Array =>
    Float64Array.from({ length: batch.count }, (_, row) => moveOf(batch.periodAt(row).rate));
  if (isAtForwards(batch)) return moves();
  // The kernel's batch holds a deal, whose strike stays where it was agreed.
  if (batch.address) return undefined;
  const annuity = batch.annuity();
  if (!(Math.abs(batch.total(batch.forward) / annuity - batch.strike[0]) < EXACT)) return undefined;
  return new Float64Array(batch.count).fill(batch.total(moves()) / annuity);
}

/** Each row's vol at the strike that it had, extrapolated along the smile's slope there. `fill` reads the batch's vols. */
export function fillAlongTangent(batch: CapletBatch, moves: Float64Array, fill: () => void): void {
  const strikes = batch.strike.slice(0, batch.count);
  const [below, at, above] = [-HALF_WIDTH, 0, HALF_WIDTH].map((offset) => {
    batch.strike.set(strikes.map((strike, row) => strike - moves[row] + offset));
    fill();
    return batch.vol.slice(0, batch.count);
  });
  batch.strike.set(strikes);
  batch.vol.set(at.map((vol, row) => Math.max(0, vol + (moves[row] * (above[row] - below[row])) / (2 * HALF_WIDTH))));
}
