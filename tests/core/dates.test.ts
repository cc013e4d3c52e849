import fc from 'fast-check';
import { expect, test } from 'vitest';
import { calendarOf, isBusinessDay } from '../../core/dates/calendar';
import { fromIso, isIsoDate, toIso, weekday } from '../../core/dates/day';
import { futureEnd, nextQuarterlyContract } from '../../core/dates/imm';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { pinDates, tradeDates } from '../../core/trades/dates';
import { parseTrade } from '../../core/trades/schema';
import { anyCap, AS_OF, CAP, detail } from '../support/pricing';

const dayAt = (asOf) => ({ asOf, indices: BUILT_IN_INDICES });

test('dates agree with the platform’s own calendar', () => {
  fc.assert(
    fc.property(fc.integer({ min: -7300, max: 84000 }), (day) => {
      const date = new Date(day * 86_400_000);
      expect([toIso(day), weekday(day), fromIso(toIso(day))]).toEqual([
        date.toISOString().slice(0, 10),
        date.getUTCDay(),
        day,
      ]);
    }),
    { numRuns: 3000 },
  );
  expect(['2027-02-29', '2100-02-29', '2027-13-01', '2027-1-1'].filter(isIsoDate)).toEqual([]);
});

test.each([
  ['2026-04-03', false, 'Good Friday'],
  ['2021-06-18', true, 'Juneteenth before 2022'],
  ['2022-06-20', false, 'Juneteenth observed'],
  ['2021-12-31', true, 'before a Saturday New Year’s Day'],
  ['2023-11-10', true, 'before a Saturday Veterans Day'],
  ['2026-07-03', false, 'before a Saturday 4 July'],
  ['2018-12-05', false, 'a day of mourning'],
])('US %s open: %s (%s)', (date, open) => expect(isBusinessDay(calendarOf(['US']), fromIso(date))).toBe(open));

test('futures run between third Wednesdays', () => {
  const first = nextQuarterlyContract(fromIso('2026-12-16'), 'imm');
  expect([toIso(first), toIso(futureEnd(first, '3M'))]).toEqual(['2027-03-17', '2027-06-16']);
});

test.each([
  ['USD-SOFR', '10Y', 40],
  ['USD-SOFR', '1Y', 4],
  ['EUR-EURIBOR-3M', '1Y', 3],
])('a spot %s cap of %s has %i caplets', (index, end, count) =>
  expect(detail({ ...CAP, index, end }).caplets).toHaveLength(count),
);

test('the 31st does not decay to the 28th, and explicit dates are kept to the day', () => {
  const datesOf = (terms) => tradeDates(parseTrade({ ...CAP, ...terms }, BUILT_IN_INDICES), dayAt(0)).dates.map(toIso);
  expect(datesOf({ start: '2027-01-31', end: '3M', frequency: '1M', adjust: 'none' })).toEqual([
    '2027-01-31',
    '2027-02-28',
    '2027-03-31',
    '2027-04-30',
  ]);
  const dates = ['2027-01-02', '2027-05-09', '2027-06-01'];
  expect(datesOf({ end: undefined, dates })).toEqual(dates);
});

test('a pinned trade has the same periods on any later market', () => {
  fc.assert(
    fc.property(anyCap, fc.integer({ min: 0, max: 2000 }), ({ start, ...terms }, later) => {
      const [trade, today] = [parseTrade(terms, BUILT_IN_INDICES), dayAt(fromIso(start))];
      const [now, then] = [tradeDates(trade, today), tradeDates(pinDates(trade, today), dayAt(fromIso(AS_OF) + later))];
      expect([then.dates, then.skipped]).toEqual([now.dates, now.skipped]);
    }),
  );
});
