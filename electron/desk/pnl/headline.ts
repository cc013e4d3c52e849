/** The P&L that other screens show, in the reporting currency. Call these on the `book` lane, which keeps the deals resolved. */
import {
  pnlByDeal,
  summarisePeriod,
  type CalendarPeriod,
  type CurrencyPnl,
  type PeriodSummary,
} from '../../../core/api/pnl';
import type { Desk } from '../shared/desk';
import { indicesIn } from '../shared/working-market';
import { periodPnl } from './periods';

/** The whole desk's day, month or year up to the market in use. Null if no close is stored by then. */
export function deskPnl(desk: Desk, kind: CalendarPeriod): PeriodSummary | null {
  const pnl = periodPnl(desk, { from: kind, to: null });
  return pnl && summarisePeriod(pnl, kind, indicesIn(desk));
}

export interface DealsDayPnl extends PeriodSummary {
  /** By id. A deal that is absent made nothing, unless it is among the `unpriced`. */
  deals: Map<string, CurrencyPnl>;
  unpriced: ReadonlyMap<string, { error: string }>;
}

/** Each deal's P&L on the day of a stored market, or with null of the market in use. Null if no close is stored by then. */
export function dayPnlByDeal(desk: Desk, marketId: number | null = null): DealsDayPnl | null {
  const pnl = periodPnl(desk, { from: 'day', to: marketId }, { byDeal: true });
  return pnl && { ...summarisePeriod(pnl, 'day', indicesIn(desk)), deals: pnlByDeal(pnl), unpriced: pnl.unpriced };
}
