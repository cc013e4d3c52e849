// @storage: versioned records
import { expect, test } from 'vitest';
import { testDesk } from '../support/desk';

test('a record keeps every version, and a change from an old one is refused', async () => {
  const { store, user } = (await testDesk()).desk;
  const terms = { index: 'USD-SOFR', notional: 1e6, start: '2026-04-07', end: '5Y' };
  const save = ({ body, ...change }) =>
    store.transaction(() =>
      store.loans.save({ id: 'L1', at: '2026-03-17T12:00:00Z', user, body: { id: 'L1', terms, ...body }, ...change }),
    );
  save({ body: { lender: 'A' }, seen: 0 });
  save({ body: { lender: 'B' }, seen: 1 });
  expect(() => save({ body: { lender: 'C' }, seen: 1 })).toThrow(`${user} has changed the loan "L1"`);
  expect(() => save({ body: { lender: 'C' }, seen: 0 })).toThrow(/already a loan/);
  expect(store.loans.list()).toMatchObject([{ version: 2, body: { lender: 'B' } }]);
  save({ body: { lender: 'B' }, removed: true, seen: 2 });
  expect([store.loans.list(), store.loans.find('L1')]).toEqual([[], undefined]);
  expect(store.loans.versionsOf('L1').map(({ body }) => body.lender)).toEqual(['A', 'B', 'B']);
});
