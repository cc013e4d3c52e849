// @isolated
import { expect, test } from 'vitest';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { parseTrade } from '../../core/trades/schema';

// Alone in its file, so that no trade has been read before it.
test('a trade is read, or refused, alike before and after its checks are compiled', () => {
  const good = { product: 'cap', index: 'USD-SOFR', notional: [1e6, 2e6], capStrike: 0.04, end: '6M', rollDay: 'imm' };
  const changes = [{}, { floorstrike: 1 }, { capStrike: 4 }, { notional: NaN }, { start: '2026-02-30' }, { id: 7 }];
  const read = (change) => {
    try {
      return parseTrade({ ...good, ...change }, BUILT_IN_INDICES);
    } catch (error) {
      return error.message;
    }
  };
  const first = changes.map(read);
  expect(first.map((result) => typeof result)).toEqual(['object', ...Array(5).fill('string')]);
  for (let round = 0; round < 100; round++) expect(changes.map(read)).toEqual(first);
});
