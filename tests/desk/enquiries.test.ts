// @storage: requotes and outcomes
import { expect, test } from 'vitest';
import { replaceMarket } from '../support/set-market';
import { FORM, testDesk } from '../support/desk';
import { EN, sampleData } from '../support/pricing';

async function dealer() {
  const desk = await testDesk();
  return {
    ...desk,
    quote: (counterparty, terms = {}) => desk.saveQuote({ ...FORM, counterparty, ...terms }),
    async trade(id) {
      const dealt = { ids: [id], premium: '', locale: EN };
      const [{ bookingWarnings }] = await desk.call('reviewQuotes', dealt);
      return desk.call('tradeQuotes', { ...dealt, book: 'Flow', confirmed: bookingWarnings });
    },
    histories: async () => (await desk.call('quotes')).filter(({ leads }) => leads).map(({ history }) => history),
  };
}

test('a dearer cap is against its seller and for its buyer, and the saved figures stand', async () => {
  const { desk, call, quote } = await dealer();
  await quote('Acme', { side: 'buy' });
  await quote('Acme');
  const before = await call('quotes');
  expect(before[0].move.cash).toBeCloseTo(0, 6);
  const data = structuredClone(sampleData());
  for (const curve of data.curves) for (const pillar of curve.quotes) if ('rate' in pillar) pillar.rate += 0.001;
  replaceMarket(desk, data, 'higher');
  const [sold, bought] = await call('quotes');
  expect(sold.move.cash).toBeGreaterThan(1000);
  expect(sold.move.upfront * 25e6).toBeCloseTo(sold.current - before[0].mid, 6);
  expect([sold.move.toUs, bought.move.toUs]).toEqual([-sold.move.cash, sold.move.cash]);
  expect([sold.mid, sold.premium]).toEqual([before[0].mid, before[0].premium]);
});

test('an enquiry counts once, an open one is not lost, and currencies stay apart', async () => {
  const { call, quote, trade, goTo, histories } = await dealer();
  await quote('Acme');
  await quote('Acme', { requoteOf: '1' });
  await trade(await quote('Acme', { requoteOf: '2', notional: '30m' }));
  await call('markQuotes', { ids: [await quote('ACME', { notional: '10m' })], status: 'lost', reason: '' });
  await quote('Acme', { index: 'USD-SOFR' });
  expect(await histories()).toEqual([[5], [4], [1, 2, 3]]);
  expect((await call('hitRatios'))[0]).toMatchObject({
    counterparty: 'Acme',
    count: { traded: 1, lost: 1, open: 1, ratio: 0.5 },
    notionals: [
      { currency: 'EUR', traded: 30e6, lost: 10e6, ratio: 0.75 },
      { currency: 'USD', open: 25e6, ratio: null },
    ],
  });
  goTo('2026-03-18');
  expect((await call('hitRatios'))[0].count).toMatchObject({ expired: 1, ratio: 1 / 3 });
  await call('changeDeals', { deals: [{ id: 'D1', version: 1 }], change: { type: 'cancel' }, reason: '' });
  expect((await call('hitRatios'))[0].count).toMatchObject({ traded: 0, lost: 1, ratio: 0 });
});

test('a quote used as a pattern for another client, or after it was traded, starts a new enquiry', async () => {
  const { quote, trade, histories } = await dealer();
  await quote('Acme');
  await quote('Birch', { requoteOf: '1' });
  await quote('Acme', { requoteOf: '1' });
  await trade(1);
  await quote('Acme', { requoteOf: '3' });
  expect(await histories()).toEqual([[4], [2], [1, 3]]);
});
