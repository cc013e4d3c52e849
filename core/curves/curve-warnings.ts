/** What a curve's users should know of it: the quotes that it does not meet, forwards that look wrong, and long gaps. */
import { basisPoints, percent } from '../basics/text';
import { toIso, type Day } from '../dates/day';
import type { BuiltCurve } from './bootstrap';
import { excess, nodeForwards } from './conflicts';
import { longGaps, type Gap } from './gaps';

/** It concerns whatever reads the curve between these two days. */
export interface CurveWarning {
  from: Day;
  to: Day;
  text: string;
}

export interface CurveWarnings {
  excluded: CurveWarning[];
  /** The furthest first. */
  forwardSpikes: CurveWarning[];
  gaps: Gap[];
}

/** A forward strays if it is this far above both its neighbours, or below both. */
const STRAY = 0.005;
/** The first and last have one neighbour, from which a steep curve takes them further. */
const STRAY_AT_AN_END = 0.015;

function forwardSpikes({ index, data, curve, days }: BuiltCurve): CurveWarning[] {
  const forwards = nodeForwards(days, (node) => curve.logDiscount(days[node]));
  // A spline passes a spike on to the segments beside it.
  const spill = data.interpolation === 'smooth' ? 1 : 0;
  const last = forwards.length - 1;
  return forwards
    .map((forward, n) => ({ forward, n, by: excess(forwards, n), atEnd: n === 0 || n === last }))
    .filter(({ by, atEnd }) => Math.abs(by) > (atEnd ? STRAY_AT_AN_END : STRAY))
    .sort((a, b) => Math.abs(b.by) - Math.abs(a.by))
    .map(({ forward, n, by, atEnd }) => ({
      from: days[Math.max(0, n - spill)],
      to: n + spill >= last ? Infinity : days[n + 1 + spill],
      text:
        `The ${index} forward from ${toIso(days[n])} to ${toIso(days[n + 1])} is ${percent(Number(forward.toFixed(4)))}, ` +
        `${basisPoints(Number(Math.abs(by).toFixed(4)))} ${by > 0 ? 'above' : 'below'} its ` +
        `${atEnd ? 'neighbour' : 'neighbours'}: check the quotes that end there.`,
    }));
}

const excluded = (built: BuiltCurve): CurveWarning[] =>
  built.excluded.map(({ label, winner, from, miss }) => ({
    from,
    to: Infinity,
    text:
      `The ${built.index} curve sets aside its ${label}, which ends too near its ${winner} to meet both. ` +
      `The curve’s rate for it is ${basisPoints(Number(Math.abs(miss).toFixed(6)))} ${miss < 0 ? 'below' : 'above'} the quote.`,
  }));

const known = new WeakMap<BuiltCurve, CurveWarnings>();

export function curveWarnings(built: BuiltCurve): CurveWarnings {
  let found = known.get(built);
  if (!found) {
    found = { excluded: excluded(built), forwardSpikes: forwardSpikes(built), gaps: longGaps(built.days) };
    known.set(built, found);
  }
  return found;
}
