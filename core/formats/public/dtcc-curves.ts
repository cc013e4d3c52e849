/** Curves from the median rates of a day's reported swaps. */
import { attempt, InputError } from '../../basics/errors';
import { counted } from '../../basics/text';
import { excess, nodeForwards } from '../../curves/conflicts';
import type { CurveData } from '../../curves/schema';
import { isBusinessDay } from '../../dates/calendar';
import { fromIso } from '../../dates/day';
import { tenorYears } from '../../dates/tenor';
import { BUILT_IN_INDICES } from '../../indices/built-in';
import type { IndexName } from '../../indices/indices';
import { buildCurves } from '../../market/market';
import { groupBy } from '../../math/arrays';
import { median } from '../../math/statistics';
import { DTCC, activeSwaps, type PublicDay, type PublicSwap } from './reports';

export const PUBLIC_CURVES: readonly IndexName[] = [
  'USD-SOFR',
  'EUR-ESTR',
  'EUR-EURIBOR-3M',
  'EUR-EURIBOR-6M',
  'GBP-SONIA',
];

export interface PublicCurves {
  /** The latest day that gave a curve, or failing any the latest day reported. */
  asOf: string;
  /** Each is of its `source.date`, and has `quotedOn` if that is before `asOf`. */
  curves: CurveData[];
  /** Why each other index has no curve. */
  missing: { index: IndexName; why: string }[];
  /** Which curves fell back to an earlier day, and why. */
  notes: string[];
}

interface TenorMedian {
  tenor: string;
  years: number;
  rate: number;
  count: number;
}

const MIN_TENORS = 5;
/** A curve needs a tenor in each of these spans of years, where caps are written. */
const SPANS = [
  [0, 2],
  [3, 5],
  [6, 30],
];
/** A tenor with this many trades is believed, whatever its neighbours say. */
const LIQUID_TRADE_COUNT = 5;
/** How far a forward may lie above both its neighbours, or below both: beside a thin tenor, and anywhere. */
const THIN_SPIKE = 0.001;
const WILD_SPIKE = 0.005;
/** The first and last forwards have one neighbour, from which a steep curve takes them further. */
const END_ALLOWANCE = 0.007;

function curveOf(index: IndexName, points: TenorMedian[], date: string): CurveData {
  const type = BUILT_IN_INDICES.get(index).kind === 'overnight' ? 'ois' : 'swap';
  const trades = points.reduce((total, { count }) => total + count, 0);
  return { index, quotes: points.map(({ tenor, rate }) => ({ type, tenor, rate })), source: { ...DTCC, date, trades } };
}

/** By how much each point's forward stands out from its neighbours'. */
function spikes(index: IndexName, points: TenorMedian[], asOf: string): number[] {
  const curves = buildCurves({ asOf, curves: [curveOf(index, points, asOf)], surfaces: [], fixings: {} });
  const built = attempt(() => curves.projection(index));
  if (built instanceof InputError) return points.map(() => 1);
  const forwards = nodeForwards(built.days, (node) => built.curve.logDiscount(built.days[node]));
  return forwards.map((_, n) =>
    Math.max(0, Math.abs(excess(forwards, n)) - (n === 0 || n === forwards.length - 1 ? END_ALLOWANCE : 0)),
  );
}

/** Trades are done at different hours, and some off the market, so illiquid tenors that spike the forwards are dropped one by one. */
function withoutOutliers(index: IndexName, points: TenorMedian[], date: string): TenorMedian[] {
  const found = spikes(index, points, date);
  const suspects = points.filter(
    ({ count }, n) => count < LIQUID_TRADE_COUNT && Math.max(found[n], found[n + 1] ?? 0) > THIN_SPIKE,
  );
  if (suspects.length === 0 || points.length < MIN_TENORS) return points;
  const [best] = suspects
    .map((suspect) => points.filter((point) => point !== suspect))
    .map((rest) => ({ rest, roughness: Math.hypot(...spikes(index, rest, date)) }))
    .sort((a, b) => a.roughness - b.roughness);
  // A true hump is still there without the tenor.
  return best.roughness < 0.9 * Math.hypot(...found) ? withoutOutliers(index, best.rest, date) : points;
}

/** That day's curve. Throws the reason where the day gives none. */
export function curveOn(swaps: readonly PublicSwap[], index: IndexName, date: string): CurveData {
  if (!isBusinessDay(BUILT_IN_INDICES.get(index).calendar, fromIso(date)))
    throw new InputError(`${date} was a holiday or weekend for ${index}`);
  const done = swaps.filter((swap) => swap.index === index && swap.traded === date);
  const all = [...groupBy(done, ({ tenor }) => tenor)]
    .map(([tenor, trades]) => ({
      tenor,
      years: tenorYears(tenor),
      rate: Number(median(trades.map(({ rate }) => rate)).toFixed(7)),
      count: trades.length,
    }))
    .sort((a, b) => a.years - b.years);
  const points = all.length < MIN_TENORS ? all : withoutOutliers(index, all, date);
  const spanned = SPANS.every(([from, to]) => points.some(({ years }) => years >= from && years <= to));
  if (points.length < MIN_TENORS || !spanned)
    throw new InputError(
      `${date} was too thin for ${index}, with ${counted(done.length, 'usable swap')} at ${counted(all.length, 'tenor')}`,
    );
  if (Math.max(...spikes(index, points, date)) > WILD_SPIKE)
    throw new InputError(`the ${index} swaps of ${date} disagree too much to give a curve`);
  return curveOf(index, points, date);
}

/** Each index's curve on the last day that gives one. `days` must hold at least one. */
export function publicCurves(days: readonly PublicDay[], indices: readonly IndexName[] = PUBLIC_CURVES): PublicCurves {
  const dates = days.map(({ date }) => date).sort((a, b) => b.localeCompare(a));
  if (dates.length === 0) throw new InputError('there is no day of DTCC’s report to read');
  const swaps = activeSwaps(days);
  const result: PublicCurves = { asOf: dates[0], curves: [], missing: [], notes: [] };
  const found: { curve: CurveData; date: string }[] = [];
  for (const index of indices) {
    let why: string | undefined;
    for (const date of dates) {
      const curve = attempt(() => curveOn(swaps, index, date));
      if (curve instanceof InputError) {
        why ??= curve.message;
        continue;
      }
      found.push({ curve, date });
      if (why) result.notes.push(`The ${index} curve is that of ${date}, the last good day: ${why}.`);
      why = undefined;
      break;
    }
    if (why) result.missing.push({ index, why });
  }
  const asOf = dates.find((day) => found.some(({ date }) => date === day)) ?? dates[0];
  const curves = found.map(({ curve, date }) => (date === asOf ? curve : { ...curve, quotedOn: date }));
  return { ...result, asOf, curves };
}
