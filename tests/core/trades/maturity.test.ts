import { expect, test } from 'vitest';
import { fromIso, toIso } from '../../../core/dates/day';
import { BUILT_IN_INDICES } from '../../../core/indices/built-in';
import { range } from '../../../core/math/arrays';
import { tradeDates } from '../../../core/trades/dates';
import { parseTrade } from '../../../core/trades/schema';
import { CAP } from '../../support/pricing';

const datesOf = (terms) =>
  tradeDates(parseTrade({ ...CAP, ...terms }, BUILT_IN_INDICES), { asOf: 0, indices: BUILT_IN_INDICES }).dates.map(
    toIso,
  );

test('a maturity that is typed as adjusted, and left unadjusted, stays as typed', () => {
  // 14 March 2026 is a Saturday.
  const terms = { start: '2025-03-14', end: '2026-03-16', unadjusted: 'end' };
  expect(datesOf(terms)).toEqual(['2025-03-14', '2025-09-15', '2026-03-16']);
});

test('explicit dates may give as many periods as a rolled schedule, and no more', () => {
  const daily = (count) => ({ end: undefined, dates: range(count).map((n) => toIso(fromIso('2026-01-01') + n)) });
  expect(datesOf(daily(1301))).toHaveLength(1301);
  expect(() => datesOf(daily(1302))).toThrow(/dates: must have at most 1301/);
});
