/** A grid of vols made quick to read: between two days and two strikes, the vol is a + bx + (c + dx) × days since the first. */
import type { CapletBatch } from '../formulas/batch';

interface Grid {
  days: Int32Array;
  strikes: Float64Array;
  /** One row of strikes per day. It never changes once it has been read. */
  vols: Float64Array;
}

interface Patches {
  vols: Float64Array;
  /** For each day from the grid's first to its last, the place of the last of the grid's days that is not after it. */
  nodes: Uint16Array;
  /** From each strike to the next, made when first read: a, b, c, d and the first day, in eight places for each of the grid's days. */
  byStrike: (Float64Array | undefined)[];
}

const KEPT = new WeakMap<Float64Array, Patches>();
/** A book reads one grid thousands of times running. */
let lastRead: Patches | undefined;

function patchesOf({ days, strikes, vols }: Grid): Patches {
  let patches = KEPT.get(vols);
  if (!patches) {
    const last = days.length - 1;
    const nodes = new Uint16Array(days[last] - days[0] + 1);
    for (let n = 1; n <= last; n++) nodes.fill(n, days[n] - days[0], days[Math.min(n + 1, last)] - days[0] + 1);
    KEPT.set(vols, (patches = { vols, nodes, byStrike: Array.from(strikes, () => undefined) }));
  }
  return patches;
}

function patchesFrom({ days, strikes, vols }: Grid, low: number): Float64Array {
  const width = strikes.length;
  const high = Math.min(low + 1, width - 1);
  const patches = new Float64Array(8 * days.length);
  for (let node = 0; node < days.length; node++) {
    const next = Math.min(node + 1, days.length - 1);
    const span = days[next] - days[node] || 1;
    const vol = vols[node * width + low];
    const skew = vols[node * width + high] - vol;
    const laterVol = vols[next * width + low];
    const laterSkew = vols[next * width + high] - laterVol;
    patches[8 * node] = vol;
    patches[8 * node + 1] = skew;
    patches[8 * node + 2] = (laterVol - vol) / span;
    patches[8 * node + 3] = (laterSkew - skew) / span;
    patches[8 * node + 4] = days[node];
  }
  return patches;
}

/** Each row's vol on its `reading` day, plus `basis`, and no lower than `least`. It searches once for each run of equal strikes. */
export function fillFromGrid(
  grid: Grid,
  { count, strike, vol }: CapletBatch,
  reading: Int32Array,
  basis: number,
  least: number,
): void {
  const { days, strikes } = grid;
  if (lastRead?.vols !== grid.vols) lastRead = patchesOf(grid);
  const { nodes, byStrike } = lastRead;
  const first = days[0];
  const last = days[days.length - 1];
  const top = strikes.length - 1;
  for (let row = 0; row < count;) {
    const struck = strike[row];
    // Quicker here than a search by halves, whose branches the processor cannot foresee.
    let low = 0;
    while (low < top && strikes[low + 1] <= struck) low++;
    const share = low < top && struck > strikes[low] ? (struck - strikes[low]) / (strikes[low + 1] - strikes[low]) : 0;
    const patches = (byStrike[low] ??= patchesFrom(grid, low));
    do {
      const day = Math.min(Math.max(reading[row], first), last);
      const at = nodes[day - first] << 3;
      const slope = patches[at | 2] + share * patches[at | 3];
      const found = patches[at] + share * patches[at | 1] + (day - patches[at | 4]) * slope + basis;
      vol[row++] = found > least ? found : least;
    } while (row < count && strike[row] === struck);
  }
}
