import { expect, test } from 'vitest';
import { markDeals } from '../../electron/desk/blotter/marks';
import { statementOf } from '../../electron/desk/exports/statement';
import { importTrades } from '../../electron/desk/import/import-trades';
import { standing } from '../../electron/desk/shared/positions';
import { FORM, testDesk } from '../support/desk';
import { AS_OF, CAP, EN, near, pv, sample } from '../support/pricing';

const SWAP = {
  id: 'S',
  product: 'swap',
  index: CAP.index,
  notional: 1e8,
  tradeDate: AS_OF,
  end: '5Y',
  fixedRate: 0.02,
};

test('a spot swap stored without its first period stays so, and one imported now covers it', async () => {
  const { desk, call, sql } = await testDesk();
  importTrades(desk, [{ ...SWAP, id: 'new' }], 'Main', 'a file');
  await sql(
    `INSERT INTO deal_versions VALUES (2, 'S', 1, 1, 0, '${JSON.stringify(SWAP)}', 'imported', '2026-03-17T09:00:00Z', 'desk', '', NULL)`,
  );
  const periods = async (id) => (await call('dealDetail', { id, asOf: null, locale: EN })).flows.length;
  expect([await periods('S'), await periods('new')]).toEqual([9, 10]);

  const again = importTrades(desk, [SWAP, { ...SWAP, id: 'new' }], 'Main', 'the same file');
  expect(again.map(({ heldIn }) => heldIn)).toEqual(['Main', 'Main']);
  await call('changeDeals', {
    deals: [{ id: 'S', version: 1 }],
    change: { type: 'move', book: 'Old' },
    reason: 'Tidy',
  });
  expect(await periods('S')).toBe(9);
});

test.each([
  [{}, /^A caplet now reads its vol/],
  [{ product: 'digital-cap', payout: '1' }, /^A digital/],
  [{ product: 'average-cap' }, /^An average-rate option/],
  [{ product: 'swap', fixedRate: '2', end: '30m', stub: 'short-last' }, /^A swap’s fixed leg[^.]*\.$/],
  [{ product: 'swap', fixedRate: '2', payment: 'atReset' }, /^A swap paid at reset/],
  [{ model: 'normal', vol: '80' }, /^No listed correction/],
])('a quote of %o keeps its figure, and says why it reprices otherwise', async (terms, reason) => {
  const { call, saveQuote, sql } = await testDesk();
  const id = await saveQuote({ ...FORM, ...terms });
  const saved = await call('quoteDetail', { id, locale: EN });
  expect(saved.why).toEqual([]);
  await sql('UPDATE quotes SET mid = mid + 100');
  const quote = await call('quoteDetail', { id, locale: EN });
  near(quote.mid, saved.mid + 100, 1e-6);
  near(quote.repriced, saved.mid, 1e-6);
  expect(quote.why.join(' ')).toMatch(reason);
});

test('a mark keeps its figure, and the blotter, the P&L and the statement show both', async () => {
  const { desk, call, sql } = await testDesk();
  importTrades(desk, [{ ...CAP, id: 'C', tradeDate: AS_OF }, SWAP], 'Main', 'a file');
  markDeals(desk);
  const corrected = () => call('correctedMarks', { book: 'Main', asOf: AS_OF });
  expect((await corrected()).largest).toEqual([]);

  await sql("UPDATE mark_values SET value = 1000 WHERE deal_id = 'C'");
  const row = { id: 'C', marked: 1000, value: expect.closeTo(pv(CAP), 2), why: [expect.stringMatching(/its vol/)] };
  expect((await corrected()).largest).toMatchObject([row]);
  expect(await call('correctedMarksOf', { id: 'C' })).toMatchObject([row]);
  expect(await call('correctedMarksOf', { id: 'S' })).toEqual([]);

  const both = /1 deal marked at EUR 1,000\.00 would now be [\d,.]+\. A caplet/;
  const [{ marketId }] = await call('snapshots');
  const scope = { book: null, deal: null, currency: 'EUR' };
  expect((await call('explainPnl', { scope, from: marketId, to: null })).corrected).toMatch(both);
  expect(
    statementOf(desk, { title: 'Main', positions: standing(desk), asOf: null, holder: 'us' }, sample).basis,
  ).toMatch(both);
});
