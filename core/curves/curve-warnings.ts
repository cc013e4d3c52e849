/** What a curve's users should know of it: excluded quotes, spikes in the forwards, and long gaps. */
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
  /** The largest first. */
  forwardSpikes: CurveWarning[];
  gaps: Gap[];
}

/** A forward is a spike if it is this far above both its neighbours, or below both. */
const SPIKE = 0.005;
/** The first and last have one neighbour, from which a steep curve takes them further. */
const SPIKE_AT_AN_END = 0.015;

function forwardSpikes({ index, data, curve, days }: BuiltCurve): CurveWarning[] {
  const forwards = nodeForwards(days, (node) => curve.logDiscount(days[node]));
  // A spline passes a spike on to the segments beside it.
  const spill = data.interpolation === 'smooth' ? 1 : 0;
  const last = forwards.length - 1;
  return forwards
    .map((forward, n) => ({ forward, n, spike: excess(forwards, n), atEnd: n === 0 || n === last }))
    .filter(({ spike, atEnd }) => Math.abs(spike) > (atEnd ? SPIKE_AT_AN_END : SPIKE))
    .sort((a, b) => Math.abs(b.spike) - Math.abs(a.spike))
    .map(({ forward, n, spike, atEnd }) => ({
      from: days[Math.max(0, n - spill)],
      to: n + spill >= last ? Infinity : days[n + 1 + spill],
      text:
        `The ${index} forward from ${toIso(days[n])} to ${toIso(days[n + 1])} is ${percent(Number(forward.toFixed(4)))}, ` +
        `${basisPoints(Number(Math.abs(spike).toFixed(4)))} ${spike > 0 ? 'above' : 'below'} its ` +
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

const cache = new WeakMap<BuiltCurve, CurveWarnings>();

export function curveWarnings(built: BuiltCurve): CurveWarnings {
  let found = cache.get(built);
  if (!found) {
    found = { excluded: excluded(built), forwardSpikes: forwardSpikes(built), gaps: longGaps(built.days) };
    cache.set(built, found);
  }
  return found;
}
