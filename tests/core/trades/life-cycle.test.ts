/** Confirmations, novations, restructures, and stored terms that cannot be read. */
import { expect, test } from 'vitest';
import { InputError } from '../../../core/basics/errors';
import { fromIso } from '../../../core/dates/day';
import { BUILT_IN_INDICES } from '../../../core/indices/built-in';
import { confirmationOf } from '../../../core/trades/confirmation';
import { tradeDates } from '../../../core/trades/dates';
import { describeTrade } from '../../../core/trades/describe';
import { premiumPayments } from '../../../core/trades/premium';
import { parseStoredTrade } from '../../../core/trades/schema';
import { placeholder } from '../../../core/trades/unreadable';
import { isNovatedInFull, remainingShare } from '../../../core/trades/unwinds';
import { AS_OF, CAP } from '../../support/pricing';

const stored = (terms) => parseStoredTrade({ ...CAP, ...terms });
const unwind = (share, novatedTo = undefined) => ({ date: AS_OF, share, fee: 0, novatedTo });
const RESTRUCTURE = { date: AS_OF, effective: '2026-09-21', premium: 7, premiumDate: '2026-09-21' };

test('a confirmation is still to send until it says otherwise', () =>
  expect([{}, { confirmation: 'agreed' }].map(stored).map(confirmationOf)).toEqual(['to-send', 'agreed']));

test('a UTI is at most 52 capitals, digits and separators, and starts with no separator', () => {
  for (const uti of ['A', 'A1.:_-', '7'.repeat(52)]) expect(stored({ uti }).uti).toBe(uti);
  for (const uti of ['-A', 'Aa', 'A A', '7'.repeat(53)])
    expect(() => stored({ uti })).toThrow(/uti: must be at most 52/);
});

test('a novated deal has the payments after its date', () => {
  const trade = stored({ novatedFrom: { deal: 'D-1', date: AS_OF } });
  expect([-1, 0, 1].map((days) => remainingShare(trade, fromIso(AS_OF) + days))).toEqual([0, 0, 1]);
});

test('a deal is novated in full if the last of it went to another deal', () => {
  const histories = [[unwind(0.5), unwind(1, 'D-2')], [unwind(0.5, 'D-2'), unwind(1)], [unwind(0.5, 'D-2')], undefined];
  expect(histories.map((unwinds) => isNovatedInFull(stored({ unwinds })))).toEqual([true, false, false, false]);
  for (const name of ['D 2', 'D;2', '']) expect(() => stored({ unwinds: [unwind(1, name)] })).toThrow(/novatedTo/);
});

test('a restructure’s premium is paid in full, whatever is unwound', () => {
  const terms = {
    premium: 100,
    premiumDate: '2026-03-19',
    unwinds: [unwind(0.5)],
    restructures: [RESTRUCTURE, RESTRUCTURE],
  };
  const later = { date: fromIso('2026-09-21'), amount: 7 };
  expect(premiumPayments(stored(terms))).toEqual([{ date: fromIso('2026-03-19'), amount: 50 }, later, later]);
});

test('stored terms need their product’s fields, but not the checks that later versions added', () => {
  expect(() => stored({ capStrike: undefined })).toThrow(/capStrike: is needed/);
  expect(() => stored({ end: undefined })).toThrow(/end: is needed, as a date or a tenor/);
  expect(stored({ lookback: 2 }).lookback).toBe(2);
});

test('terms that cannot be read are listed, and cannot be dated', () => {
  const error = new InputError('written by a later version');
  const terms = { ...placeholder({ index: 'USD-SOFR', end: '5Y' }, { error, text: '{}' }) };
  expect(describeTrade(terms, BUILT_IN_INDICES)).toBe('USD deal whose terms cannot be read');
  expect(() => tradeDates(terms, { asOf: 0, indices: BUILT_IN_INDICES })).toThrow(error);
});
