/** The premium of a deal or a package, for its client. Only net amounts are given. */
import { decimalsOf } from '../../../core/api/basics';
import { toIso } from '../../../core/api/dates';
import { asDealt, netPremium } from '../../../core/api/dealing';
import { peakNotional, premiumPayments, type Trade } from '../../../core/api/trades';
import { money, rate } from './pdf';
import { partiesOf, partyNames, type Issuer } from './terms-rows';

export const formatCash = (amount: number, currency: string): string =>
  `${currency} ${money(Math.abs(amount), decimalsOf(currency))}`;

/** Who pays an amount that is signed as the first leg's buyer pays it. */
export function payerOf(amount: number, [first]: Trade[], issuer: Issuer): string {
  const { buyer, seller } = partiesOf(first, issuer);
  return amount < 0 ? seller : buyer;
}

export function formatDateRange(dates: string[]): string {
  const sorted = dates.toSorted();
  return [...new Set([sorted.at(0), sorted.at(-1)])].join(' to ');
}

/** As dealt, so that it is a share of the notional as dealt. */
export function premiumRow(held: Trade[], currency: string, issuer: Issuer, caveat?: string): string[] {
  const legs = held.map(asDealt);
  const isPackage = legs.length > 1;
  const row = (text: string): string[] => [isPackage ? 'Net premium' : 'Premium', caveat ? `${text}. ${caveat}` : text];
  const payments = legs.flatMap(premiumPayments);
  const total = netPremium(legs, currency);
  const left = netPremium(held, currency);
  const party = (side: 'buy' | 'sell'): string => `the ${partyNames(legs[0])[side].toLowerCase()}`;
  const toBuyer = left < 0 ? `, to ${party('buy')}` : '';
  const nowPaid = isPackage && left !== 0 ? `, paid by ${payerOf(left, legs, issuer)}` : toBuyer;
  const since = left === total ? '' : `; after later events, ${formatCash(left, currency)} in all${nowPaid}`;
  if (payments.length === 0) return row(`${held[0].novatedFrom ? 'None after the novation' : 'Not stated'}${since}`);
  if (isPackage ? total === 0 : payments.every(({ amount }) => amount === 0)) return row(`None${since}`);
  const span = formatDateRange(payments.flatMap(({ date }) => (date === undefined ? [] : [toIso(date)])));
  const onDate = span && ` on ${span}`;
  const when = !isPackage && payments.length > 1 ? ` in ${payments.length} payments, ${span}` : onDate;
  const share = `${rate(Math.abs(total) / peakNotional(legs[0]), 4)}${isPackage ? ' of leg 1’s notional' : ''}`;
  // A restructure may have changed the notional that the premium was for.
  const ofNotional = held.some(({ restructures }) => restructures) ? '' : ` (${share})`;
  const side = party(total < 0 ? 'sell' : 'buy');
  const payer = isPackage ? payerOf(total, legs, issuer) : side;
  return row(`${formatCash(total, currency)}${ofNotional}, paid by ${payer}${when}${since}`);
}
