/** The desk's public trade reports, searched for trades like the ticket's deal. */
import type { Market } from '../../../core/api/market';
import { DTCC, valuedOptions, type ValuedOption } from '../../../core/api/public-data';
import { comparableTrades, type SolvedTicket } from '../../../core/api/ticket';
import { cached, type Desk } from '../shared/desk';
import { publicDays } from '../shared/public-days';

export interface RecentTrades {
  /** The days of reports that the desk holds. */
  days: number;
  /** Only USD trades are kept. */
  covered: boolean;
  total: number;
  trades: ValuedOption[];
  notice: string;
}

export function recentTrades(desk: Desk, ticket: SolvedTicket, market: Market): RecentTrades {
  const days = publicDays(desk);
  const cacheKey = days.map(({ date, rows }) => `${date} ${rows}`).join();
  const covered = market.indices.currencyOf(ticket.trade.index) === 'USD';
  const options = covered ? cached(desk, 'public-options', [], () => valuedOptions(days), cacheKey) : [];
  return {
    days: days.length,
    covered,
    total: options.length,
    trades: comparableTrades(
      options,
      days.map(({ date }) => date),
      ticket,
      market,
    ),
    notice: DTCC.notice,
  };
}
