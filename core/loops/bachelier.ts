/** Bachelier's formula from its tabled series, which formulas/normal.ts derives. */
import {
  AMOUNT,
  DELTA,
  DISCOUNT,
  FORWARD,
  ROOT_TIME,
  SERIES_LIMIT,
  SERIES_PER_UNIT,
  SERIES_TERMS,
  STRIKE,
  TIME_VALUE,
  TOTALS,
  VALUE,
  VEGA,
  VOL,
} from './layout';
import { f64, i32, i64, type usize } from './memory';

/** 1.5 × 2⁵². Adding it rounds a double to an integer, which is then in the sum's low bits: quicker than converting. */
const ROUNDER: f64 = 6755399441055744.0;

/**
 * Values the rows from `first` up to `end`, and sets their totals. It skips those beyond the table, and returns
 * where the last of them ends, or `first` if there is none.
 */
export function bachelier(first: usize, end: usize, omega: f64, valuesOnly: boolean): usize {
  let skippedTo = first;
  let values: f64 = 0;
  let timeValues: f64 = 0;
  let vegas: f64 = 0;
  for (let row = first; row < end; row += 8) {
    const weight = f64.load(row, AMOUNT) * f64.load(row, DISCOUNT);
    const rootTime = f64.load(row, ROOT_TIME);
    const stdDev = f64.load(row, VOL) * rootTime;
    const moneyness = omega * (f64.load(row, FORWARD) - f64.load(row, STRIKE));
    const distance = Math.abs(moneyness);
    const intrinsic = 0.5 * (moneyness + distance);
    if (!(stdDev > 0)) {
      values += weight * intrinsic;
      f64.store(row, intrinsic, VALUE);
      f64.store(row, 0, TIME_VALUE);
      f64.store(row, moneyness < 0 ? 0 : (omega * (1 + Math.sign(moneyness))) / 2, DELTA);
      f64.store(row, 0, VEGA);
      continue;
    }
    const x = distance / stdDev;
    if (!(x < SERIES_LIMIT)) {
      skippedTo = row + 8;
      continue;
    }
    const node = x * SERIES_PER_UNIT + ROUNDER;
    const series = 8 * SERIES_TERMS * i32(i64.reinterpret_f64(node));
    const h = x - (node - ROUNDER) / SERIES_PER_UNIT;
    const h2 = h * h;
    const c1 = f64.load(series, 8);
    const c2 = f64.load(series, 16);
    const c3 = f64.load(series, 24) * h;
    const c4 = f64.load(series, 32);
    const c5 = f64.load(series, 40) * h;
    const c6 = f64.load(series, 48);
    const c7 = f64.load(series, 56) * h;
    const unit = f64.load(series) + (c1 * h + h2 * (c2 + c3) + h2 * h2 * (c4 + c5 + h2 * (c6 + c7)));
    const timeValue = stdDev * unit;
    values += weight * (intrinsic + timeValue);
    f64.store(row, intrinsic + timeValue, VALUE);
    if (valuesOnly) continue;
    const tail = -c1 - h * (2 * c2 + 3 * c3 + h2 * (4 * c4 + 5 * c5 + h2 * (6 * c6 + 7 * c7)));
    const vega = (unit + x * tail) * rootTime;
    timeValues += weight * timeValue;
    vegas += weight * vega;
    f64.store(row, timeValue, TIME_VALUE);
    f64.store(row, omega * (moneyness > 0 ? 1 - tail : tail), DELTA);
    f64.store(row, vega, VEGA);
  }
  f64.store(TOTALS, values);
  f64.store(TOTALS + 8, timeValues);
  f64.store(TOTALS + 16, vegas);
  return skippedTo;
}
