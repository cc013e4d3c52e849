/** A trade that is not yet booked: its risk, the swap that hedges it, and what it would add to a book. */
import { InputError } from '../basics/errors';
import { hedgeImpact, type Position } from '../hedging/proposal';
import { deltaSwap } from '../hedging/swaps';
import { presentValues, resolveTrades } from '../instruments/book';
import { oppositeSide } from '../lending/loan-hedge';
import type { Market } from '../market/market';
import type { CurrencyRisk } from '../risk/converted-totals';
import { totalsWithVega, withNormalVega, type RiskWithVega } from '../risk/normal-vega';
import { fullRisk } from '../risk/summary';
import { peakNotional, type Trade } from '../trades/schema';
import type { Progress } from './positions';

function positionOf(trade: Trade, market: Market, progress: Progress): Position {
  const resolved = resolveTrades([trade], market);
  const { values, ...sensitivities } = fullRisk(resolved, market);
  if (values[0] instanceof InputError) throw values[0];
  const risk = withNormalVega(sensitivities, resolved, market);
  const currency = market.indices.currencyOf(trade.index);
  return { resolved, market, currency, risk, gross: risk, only: 0, progress };
}

export interface TradeHedge {
  currency: string;
  /** The delta hedge; null if it needs none. */
  swap: (NonNullable<ReturnType<typeof deltaSwap>> & { notional: number }) | null;
  alone: ReturnType<typeof totalsWithVega>;
  hedged: ReturnType<typeof totalsWithVega>;
  /** What the book's risk gains: with the trade, and with its swap too. */
  added: Record<'withDeal' | 'withSwap', CurrencyRisk[]>;
  /** The same, as the trades that are added in turn. */
  additions: Trade[][];
}

/** `replaces` is the deal that the trade amends, which leaves the book if it has a price. It may be in another currency. */
export function hedgeTrade(trade: Trade, replaces: Trade | undefined, market: Market, progress: Progress): TradeHedge {
  const position = positionOf(trade, market, progress);
  const { currency, risk } = position;
  const counts = (terms: Trade): boolean =>
    typeof presentValues(resolveTrades([terms], market), market)[0] === 'number';
  const offset = replaces && counts(replaces) ? oppositeSide(replaces) : undefined;
  const removed = offset ? [positionOf(offset, market, progress)] : [];
  const netOfReplaced = (added: RiskWithVega): CurrencyRisk[] => [{ currency, risk: added }, ...removed];
  const swap = deltaSwap(position);
  const hedged = swap ? hedgeImpact(position, [swap]).left : risk;
  return {
    currency,
    swap: swap ? { ...swap, notional: peakNotional(swap.trade) } : null,
    alone: totalsWithVega(risk, market),
    hedged: totalsWithVega(hedged, market),
    added: { withDeal: netOfReplaced(risk), withSwap: netOfReplaced(hedged) },
    additions: [offset ? [trade, offset] : [trade], swap ? [swap.trade] : []],
  };
}
