/** The deals that made or lost the most. */
import type { Indices } from '../indices/indices';
import { describeHeld } from '../trades/describe';
import type { DealVersion } from './deal-version';
import type { CurrencyPnl } from './period-pnl';

const MAX_MOVERS = 20;

export interface Movers {
  largest: { id: string; summary: string; counterparty: string; pnl: number }[];
  /** How many deals cannot be ranked, for want of an exchange rate. */
  unranked: number;
}

/** By the size of each deal's converted P&L. Less than half a unit is no move. */
export function largestMovers(
  pnlByDeal: ReadonlyMap<string, CurrencyPnl>,
  deals: readonly DealVersion[],
  indices: Indices,
): Movers {
  const ranked = deals
    .map((deal) => ({ deal, pnl: pnlByDeal.get(deal.id)?.converted?.total ?? 0 }))
    .filter(({ pnl }) => Math.abs(pnl) >= 0.5)
    .sort((a, b) => Math.abs(b.pnl) - Math.abs(a.pnl));
  return {
    largest: ranked
      .slice(0, MAX_MOVERS)
      .map(({ deal: { id, terms }, pnl }) => ({
        id,
        summary: describeHeld(terms, indices),
        counterparty: terms.counterparty ?? '',
        pnl,
      })),
    unranked: [...pnlByDeal.values()].filter(({ converted }) => converted === null).length,
  };
}
