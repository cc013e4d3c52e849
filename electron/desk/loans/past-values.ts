/** The stored markets and marks that a hedge's accounts rest on. */
import { attempt, InputError } from '../../../core/basics/errors';
import { preceding } from '../../../core/dates/calendar';
import { toIso, type Day } from '../../../core/dates/day';
import { valueHedge, type CreditTerms, type HedgeValuation } from '../../../core/lending/accounts';
import type { Market } from '../../../core/market/market';
import type { Trade } from '../../../core/trades/schema';
import type { Desk } from '../shared/desk';
import { oppositeSide, type LoanHedge } from '../shared/loan-hedges';
import { closingMarket, markOn, versionsAtClose } from '../shared/version-filters';
import { marketOf, workingMarket } from '../shared/working-market';

export interface Sourced {
  market: Market;
  source: 'Quote' | 'Mark' | 'Snapshot' | 'Live';
}

/** The market that it was dealt on, or that day's snapshot nearest before the booking, or the first after. Later ones change nothing. */
export function tradeDateMarket(desk: Desk, { id, terms: { tradeDate } }: LoanHedge): Sourced {
  if (!tradeDate) throw new InputError(`${id} has no trade date`);
  const quote = desk.store.quotes.list().find(({ dealId }) => dealId === id);
  const quoted = quote && marketOf(desk, quote.marketId);
  if (quoted?.data.asOf === tradeDate) return { market: quoted, source: 'Quote' };
  const [booked] = desk.store.deals.versionsOf(id);
  const snapshots = desk.store.markets.snapshots().filter(({ asOf }) => asOf === tradeDate);
  const snapshot = snapshots.find(({ savedAt }) => savedAt <= booked.at) ?? snapshots.at(-1);
  if (snapshot) return { market: marketOf(desk, snapshot.marketId), source: 'Snapshot' };
  const market = workingMarket(desk);
  if (market.data.asOf === tradeDate) return { market, source: 'Live' };
  throw new InputError(`no market is stored for the trade date, ${tradeDate}`);
}

/** The market of a period's last day, or of the business day before if that is a holiday. An older one will not do. */
function closeOf(desk: Desk, { terms }: LoanHedge, end: Day): Sourced {
  const working = workingMarket(desk);
  const lastOpen = preceding(working.indices.get(terms.index).calendar, end);
  const market = attempt(() => closingMarket(desk, toIso(end)));
  if (market instanceof InputError || market.asOf < lastOpen) throw new InputError('no mark or snapshot is stored');
  if (markOn(desk, market.data.asOf)) return { market, source: 'Mark' };
  return { market, source: market.asOf === working.asOf ? 'Live' : 'Snapshot' };
}

export function withUnwindsBy({ unwinds = [], ...terms }: Trade, asOf: string): Trade {
  const done = unwinds.filter(({ date }) => date <= asOf);
  return done.length > 0 ? { ...terms, unwinds: done } : terms;
}

/** The deal as that day held it. A marked value stands as it was stored. */
export function valueAtClose(desk: Desk, hedge: LoanHedge, end: Day, credit?: CreditTerms): HedgeValuation & Sourced {
  const { market, source } = closeOf(desk, hedge, end);
  const { asOf } = market.data;
  const versions = desk.store.deals.versionsOf(hedge.id);
  const { terms } = versions.findLast(versionsAtClose(desk, asOf)) ?? versions[0];
  const held = withUnwindsBy(terms, asOf);
  const valued = valueHedge(hedge.reversed ? oppositeSide(held) : held, market, credit);
  const marked = desk.store.marks.ofDeal(hedge.id).find((mark) => mark.asOf === asOf)?.value;
  if (typeof marked !== 'number' || held.unwinds?.length !== terms.unwinds?.length)
    return { ...valued, market, source: source === 'Mark' ? 'Snapshot' : source };
  return { ...valued, value: hedge.reversed ? -marked : marked, market, source };
}
