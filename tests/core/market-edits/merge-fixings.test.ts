import { expect, test } from 'vitest';
import { mergeFixings } from '../../../core/market-edits/merge-fixings';

const index = 'USD-SOFR';
const date = '2026-03-27';
const marketWith = (rates) => ({ asOf: '2026-03-31', curves: [], surfaces: [], fixings: { [index]: rates } });
const NO_RECORD = { missing: [], today: '2026-03-31', fetched: {}, superseded: [], corrections: [] };

test('an old fixing is taken only if a deal needs it', () => {
  const rates = { '2025-01-06': 0.043, '2025-01-07': 0.044, [date]: 0.036 };
  const missing = [{ index, date: '2025-01-07' }];
  const { market, added } = mergeFixings(marketWith({}), { index, rates }, { ...NO_RECORD, missing });
  expect(market.fixings[index]).toEqual({ '2025-01-07': 0.044, [date]: 0.036 });
  expect(added).toBe(2);
});

const fetched = { [index]: { [date]: 0.035 } };

test.each([
  ['typed', {}, 0.035],
  ['fetched', { fetched }, 0.036],
  ['fetched, revised and brought back by undo', { superseded: [{ index, date, rate: 0.035 }] }, 0.036],
  ['fetched, but also a correction', { fetched, corrections: [{ index, date, from: 0.036, to: 0.035 }] }, 0.035],
])('a held fixing that differs from the published one, and was %s', (_, record, rate) => {
  const merge = mergeFixings(
    marketWith({ [date]: 0.035 }),
    { index, rates: { [date]: 0.036 } },
    { ...NO_RECORD, ...record },
  );
  expect(merge.market.fixings[index][date]).toBe(rate);
  expect(rate === 0.036 ? merge.revised : merge.disputed).toEqual([{ index, date, held: 0.035, published: 0.036 }]);
});
