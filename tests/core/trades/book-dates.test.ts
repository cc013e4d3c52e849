import { expect, test } from 'vitest';
import { fromIso } from '../../../core/dates/day';
import { BUILT_IN_INDICES } from '../../../core/indices/built-in';
import { indexSet } from '../../../core/indices/indices';
import { range } from '../../../core/math/arrays';
import { bookDates } from '../../../core/trades/book-dates';
import { tradeDates } from '../../../core/trades/dates';
import { AS_OF, CAP } from '../../support/pricing';

const LONG = { ...CAP, start: '2026-05-30', end: '3Y' };
const TODAY = { asOf: fromIso(AS_OF), indices: BUILT_IN_INDICES };

function expectAsAlone(book, market = TODAY) {
  const shown = ({ dates, skipped, index }) => [dates, skipped, index.name];
  expect(book.map(bookDates(market)).map(shown)).toEqual(book.map((trade) => shown(tradeDates(trade, market))));
}

test.each([
  {},
  { end: '2028-05-30' },
  { end: '2028-05-15' },
  { end: '25M' },
  { end: '6M' },
  { end: '42M' },
  { start: '2026-06-30' },
  { index: 'EUR-EURIBOR-3M', end: '6M' },
  { frequency: '3M', end: '1Y' },
  { frequency: '2W' },
  { adjust: 'none' },
  { calendars: ['UK'], start: '2026-05-25' },
  { includeFirst: false },
  { rollDay: 15 },
  { unadjusted: 'start' },
  { dates: ['2026-05-30', '2026-06-30', '2028-05-30'] },
  { dates: ['2026-05-30', '2028-05-30'], end: undefined },
])('a trade with %j has the same dates beside a longer one as alone', (terms) => {
  const others = [LONG, { ...LONG, start: '2026-05-25' }];
  const trade = { ...LONG, end: '2Y', ...terms };
  expectAsAlone([...others, trade]);
  expectAsAlone([trade, { ...LONG, end: '1Y' }]);
});

test('and so has one beside a deal that loses a period to holidays', () => {
  const closed = range(70).map((n) => fromIso('2026-07-01') + n);
  const market = { ...TODAY, indices: indexSet(BUILT_IN_INDICES.all, new Map([['Own', closed]])) };
  const monthly = { ...LONG, frequency: '1M', calendars: ['Own'] };
  expectAsAlone([monthly, { ...monthly, end: '1Y' }], market);
});

test('a list is checked although the dates are shared', () =>
  expect(() => [LONG, { ...LONG, end: '2Y', notional: [1] }].map(bookDates(TODAY))).toThrow(/has 1 value, but 4/));
