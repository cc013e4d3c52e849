/** Stored deals keep the dates that earlier versions gave them. The dates here are worked by hand. */
import { describe, expect, test } from 'vitest';
import { fromIso, toIso } from '../../../core/dates/day';
import { BUILT_IN_INDICES } from '../../../core/indices/built-in';
import {
  tradeDates,
  unadjustedEnd,
  usesLegacyRoll,
  withLegacyDates,
  withLegacyDatesIfNeeded,
} from '../../../core/trades/dates';
import { haveSameDates, onLegacyCalendar } from '../../../core/trades/legacy-calendar';
import { AS_OF, CAP } from '../../support/pricing';

const TODAY = { asOf: fromIso(AS_OF), indices: BUILT_IN_INDICES };
const datesOf = (trade) => tradeDates(trade, TODAY).dates.map(toIso);

describe('version 1.0.0’s roll', () => {
  const MONTHLY = { ...CAP, start: '2025-02-14', end: '2M', frequency: '1M', rollDay: 1, adjust: 'none' };
  const LEGACY = ['2025-02-14', '2025-03-01', '2025-04-14'];
  const TWO = { ...MONTHLY, notional: [2, 1] };
  const SWAP = { product: 'swap', capStrike: undefined, fixedRate: 0.03 };
  const legacy = (trade) => withLegacyDates(trade, BUILT_IN_INDICES);
  const stored = (trade) => withLegacyDatesIfNeeded(trade, BUILT_IN_INDICES);

  test('skipped the anchor’s month, and is used where only it fits the lists', () => {
    expect(datesOf(TWO)).toEqual(LEGACY);
    const trades = [TWO, MONTHLY, { ...MONTHLY, notional: [3, 2, 1] }, { ...MONTHLY, notional: [1] }];
    expect(trades.map((trade) => usesLegacyRoll(trade, TODAY))).toEqual([true, false, false, false]);
    expect(() => datesOf(trades[3])).toThrow(/has 1 value, but 3/);
    expect(() => datesOf({ ...TWO, start: '2025-02-25', end: '2025-04-24', rollDay: 'imm' })).toThrow(/but 3/);
  });

  test('is written out in place of the terms that rolled it', () => {
    const written = {
      ...CAP,
      start: '2025-02-14',
      end: '2025-04-14',
      dates: LEGACY,
      adjust: 'none',
      includeFirst: true,
    };
    expect(legacy({ ...MONTHLY, stub: 'short-first' })).toEqual(written);
    expect(legacy({ ...MONTHLY, ...SWAP })).toEqual({ ...written, ...SWAP, frequency: '1M' });
    expect(legacy({ ...MONTHLY, start: undefined, tradeDate: '2025-02-12' })).toMatchObject({
      dates: LEGACY,
      includeFirst: false,
    });
  });

  test('rolled back from a maturity that was already adjusted', () => {
    // 14 March 2026 is a Saturday.
    expect(legacy({ ...CAP, start: '2025-03-14', end: '2026-03-16' })).toMatchObject({
      dates: ['2025-03-14', '2025-03-16', '2025-09-16', '2026-03-16'],
      adjust: 'modified-following',
    });
    const weekly = { ...CAP, start: '2025-04-05', end: '1M', frequency: '1W', unadjusted: 'start' };
    expect(datesOf(weekly).slice(0, 2)).toEqual(['2025-04-05', '2025-04-14']);
    expect(legacy(weekly).dates.slice(0, 2)).toEqual(['2025-04-05', '2025-04-07']);
    expect(legacy({ ...weekly, unadjusted: undefined })).toBeUndefined();
  });

  test('moved a date although it gave as many', () => {
    const { dates } = legacy({ ...CAP, start: '2025-03-14', end: '2026-03-16', stub: 'long-first' });
    expect(dates).toEqual(['2025-03-14', '2025-09-16', '2026-03-16']);
  });

  test('is not written out where it changes nothing, or cannot have been used', () => {
    const others = [
      { rollDay: 14 },
      { rollDay: undefined },
      { rollDay: 'imm', end: '2025-04-24' },
      { start: undefined },
    ];
    for (const terms of [...others, { rollDay: undefined, end: undefined, dates: LEGACY }])
      expect(legacy({ ...MONTHLY, ...terms })).toBeUndefined();
  });

  test('is stored where the lists select it, unless another term needs the roll', () => {
    for (const terms of [{}, SWAP, { stub: 'long-first', notional: [1] }])
      expect(stored({ ...TWO, ...terms }).dates).toBeDefined();
    for (const terms of [
      { notional: 1 },
      { paymentFrequency: '1M' },
      { stubRate: 'index' },
      { ...SWAP, stub: 'long-first', notional: [1] },
    ])
      expect(stored({ ...TWO, ...terms })).toEqual({ ...TWO, ...terms });
  });
});

test('an unadjusted end may be a holiday', () =>
  expect(toIso(unadjustedEnd({ ...CAP, start: '2025-03-14', end: '1Y' }, TODAY))).toBe('2026-03-14'));

describe('Sydney’s former calendar, which was open on 27 April 2026', () => {
  const BBSW = { ...CAP, index: 'AUD-BBSW-3M', end: '1Y' };
  const calendars = ['Sydney-1.1'];
  const former = (trade) => onLegacyCalendar(trade, BUILT_IN_INDICES);

  test('replaces Sydney wherever it dates a deal', () => {
    for (const terms of [
      {},
      { tradeDate: '2026-04-24' },
      { tradeDate: '2026-04-27', start: '2026-05-04' },
      { tradeDate: '2026-04-27', dates: ['2026-05-04'] },
    ])
      expect(former({ ...BBSW, ...terms })).toEqual({ ...BBSW, ...terms, calendars });
    expect(former({ ...CAP, tradeDate: AS_OF, calendars: ['UK', 'Sydney'] }).calendars).toEqual(['UK', 'Sydney-1.1']);
    for (const trade of [CAP, { ...BBSW, calendars: ['UK'] }, { ...CAP, index: 'XXX', tradeDate: AS_OF }])
      expect(former(trade)).toBeUndefined();
  });

  test('keeps the spot date that it gave', () => {
    const trade = { ...BBSW, tradeDate: '2026-04-27' };
    expect(former(trade)).toEqual({ ...trade, calendars, start: '2026-04-27', includeFirst: false });
    expect(former({ ...trade, calendars: ['UK'] })).toMatchObject({ calendars: ['UK'], start: '2026-04-27' });
  });

  test('matters if a period or a payment falls on that day', () => {
    const same = (terms) =>
      haveSameDates(
        [
          { ...BBSW, ...terms },
          { ...BBSW, ...terms, calendars },
        ],
        BUILT_IN_INDICES,
      );
    const lagged = { start: '2026-01-23', end: '3M', paymentLag: 2 };
    const deals = [
      { start: '2026-01-20' },
      { start: '2026-01-27' },
      lagged,
      { ...lagged, paymentLag: 0, payment: 'atReset' },
      { index: 'XXX' },
    ];
    expect(deals.map(same)).toEqual([true, false, false, true, false]);
  });
});
