/** A book's risk limits in one currency, and their utilisation. */
import { InputError } from '../basics/errors';
import type { DecimalMark } from '../basics/numbers';
import { LIMIT_MEASURES } from '../dealing/proposal';
import { readAmount } from '../formats/text/numbers';
import type { Market } from '../market/market';
import { sumWithVega, totalsWithVega, type RiskWithVega } from '../risk/normal-vega';
import type { PositionRisk } from './position-risk';

type LimitMeasure = (typeof LIMIT_MEASURES)[number];

export interface LimitSet {
  limits: Partial<Record<LimitMeasure, number>>;
  /** Absent from those set before 1.2.0, when a vega limit could have been meant per point of Black vol. */
  vegaUnit?: 'normal';
}

export interface LimitUtilisation {
  measure: LimitMeasure;
  limit: number;
  /** Null if none of the book's deals has a price. Vega is per basis point of normal vol. */
  used: number | null;
  breached: boolean;
  /** How many deals `used` leaves out. With any, the book is not known to be within the limit. */
  failures: number;
  /** Set on a vega limit from before 1.2.0 where Black vega, per point of vol, is the larger: it then bounded that. */
  blackVega: number | null;
}

/** A blank is no limit. */
export function readLimit(text: string, decimal: DecimalMark): number | undefined {
  if (text.trim() === '') return undefined;
  const limit = readAmount(text, decimal);
  if (!(limit > 0)) throw new InputError('must be above 0: a limit bounds the risk either way');
  return limit;
}

/** One entry for each limit that is set. With `added`, it is pro forma: as if the book held that risk too. */
export function limitUtilisation(
  { limits, vegaUnit }: LimitSet,
  { net, failures, unpriced }: PositionRisk,
  market: Market,
  added?: RiskWithVega,
): LimitUtilisation[] {
  const totals = totalsWithVega(added ? sumWithVega(net, added) : net, market);
  const used = { ...totals, vega: totals.normalVega };
  const { normal, black } = totals.vega;
  const mayMeanBlackVega = !vegaUnit && Math.abs(black) > Math.abs(normal);
  return LIMIT_MEASURES.flatMap((measure) => {
    const limit = limits[measure];
    if (limit === undefined) return [];
    return {
      measure,
      limit,
      used: unpriced.net && !added ? null : used[measure],
      breached: Math.abs(used[measure]) > limit,
      failures: failures.count,
      blackVega: measure === 'vega' && mayMeanBlackVega ? black : null,
    };
  });
}
