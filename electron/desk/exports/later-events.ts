/** What has happened to a deal or a package since it was dealt, as the rows of its confirmation. */
import { roundToCurrency } from '../../../core/basics/currency';
import type { Indices } from '../../../core/indices/indices';
import { groupBy, sum } from '../../../core/math/arrays';
import { describeTrade } from '../../../core/trades/describe';
import { sideSign, type Trade } from '../../../core/trades/schema';
import { unreadableOf } from '../../../core/trades/unreadable';
import { formatCash, payerOf } from './premium-rows';
import type { Issuer } from './terms-rows';

interface LaterEvent {
  date: string;
  /** The version that added it, which orders the events of one day. */
  version: number;
  text: string;
  paidByBuyer: number;
  paidOn: string;
}

const shareInWords = (share: number): string => (share === 1 ? 'all' : `${Number((100 * share).toFixed(6))}%`);

/** `history` is the terms of each version, the current one last. An imported deal has none from before its events. */
function eventsOf(history: Trade[], indices: Indices): LaterEvent[] {
  const { novatedFrom, restructures = [], unwinds = [] } = history[history.length - 1];
  const addedIn = (field: 'restructures' | 'unwinds', n: number): number =>
    history.findLastIndex((terms) => (terms[field]?.length ?? 0) <= n);
  const received = (novatedFrom ? [novatedFrom] : []).map(({ deal, date }) => ({
    date,
    version: -1,
    text: `Novation from the deal ${deal}. This deal has the payments due after this date.`,
    paidByBuyer: 0,
    paidOn: date,
  }));
  const restructured = restructures.map(({ date, effective, premium, premiumDate }, n) => {
    const before = history.findLast((terms) => !unreadableOf(terms) && (terms.restructures?.length ?? 0) === n);
    return {
      date,
      version: addedIn('restructures', n),
      text: `Restructure of the periods from ${effective}.${before ? ` Before it: ${describeTrade(before, indices)}.` : ''}`,
      paidByBuyer: premium,
      paidOn: premiumDate,
    };
  });
  const reduced = unwinds.map(({ date, share, fee, novatedTo }, n) => ({
    date,
    version: addedIn('unwinds', n),
    text: `${novatedTo ? `Novation to the deal ${novatedTo}` : 'Unwind'} of ${shareInWords(share)} of the remaining notional, and of any original premium due after this date.`,
    paidByBuyer: -fee,
    paidOn: date,
  }));
  return [...received, ...restructured, ...reduced].sort((a, b) => a.version - b.version);
}

/** A row for each date and payment date, with one net payment: a leg's share of a net fee is the desk's own. */
export function eventRows(histories: Trade[][], issuer: Issuer, indices: Indices): string[][] {
  const legs = histories.map((history) => history[history.length - 1]);
  const currency = indices.currencyOf(legs[0].index);
  const events = legs.flatMap((leg, n) =>
    eventsOf(histories[n], indices).map((event) => ({
      ...event,
      text: legs.length > 1 ? `Leg ${n + 1}: ${event.text}` : event.text,
      amount: sideSign(legs[0]) * sideSign(leg) * event.paidByBuyer,
    })),
  );
  const inOrder = events.toSorted((a, b) => a.date.localeCompare(b.date));
  return [...groupBy(inOrder, ({ date, paidOn }) => `${date} ${paidOn}`).values()].map((some) => {
    const [{ date, paidOn }] = some;
    const net = roundToCurrency(sum(some.map(({ amount }) => amount)), currency);
    const payment = `${formatCash(net, currency)}, paid by ${payerOf(net, legs, issuer)} on ${paidOn}`;
    return [date, some.map(({ text }) => text).join('\n'), net === 0 ? 'None' : payment];
  });
}
