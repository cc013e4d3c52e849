/**
 * The cells of a vol grid that a deal rests on. A run of caplets is a spot-starting cap to its end less one to its start,
 * and each of those is a mix of the quoted caps around it. So a quoted cap rests on its own quote alone.
 */
import type { Day } from '../../dates/day';
import { locate } from '../../math/arrays';
import type { MapCell, MapRow, QuoteMap } from '../../vols/quote-map';
import type { StripPricer } from './kernel';
import { isLevel, type Strip } from './resolve';

/** A deal that ends within this many days of a quoted tenor is taken to end on it. */
export const TOLERANCE_DAYS = 7;

/** Consecutive unfixed caplets, on one notional and one strike. The notional has the sign of their leg. */
export interface Run {
  from: Day;
  to: Day;
  strike: number;
  notional: number;
}

/** A digital moves with a quote as a spread this wide would. */
const DIGITAL_WIDTH = 0.005;

/** On caplet vols, each caplet is a run of its own, from its fixing. */
export function runsOf(pricer: StripPricer, deal: Strip, first: number, byExpiry: boolean): Run[] {
  const { columns, rootTime, volDay, fixing } = pricer;
  const { period, periods, amount } = columns;
  const runs: Run[] = [];
  const last = period[deal.to - 1];
  const isOneRun = !byExpiry && rootTime[last] > 0 && periods[last].accrual > 0 && isLevel(deal);
  for (const { strike: column, size, offset = 0 } of deal.legs) {
    if (offset < 0) continue;
    const legSize = offset ? (2 * offset * size) / DIGITAL_WIDTH : size;
    const strikes = columns.strikes[column];
    let run: Run | undefined;
    for (let caplet = first; caplet < deal.to; caplet++) {
      const id = period[caplet];
      const { start, end, accrual } = periods[id];
      if (rootTime[id] === 0 || accrual === 0) continue;
      const notional = (legSize * amount[caplet]) / accrual;
      const strike = strikes[caplet];
      if (byExpiry) runs.push({ from: fixing[id], to: fixing[id] + end - start, strike, notional });
      else if (run?.strike === strike && Math.abs(notional - run.notional) <= 1e-9 * Math.abs(notional))
        run.to = volDay[id];
      else runs.push((run = { from: run?.to ?? start, to: volDay[id], strike, notional }));
      if (run && isOneRun) {
        run.to = volDay[last];
        break;
      }
    }
  }
  return runs;
}

/** Roughly in proportion to the vega of a spot-starting cap that ends on this day. */
export function vegaTo(day: Day, asOf: Day): number {
  const days = Math.max(0, day - asOf);
  return days * Math.sqrt(days);
}

export interface CellWeight {
  cell: MapCell;
  row: MapRow;
  /** The signed notional of the cell's own cap or caplet that the deal holds. */
  notional: number;
}

function addAtStrike(weights: Map<MapCell, CellWeight>, row: MapRow, strike: number, notional: number): void {
  const { low, high, share } = locate(row.strikes, strike);
  for (let n = low; n <= high; n++) {
    const cell = row.cells[n];
    const part = notional * (n === low ? 1 - share : share);
    const known = weights.get(cell);
    if (known) known.notional += part;
    else weights.set(cell, { cell, row, notional: part });
  }
}

/** Adds a spot-starting cap to this day. Beyond the last tenor, it is the last cap and more of what that cap adds. */
function addCap(
  weights: Map<MapCell, CellWeight>,
  { rows }: QuoteMap,
  asOf: Day,
  day: Day,
  strike: number,
  notional: number,
): void {
  let n = 0;
  while (n < rows.length - 1 && rows[n].day + TOLERANCE_DAYS < day) n++;
  if (Math.abs(rows[n].day - day) <= TOLERANCE_DAYS) return addAtStrike(weights, rows[n], strike, notional);
  const before = n > 0 ? vegaTo(rows[n - 1].day, asOf) : 0;
  const share = (vegaTo(day, asOf) - before) / (vegaTo(rows[n].day, asOf) - before);
  addAtStrike(weights, rows[n], strike, share * notional);
  if (n > 0) addAtStrike(weights, rows[n - 1], strike, (1 - share) * notional);
}

/** For a deal that reads its vols from the surface. */
export function weightsOnSurface(map: QuoteMap, runs: Run[], asOf: Day, byExpiry: boolean): CellWeight[] {
  const weights = new Map<MapCell, CellWeight>();
  for (const { from, to, strike, notional } of runs) {
    if (byExpiry) {
      const { low, high, share } = locate(map.days, from);
      const nearest = [low, high].find((n) => Math.abs(map.days[n] - from) <= TOLERANCE_DAYS);
      const later = nearest === undefined ? share : 0;
      addAtStrike(weights, map.rows[nearest ?? low], strike, (1 - later) * notional);
      addAtStrike(weights, map.rows[high], strike, later * notional);
      continue;
    }
    addCap(weights, map, asOf, to, strike, notional);
    if (from > map.spotStart + TOLERANCE_DAYS) addCap(weights, map, asOf, from, strike, -notional);
  }
  return [...weights.values()];
}

/** For a model that is calibrated to the at-the-money caps up to the deal's end, and to two at least. Each counts alike. */
export function weightsOfCalibration(map: QuoteMap, runs: Run[], asOf: Day): CellWeight[] {
  const weights = new Map<MapCell, CellWeight>();
  const end = runs.reduce((last, { to }) => Math.max(last, to), 0);
  const vega = runs.reduce((total, run) => total + run.notional * (vegaTo(run.to, asOf) - vegaTo(run.from, asOf)), 0);
  const targets = map.rows.filter((_, n) => n < 2 || map.days[n - 1] + TOLERANCE_DAYS < end);
  for (const row of targets) addAtStrike(weights, row, row.atmStrike, vega / vegaTo(row.day, asOf) / targets.length);
  return [...weights.values()];
}
