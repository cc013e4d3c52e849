/** Caplet vols by fixing date and strike, whatever they were made from. */
import type { Day } from '../dates/day';
import { InputError } from '../errors';
import { firstAtLeast, locate, type Between } from '../math/arrays';
import type { Batch } from '../models/batch';
import type { SmileFit } from './sabr';
import type { SurfaceData } from './schema';
import type { Strand } from './strand';

/** A quote that could not be used, and the caplets that it would have served. Strike bounds are exclusive. */
export interface QuoteFault {
  row: number;
  /** The strike's place in the file; null for the at-the-money quote. */
  column: number | null;
  message: string;
  after: Day;
  upTo: Day;
  below: number;
  above: number;
}

/** Where an at-the-money quote acts: in full at its own strike, fading to nothing at the quoted strikes either side. */
export interface Tent {
  centre: number;
  below: number;
  above: number;
}

export interface Surface {
  data: SurfaceData;
  /** Linear in time between the grid's dates; otherwise each date's vol serves the fixings since the date before. */
  linear: boolean;
  days: Int32Array;
  strikes: Float64Array;
  /** One row of strikes per date. */
  vols: Float64Array;
  /** What the grid was spread from: one strand of solved quotes per strike. */
  columns: Strand[];
  /** What is added to the grid so that at-the-money quotes reprice too. */
  atm: Strand | undefined;
  faults: QuoteFault[];
  /** For a SABR smile: the root-mean-square miss at each date, or null where there was too little to fit. */
  fitErrors?: (number | null)[];
  /** For a SABR smile: the surface that it was fitted to, and the fit at each date. */
  sabr?: { stripped: Surface; fits: (SmileFit | null)[] };
}

export function locateInTime(days: ArrayLike<number>, linear: boolean, day: Day, out: Between): Between {
  if (linear) return locate(days, day, out);
  out.low = out.high = Math.min(firstAtLeast(days, day), days.length - 1);
  out.share = 0;
  return out;
}

export function tentHeight(tent: Tent | undefined, strike: number): number {
  if (!tent) return 1;
  const foot = strike < tent.centre ? tent.below : tent.above;
  return Number.isFinite(foot) ? Math.max(0, (strike - foot) / (tent.centre - foot)) : 1;
}

export const between = (): Between => ({ low: 0, high: 0, share: 0 });

export function strandVol({ days, values, tents }: Strand, linear: boolean, day: Day, strike: number): number {
  if (days.length === 0) return 0;
  const { low, high, share } = locateInTime(days, linear, day, between());
  return (
    (1 - share) * values[low] * tentHeight(tents[low], strike) + share * values[high] * tentHeight(tents[high], strike)
  );
}

function gridVol({ vols, strikes }: Surface, time: Between, across: Between): number {
  const early = time.low * strikes.length;
  const near = vols[early + across.low] + across.share * (vols[early + across.high] - vols[early + across.low]);
  if (time.share === 0) return near;
  const late = time.high * strikes.length;
  const far = vols[late + across.low] + across.share * (vols[late + across.high] - vols[late + across.low]);
  return near + time.share * (far - near);
}

/** The vol from the grid alone, before any at-the-money adjustment. */
export const gridVolAt = (surface: Surface, day: Day, strike: number): number =>
  gridVol(surface, locateInTime(surface.days, surface.linear, day, between()), locate(surface.strikes, strike));

export const volAt = (surface: Surface, day: Day, strike: number): number =>
  Math.max(
    0,
    gridVolAt(surface, day, strike) + (surface.atm ? strandVol(surface.atm, surface.linear, day, strike) : 0),
  );

/** `volAt` for a whole batch. On a stepped surface, a run of rows shares one vol until the strike or the step changes. */
export function fillVols(surface: Surface, batch: Batch, basis: number): void {
  const { days, linear, atm } = surface;
  const { count, fixing, strike, vol, shift } = batch;
  const time = between();
  const across = between();
  const surfaceShift = surface.data.shift ?? 0;
  for (let row = 0; row < count;) {
    const level = strike[row];
    const day = fixing[row];
    if (row === 0 || level !== strike[row - 1]) locate(surface.strikes, level, across);
    let found = basis + gridVol(surface, locateInTime(days, linear, day, time), across);
    if (atm) found += strandVol(atm, linear, day, level);
    const until = linear ? day : days[time.high];
    do {
      vol[row] = found > 0 ? found : 0;
      shift[row++] = surfaceShift;
    } while (row < count && strike[row] === level && fixing[row] >= day && fixing[row] <= until);
  }
}

export const spoils = (fault: QuoteFault, day: Day, strike: number): boolean =>
  day > fault.after && day <= fault.upTo && strike > fault.below && strike < fault.above;

export function verifyAgainstFaults({ faults }: Surface, batch: Batch): void {
  for (const fault of faults) {
    for (let row = 0; row < batch.count; row++) {
      if (batch.rootTime[row] > 0 && spoils(fault, batch.fixing[row], batch.strike[row]))
        throw new InputError(fault.message);
    }
  }
}
