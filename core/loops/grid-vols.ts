/** Vols along one strike, from the patches that vols/grid-patches.ts lays out. */
import { STRIKE, VOL } from './layout';
import { f64, i32, type usize } from './memory';

/**
 * Fills the vols of the rows from `first` on that share its strike, and returns where they end. `days` has each row's
 * reading day. `calendar` has the grid's first and last days, and then for each day between them where its patch lies.
 */
export function gridVols(
  first: usize,
  end: usize,
  days: usize,
  calendar: usize,
  patches: usize,
  share: f64,
  basis: f64,
  minVol: f64,
): usize {
  const strike = f64.load(first, STRIKE);
  const firstDay = i32.load(calendar);
  const lastDay = i32.load(calendar + 4);
  let row = first;
  do {
    let day = i32.load(days);
    if (day < firstDay) day = firstDay;
    if (day > lastDay) day = lastDay;
    const patch = patches + i32.load(calendar + 8 + 4 * (day - firstDay));
    const slope = f64.load(patch, 16) + share * f64.load(patch, 24);
    const vol = f64.load(patch) + share * f64.load(patch, 8) + (day - f64.load(patch, 32)) * slope + basis;
    f64.store(row, vol > minVol ? vol : minVol, VOL);
    row += 8;
    days += 4;
  } while (row < end && f64.load(row, STRIKE) === strike);
  return row;
}
