// What a book's trades share must leave each with what it would have alone.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { attempt, InputError } from '../../../core/basics/errors';
import { check, compiledCheck } from '../../../core/checks/check';
import { fromIso, toIso } from '../../../core/dates/day';
import { addTenor } from '../../../core/dates/tenor';
import { BUILT_IN_INDICES } from '../../../core/indices/built-in';
import { indexSet } from '../../../core/indices/indices';
import { range } from '../../../core/math/arrays';
import { bookDates } from '../../../core/trades/book-dates';
import { tradeDates } from '../../../core/trades/dates';
import { tradeSchema } from '../../../core/trades/schema';

const CAP = { product: 'cap', index: 'EUR-EURIBOR-6M', notional: 1e6, capStrike: 0.03, end: '5Y' };
const rarely = (...values) => fc.constantFrom(...Array(3 * values.length).fill(undefined), ...values);
const given = (fields) => Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));

function outcome(work) {
  const result = attempt(work);
  return result instanceof InputError ? `${result.field}: ${result.message}` : result;
}

test('a trade has the same dates in a book as alone [slow]', () => {
  const longHoliday = range(70).map((n) => fromIso('2027-06-01') + n);
  const trade = fc
    .record({
      start: fc.constantFrom('2026-01-31', '2026-05-30', undefined),
      months: fc.constantFrom(1, 6, 12, 13, 18, 24, 25, 36, 60, 1200, 1212),
      endAs: fc.constantFrom('tenor', 'date', 'day before'),
      index: rarely('USD-SOFR'),
      frequency: rarely('1M', '1M', '2W'),
      adjust: rarely('none', 'following'),
      calendars: rarely(['Own']),
      includeFirst: rarely(false),
      notional: rarely([1, 2], [1, 2, 3, 4]),
      odd: rarely({ stub: 'long-first' }, { rollDay: 15 }, { unadjusted: 'end' }),
    })
    .map(({ months, endAs, odd, ...terms }) => {
      const end = addTenor(fromIso(terms.start ?? '2026-03-19'), `${months}M`) - (endAs === 'date' ? 0 : 1);
      return { ...CAP, ...given(terms), ...odd, end: endAs === 'tenor' ? `${months}M` : toIso(end) };
    });
  const market = {
    asOf: fromIso('2026-03-17'),
    indices: indexSet(BUILT_IN_INDICES.all, new Map([['Own', longHoliday]])),
  };
  const shown = (work) => outcome(() => JSON.stringify({ ...work(), calendar: 0, index: 0 }));
  fc.assert(
    fc.property(fc.array(trade, { minLength: 300, maxLength: 300 }), (book) => {
      const datesOf = bookDates(market);
      expect(book.map((each) => shown(() => datesOf(each)))).toEqual(
        book.map((each) => shown(() => tradeDates(each, market))),
      );
    }),
    { numRuns: 20, endOnFailure: true },
  );
});

test('a compiled check gives the schema’s own trade or error [slow]', () => {
  const entry = fc.record({
    side: rarely('sell', 'long'),
    notional: rarely([1, 2], -1, null),
    start: rarely('2026-04-01', '2026-02-30'),
    pricing: rarely({ model: 'normal', vol: 0.01 }, { model: 'normal' }),
    odd: rarely({ strike: 1 }, { lookback: 5 }, { index: undefined }, { note: undefined }),
  });
  fc.assert(
    fc.property(fc.array(entry, { minLength: 200, maxLength: 200 }), (entries) => {
      const compiled = compiledCheck(tradeSchema);
      const values = [...Array(500).fill(CAP), ...entries.map(({ odd, ...e }) => ({ ...CAP, ...given(e), ...odd }))];
      expect(values.map((value) => outcome(() => Object.entries(compiled(value))))).toEqual(
        values.map((value) => outcome(() => Object.entries(check(tradeSchema, value)))),
      );
    }),
    { numRuns: 10, endOnFailure: true },
  );
});

test('a compiled check keeps a field that cannot be listed', () => {
  const compiled = compiledCheck(tradeSchema);
  for (let n = 0; n < 500; n++) compiled(CAP);
  class Sold {
    get side() {
      return 'sell';
    }
  }
  expect(compiled(Object.assign(new Sold(), CAP)).side).toBe('sell');
  expect(compiled(Object.defineProperty({ ...CAP }, 'side', { value: 'sell' })).side).toBe('sell');
});
