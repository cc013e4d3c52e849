/** The day's housekeeping that is still to be done, apart from what only pricing or risk can find. */
import { marketFreshness } from '../dealing/stale-market';
import { ageOf } from '../market/age';
import type { Market } from '../market/market';
import { missingFixings, type RequiredFixing } from '../pricing/missing-fixings';
import { confirmationOf } from '../trades/confirmation';
import { unmarkedDays } from './pnl-calendar';
import { maturityOf, outstandingPositions, type Positions } from './positions';

export interface ToDos {
  /** `first` is the latest that a price waits on, or else the latest. */
  fixings: { count: number; first: RequiredFixing } | null;
  /** The market's date, if there has been a business day since. */
  staleMarket: string | null;
  /** In a current market, the curves and vols of the deals' currencies that are not. */
  staleQuotes: { index: string; kind: 'curve' | 'surface'; quotedOn: string }[];
  /** Live deals whose confirmation is not agreed. */
  unconfirmed: { toSend: number; sent: number };
  /** The business days since the last mark, up to and with the market's date. */
  unmarked: string[];
}

/** `deals` are those that are not cancelled, and `markDates` are the latest first. */
export function toDosOf(deals: Positions, market: Market, today: string, markDates: readonly string[]): ToDos {
  const { data, indices } = market;
  const held = outstandingPositions(deals, market.asOf);
  const currencies = [...new Set(held.versions.map(({ terms }) => indices.currencyOf(terms.index)))];
  const fixings = missingFixings(deals.resolved, market);
  const isStale = marketFreshness(market, today).stale;
  const staleQuotes = [...data.curves, ...data.surfaces]
    .filter(({ index, illustrative }) => !isStale && !illustrative && currencies.includes(indices.currencyOf(index)))
    .flatMap((part): ToDos['staleQuotes'] => {
      const { stale, quotedOn } = ageOf(part, data, today);
      return stale ? [{ index: part.index, kind: 'tenors' in part ? 'surface' : 'curve', quotedOn }] : [];
    });
  const statuses = held.versions
    .filter((_, n) => !maturityOf(held, n, market.asOf).unwound)
    .map(({ terms }) => confirmationOf(terms));
  const lastMark = markDates.find((date) => date <= data.asOf);
  const skipped = lastMark ? unmarkedDays([{ from: lastMark, to: data.asOf }], currencies, indices) : [];
  return {
    fixings:
      fixings.length > 0 ? { count: fixings.length, first: fixings.find(({ unpaid }) => unpaid) ?? fixings[0] } : null,
    staleMarket: isStale ? data.asOf : null,
    staleQuotes,
    unconfirmed: {
      toSend: statuses.filter((status) => status === 'to-send').length,
      sent: statuses.filter((status) => status === 'sent').length,
    },
    unmarked: lastMark === data.asOf ? [] : [...skipped, data.asOf],
  };
}
