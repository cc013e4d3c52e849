/** Long gaps between a curve's nodes, inside which forwards come from interpolation alone. */
import { toIso, type Day } from '../dates/day';
import { range } from '../math/arrays';

export interface Gap {
  from: Day;
  to: Day;
}

/** Markets quote more sparsely further out, so a gap is long if it exceeds both this and the term at which it starts. */
const SHORTEST_GAP_DAYS = 274;
/** Allows for spot and payment lags, so that 1Y to 2Y and 5Y to 10Y are not long. */
const SLACK_DAYS = 31;

/** `days` are the nodes, of which the first is the market's date. */
export const longGaps = (days: Int32Array): Gap[] =>
  range(days.length - 1)
    .map((n) => ({ from: days[n], to: days[n + 1] }))
    .filter(({ from, to }) => to - from > Math.max(SHORTEST_GAP_DAYS, from - days[0]) + SLACK_DAYS);

/** A date this near a node is as good as on it. */
const NODE_TOLERANCE_DAYS = 10;

export const isInside = ({ from, to }: Gap, day: Day): boolean =>
  day > from + NODE_TOLERANCE_DAYS && day < to - NODE_TOLERANCE_DAYS;

/** Completes "The curve has no quote …". */
export const formatGap = ({ from, to }: Gap, asOf: Day): string =>
  from === asOf ? `before ${toIso(to)}` : `between ${toIso(from)} and ${toIso(to)}`;
