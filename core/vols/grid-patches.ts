/** Bilinear interpolation from precomputed patches: between two days and two strikes, the vol is a + bx + (c + dx) × days since the first. */
import type { CapletBatch } from '../formulas/batch';
import { SCRATCH } from '../formulas/scratch-batch';
import { loops } from '../loops';
import { GRIDS, ROWS } from '../loops/layout';
import { heapF64, heapI32 } from '../loops/memory';

interface Grid {
  days: Int32Array;
  strikes: Float64Array;
  /** One row of strikes per day. It never changes once it has been read. */
  vols: Float64Array;
}

/** Where a grid's parts lie in the loops' memory. */
interface GridAddresses {
  vols: Float64Array;
  calendar: number;
  /** From each strike to the next; 0 until first read. */
  patches: Int32Array;
}

/** a, b, c, d and the first day. */
const PATCH_BYTES = 40;

let loaded = new WeakMap<Float64Array, GridAddresses>();
/** A book reads one grid thousands of times running. */
let lastRead: GridAddresses | undefined;
let nextFree = GRIDS;

function allocate(bytes: number): number {
  const address = nextFree;
  nextFree += 8 * Math.ceil(bytes / 8);
  return address;
}

const calendarBytes = (days: Int32Array): number => 4 * (days[days.length - 1] - days[0] + 3);

function loadCalendar({ days }: Grid): number {
  const address = allocate(calendarBytes(days));
  const last = days.length - 1;
  const slotOf = (day: number): number => address / 4 + 2 + day - days[0];
  heapI32.set([days[0], days[last]], address / 4);
  days.forEach((day, n) => heapI32.fill(n * PATCH_BYTES, slotOf(day), slotOf(n < last ? days[n + 1] : day + 1)));
  return address;
}

function loadPatches({ days, strikes, vols }: Grid, low: number): number {
  const address = allocate(PATCH_BYTES * days.length);
  const width = strikes.length;
  const high = Math.min(low + 1, width - 1);
  for (let node = 0, at = address / 8; node < days.length; node++, at += PATCH_BYTES / 8) {
    const next = Math.min(node + 1, days.length - 1);
    const span = days[next] - days[node] || 1;
    const vol = vols[node * width + low];
    const skew = vols[node * width + high] - vol;
    const laterVol = vols[next * width + low];
    const laterSkew = vols[next * width + high] - laterVol;
    heapF64[at] = vol;
    heapF64[at + 1] = skew;
    heapF64[at + 2] = (laterVol - vol) / span;
    heapF64[at + 3] = (laterSkew - skew) / span;
    heapF64[at + 4] = days[node];
  }
  return address;
}

/** The grid, with its patches above strike `low` in memory. When that is full, the whole cache is evicted. */
function writeToHeap(grid: Grid, low: number): GridAddresses {
  const { days, strikes, vols } = grid;
  const known = loaded.get(vols);
  if (known?.patches[low]) return known;
  if (nextFree + calendarBytes(days) + PATCH_BYTES * days.length + 8 > heapF64.byteLength) {
    loaded = new WeakMap();
    nextFree = GRIDS;
  }
  const found = loaded.get(vols) ?? { vols, calendar: loadCalendar(grid), patches: new Int32Array(strikes.length) };
  found.patches[low] = loadPatches(grid, low);
  loaded.set(vols, found);
  return found;
}

function fillInScratch(grid: Grid, batch: CapletBatch, reading: Int32Array, basis: number, minVol: number): void {
  for (let from = 0; from < batch.count; from += ROWS) {
    const count = Math.min(ROWS, batch.count - from);
    for (let row = 0; row < count; row++) {
      SCRATCH.strike[row] = batch.strike[from + row];
      SCRATCH.volDay[row] = reading[from + row];
    }
    SCRATCH.count = count;
    fillFromGrid(grid, SCRATCH, SCRATCH.volDay, basis, minVol);
    for (let row = 0; row < count; row++) batch.vol[from + row] = SCRATCH.vol[row];
  }
}

/** Each row's vol on its `reading` day, plus `basis`, and no lower than `minVol`. It searches once for each run of equal strikes. */
export function fillFromGrid(grid: Grid, batch: CapletBatch, reading: Int32Array, basis: number, minVol: number): void {
  const { address, count, strike } = batch;
  if (!address || reading !== batch.volDay) return fillInScratch(grid, batch, reading, basis, minVol);
  const { strikes, vols } = grid;
  const top = strikes.length - 1;
  for (let row = 0; row < count;) {
    const struck = strike[row];
    // Quicker here than a binary search, whose branches are mispredicted.
    let low = 0;
    while (low < top && strikes[low + 1] <= struck) low++;
    const share = low < top && struck > strikes[low] ? (struck - strikes[low]) / (strikes[low + 1] - strikes[low]) : 0;
    if (lastRead?.vols !== vols || lastRead.patches[low] === 0) lastRead = writeToHeap(grid, low);
    const days = reading.byteOffset + 4 * row;
    const { calendar, patches } = lastRead;
    const first = address + 8 * row;
    row +=
      (loops.gridVols(first, address + 8 * count, days, calendar, patches[low], share, basis, minVol) - first) >> 3;
  }
}
