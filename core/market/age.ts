import type { CurveData } from '../curves/schema';
import { businessDaysBefore } from '../dates/calendar';
import { fromIso } from '../dates/day';
import type { SurfaceData } from '../vols/schema';
import { indicesOf, type MarketData } from './schema';

export interface QuoteAge {
  /** The date of the curve's or surface's oldest quotes. */
  quotedOn: string;
  /** Calendar days from then to today. */
  days: number;
  /** Its market has been open since. */
  stale: boolean;
}

export function ageOf(item: CurveData | SurfaceData, market: MarketData, today: string): QuoteAge {
  const { asOf } = market;
  const quotedOn = item.quotedOn ?? asOf;
  return {
    quotedOn,
    days: fromIso(today) - fromIso(quotedOn),
    stale: fromIso(quotedOn) < businessDaysBefore(indicesOf(market).get(item.index).calendar, fromIso(today), 0),
  };
}
