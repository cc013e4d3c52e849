/** The checks on a restructure that a change adds. */
import { InputError } from '../basics/errors';
import { fromIso, toIso } from '../dates/day';
import type { Period } from '../indices/period';
import { resolveTrade } from '../instruments/book';
import { periodsOf } from '../instruments/caplet-strip';
import { STRIKE_FIELDS } from '../products/terms';
import { peakNotional, sideSign, type Trade } from '../trades/schema';
import { remainingShare } from '../trades/unwinds';
import { changedEconomics } from './changed-terms';
import { marketMid, midWarnings } from './mid';
import { toBookingWarnings, type DealChange, type DealCheck, type DeskState } from './proposal';
import { daysAheadWarnings } from './unwind';

function firstPeriodFrom(terms: Trade, effective: string, { market }: DeskState): Period | undefined {
  return periodsOf(resolveTrade(terms, market)).find(({ start }) => start >= fromIso(effective));
}

/** Throws if the first period on the new terms is paid, or will be by the day of the restructure. */
function fixingWarnings(first: Period | undefined, date: string, { market }: DeskState): string[] {
  if (!first) return [];
  const day = Math.max(market.asOf, fromIso(date));
  if (first.pay <= day)
    throw new InputError(
      `The period from ${toIso(first.start)} is paid on ${toIso(first.pay)}, so it cannot change. Choose a later effective date`,
      'effective',
    );
  if (first.rate.firstFixing > day) return [];
  const how = first.rate.fixingDate > day ? 'has begun to fix' : 'has already fixed';
  return [`The new terms apply to the period from ${toIso(first.start)}, whose rate ${how}.`];
}

function premiumWarnings(from: Trade, to: Trade, premium: number, { market, decimal }: DeskState): string[] {
  const [was, now] = [from, to].map((terms) => marketMid(terms, market));
  const unchecked = ({ message }: InputError): string[] => [
    `The net premium cannot be checked against mid: ${message}.`,
  ];
  if (was instanceof InputError) return unchecked(was);
  if (now instanceof InputError) return unchecked(now);
  const toUs = -sideSign(to);
  const dealt = {
    subject: 'The net premium to us',
    currency: market.indices.currencyOf(to.index),
    dealt: toUs * premium,
    mid: toUs * (now - was),
    notional: peakNotional(to) * remainingShare(to),
  };
  return midWarnings(dealt, decimal);
}

const RESTRUCTURED_FIELDS: readonly (keyof Trade)[] = [...STRIKE_FIELDS, 'notional', 'end', 'dates'];

/** A correction is typed over the terms as restructured, and can wipe out what the net premium was paid for. */
function overwriteWarnings(change: DealChange): string[] {
  const last = change.after.terms.restructures?.at(-1);
  if (
    !last ||
    change.event !== 'amended' ||
    !changedEconomics(change).some((field) => RESTRUCTURED_FIELDS.includes(field))
  )
    return [];
  return [
    `The deal was restructured from ${last.effective} on. This overwrites the terms on both sides of that date, and the net premium stays. To correct the restructure, undo it.`,
  ];
}

export const checkRestructures: DealCheck = (changes, desk) =>
  changes.flatMap((change) => {
    const { before, after, event } = change;
    const added = after.terms.restructures?.at(before?.terms.restructures?.length ?? 0);
    if (!before || !added || event === 'undone')
      return toBookingWarnings('restructure', overwriteWarnings(change), change);
    if (changedEconomics(change).every((field) => field === 'restructures'))
      throw new InputError('Change a strike, the notional or the end');
    const { date, effective, premium } = added;
    const [was, now] = [before, after].map(({ terms }) => firstPeriodFrom(terms, effective, desk));
    const fixed = [was, now].flatMap((first) => fixingWarnings(first, date, desk)).slice(0, 1);
    return [
      ...toBookingWarnings('premium', premiumWarnings(before.terms, after.terms, premium, desk), change),
      ...toBookingWarnings('date', [...fixed, ...daysAheadWarnings(date, desk)], change),
    ];
  });
