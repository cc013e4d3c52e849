import { describe, expect, test } from 'vitest';
import { futureObservation } from '../../../core/curves/instruments';
import { fromIso, toIso } from '../../../core/dates/day';
import { BUILT_IN_INDICES } from '../../../core/indices/built-in';
import { AS_OF, marketOf, near, notes, pv } from '../../support/pricing';

const future = (index, start) => ({ product: 'future', index, notional: 1e6, start, end: '3M', fixedRate: 0.04 });
const quoting = ({ index, start }) =>
  marketOf({ asOf: AS_OF, curves: [{ index, quotes: [{ type: 'future', start, tenor: '3M', price: 96.01 }] }] });

describe('a bank-bill future', () => {
  const BILL = future('AUD-BBSW-3M', '2026-06-12');

  test('gains what the ASX’s 90-day bill formula gives for a basis point, and says how it differs', () => {
    const price = (rate) => (1e6 * 365) / (365 + rate * 90);
    near(pv(BILL, quoting(BILL)), price(0.0399) - price(0.04), 1e-3);
    expect(notes(BILL, quoting(BILL))).toMatch(/bill formula/);
  });

  test('fixes on the day before its second Friday', () => {
    const fixing = (start) => futureObservation(BUILT_IN_INDICES.get(BILL.index), fromIso(start), '3M').fixingDate;
    expect(['2026-06-12', '2026-06-17'].map(fixing).map(toIso)).toEqual(['2026-06-11', '2026-06-17']);
  });
});

test('a future that has fixed is worth its fixing, with no note on convexity', () => {
  const fixed = future('EUR-EURIBOR-3M', '2026-03-18');
  const market = marketOf({
    asOf: '2026-03-16',
    curves: [{ index: fixed.index, discountFactors: { '2026-09-16': 0.98 } }],
    fixings: { [fixed.index]: { '2026-03-16': 0.039 } },
  });
  near(pv(fixed, market), 250, 1e-9);
  expect(notes(fixed, market)).toBe('');
});
