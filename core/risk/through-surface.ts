/** The adjoint of looking a vol up: from a slope in one caplet's vol to slopes in what the surface holds. */
import type { Day } from '../dates/day';
import type { Strand } from '../market/strand';
import { between, gridVolAt, locateInTime, tentHeight, type Surface } from '../market/surface';
import { locate, type Between } from '../math/arrays';
import type { Batch } from '../models/batch';
import type { SurfaceSlopes } from './slopes';

function spreadOverGrid(width: number, time: Between, across: Between, amount: number, grid: Float64Array): void {
  const late = amount * time.share;
  const early = amount - late;
  grid[time.low * width + across.low] += early * (1 - across.share);
  grid[time.low * width + across.high] += early * across.share;
  if (late === 0) return;
  grid[time.high * width + across.low] += late * (1 - across.share);
  grid[time.high * width + across.high] += late * across.share;
}

/** The adjoint of `gridVolAt`. Returns the slope in the strike. */
function spreadGridVol(surface: Surface, day: Day, strike: number, amount: number, grid: Float64Array): number {
  const { strikes } = surface;
  const across = locate(strikes, strike);
  spreadOverGrid(strikes.length, locateInTime(surface.days, surface.linear, day, between()), across, amount, grid);
  if (across.low === across.high) return 0;
  const [low, high] = [strikes[across.low], strikes[across.high]];
  return (amount * (gridVolAt(surface, day, high) - gridVolAt(surface, day, low))) / (high - low);
}

/** The adjoint of `strandVol`. Returns the slope in the strike; a tent that slides along with it changes nothing. */
export function spreadStrandVol(
  strand: Strand,
  linear: boolean,
  day: Day,
  strike: number,
  amount: number,
  values: Float64Array,
  centres?: Float64Array,
): number {
  const { low, high, share } = locateInTime(strand.days, linear, day, between());
  let inStrike = 0;
  for (let node = low; node <= high; node++) {
    const part = amount * (node === low ? 1 - share : share);
    const tent = strand.tents[node];
    const height = tentHeight(tent, strike);
    values[node] += part * height;
    if (!tent || !centres || height === 0) continue;
    const lean = (part * strand.values[node]) / (tent.centre - (strike < tent.centre ? tent.below : tent.above));
    centres[node] -= lean * height;
    inStrike += lean;
  }
  return inStrike;
}

/** The adjoint of `volAt`. Returns the slope in the strike. */
export function spreadVol(surface: Surface, day: Day, strike: number, amount: number, into: SurfaceSlopes): number {
  const inStrike = spreadGridVol(surface, day, strike, amount, into.grid);
  return surface.atm
    ? inStrike + spreadStrandVol(surface.atm, surface.linear, day, strike, amount, into.atm, into.centres)
    : inStrike;
}

/** The adjoint of `fillVols`, for a valued batch of which `size` are held. */
export function spreadVegas(surface: Surface, batch: Batch, size: number, into: SurfaceSlopes): void {
  const { days, linear, strikes, atm } = surface;
  const { fixing, strike, amount, discount, vega } = batch;
  const time = between();
  const across = between();
  for (let row = 0; row < batch.count; row++) {
    if (row === 0 || strike[row] !== strike[row - 1]) locate(strikes, strike[row], across);
    const slope = size * amount[row] * discount[row] * vega[row];
    spreadOverGrid(strikes.length, locateInTime(days, linear, fixing[row], time), across, slope, into.grid);
    if (atm) spreadStrandVol(atm, linear, fixing[row], strike[row], slope, into.atm, into.centres);
  }
}
