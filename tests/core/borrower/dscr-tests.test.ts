import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dscrTests } from '../../../core/borrower/dscr-tests';
import { fromIso } from '../../../core/dates/day';
import { BUILT_IN_INDICES } from '../../../core/indices/built-in';
import { capOnLoan } from '../../../core/lending/loan';

const day = { asOf: fromIso('2026-03-31'), indices: BUILT_IN_INDICES };

test('a hedge meets the test exactly when its DSCR is at least the lender’s', () => {
  const terms = { index: 'USD-SOFR', notional: 40e6, start: '2026-04-01', end: '1Y', margin: 0.0275 };
  const loan = { id: 'L', terms, requirements: { income: 3.9e6, coverage: 1.25 } };
  fc.assert(
    fc.property(fc.integer({ min: 100, max: 900 }), (strikeBp) => {
      const hedge = { id: 'D1', terms: capOnLoan(loan, strikeBp / 1e4), reversed: false };
      const [{ hedgedDscr, verdict }] = dscrTests(loan, [hedge], day).stages;
      const dscr = 3.9e6 / ((40e6 * (strikeBp / 1e4 + 0.0275) * 365) / 360);
      expect(hedgedDscr).toBeCloseTo(dscr, 12);
      expect(verdict).toBe(dscr >= 1.25 ? 'meets' : 'strike too high');
    }),
    { seed: 1, numRuns: 40 },
  );
});
