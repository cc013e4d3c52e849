// @storage: stress tests
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { netted, presentValues, resolveTrades } from '../../core/instruments/book';
import { buildMarket } from '../../core/market/market';
import { sum } from '../../core/math/arrays';
import { scenarioValues } from '../../core/risk/scenarios';
import { parseTrade } from '../../core/trades/schema';
import { benchMarket } from '../bench/market';
import { seededBook } from '../support/books';
import { confirming } from '../support/confirming';
import { testDesk } from '../support/desk';
import { AS_OF, EN } from '../support/pricing';

const scope = { deal: null, book: null, currency: 'EUR' };
const CAP = {
  product: 'cap',
  side: 'sell',
  index: 'EUR-EURIBOR-6M',
  notional: 1e8,
  start: '2027-01-15',
  end: '5Y',
  capStrike: 0.03,
};
const move = (typed) => ({ kind: 'move', parallel: '', byTenor: '', vols: '', ...typed });
const bookOf = (trades, market) =>
  resolveTrades(
    trades.map((trade) => parseTrade(trade, BUILT_IN_INDICES)),
    market,
  );
const valueOf = (trades, data) => sum(presentValues(bookOf(trades, buildMarket(data)), buildMarket(data)));

async function deskWith(books) {
  const { call, desk } = await testDesk();
  const load = (as, contents, book) =>
    call('commitImport', { text: JSON.stringify(contents), options: { as }, name: 'File', book });
  await load('market', benchMarket(AS_OF), 'A');
  for (const [book, trades] of Object.entries(books)) await load('trades', trades, book);
  return { call, desk, run: (form) => call('stressTest', { scope, form, locale: EN }) };
}

test('a netted book is worth what its deals are, under any move', () => {
  const data = benchMarket(AS_OF);
  const days = Array.from({ length: 400 }, (_, n) =>
    new Date(Date.parse(AS_OF) - n * 864e5).toISOString().slice(0, 10),
  );
  data.fixings = { [CAP.index]: Object.fromEntries(days.map((day) => [day, 0.032])) };
  const market = buildMarket(data);
  const trades = [
    ...seededBook(200, AS_OF),
    CAP,
    { ...CAP, start: days[300] },
    { ...CAP, start: days[100], end: '6M', includeFirst: true },
    { ...CAP, product: 'collar', floorStrike: 0.02 },
    { ...CAP, end: '1Y', capStrike: [0.03, 0.04], notional: [1e8, 5e7] },
    { ...CAP, pricing: { model: 'normal', vol: 0.008 } },
  ];
  const resolved = bookOf(trades, market);
  const net = netted(resolved, market);
  const size = fc.double({ min: -0.02, max: 0.04, noNaN: true });
  fc.assert(
    fc.property(size, size, (parallel, share) => {
      const [whole, found] = [resolved, net].map((book) =>
        sum(scenarioValues(book, market, { parallel, volChange: 10 * share })),
      );
      expect(Math.abs(found / whole - 1)).toBeLessThan(1e-9);
    }),
    { seed: 1, numRuns: 10 },
  );
});

test('a test of any size is the price on a market file moved by hand, by book', async () => {
  const own = { ...CAP, id: 'own', side: 'buy', pricing: { model: 'normal', vol: 0.008 } };
  const { run } = await deskWith({ A: [{ ...CAP, id: 'sold' }], B: [own] });
  const data = benchMarket(AS_OF);
  const moved = structuredClone(data);
  for (const { quotes } of moved.curves) for (const quote of quotes) quote.rate += 0.04;
  moved.surfaces[0].vols = moved.surfaces[0].vols.map((row) => row.map((vol) => vol + 0.002));
  const { books, worst } = await run(move({ parallel: '300', byTenor: '5y +100', vols: '+20bp' }));
  expect(books.map(({ name }) => name)).toEqual(['A', 'B']);
  expect(books[0].change).toBeCloseTo(valueOf([CAP], moved) - valueOf([CAP], data), 2);
  const raised = { ...own, pricing: { model: 'normal', vol: 0.01 } };
  expect(books[1].change).toBeCloseTo(valueOf([raised], moved) - valueOf([own], data), 2);
  expect(worst.map(({ id }) => id)).toEqual(['sold']);
});

test('basis points move a Black vol about as they move the normal vol of the same price', () => {
  const market = buildMarket(benchMarket(AS_OF));
  const [normal, black] = [
    { model: 'normal', vol: 0.006 },
    { model: 'black', vol: 0.21 },
  ].map((pricing) => {
    const book = bookOf([{ ...CAP, pricing }], market);
    return scenarioValues(book, market, { volShift: 0.001 })[0] - presentValues(book, market)[0];
  });
  expect(Math.abs(black / normal - 1)).toBeLessThan(0.05);
});

test('a replay is the typed move of the same changes, and both are saved by version', async () => {
  const { run, call, desk } = await deskWith({ A: [CAP] });
  const rates = [
    [0.01, 0.02],
    [0.02, 0.02],
    [0.04, 0.03],
  ];
  const history = { yields: 'zero', series: ['2Y', '10Y'], dates: ['2022-01-03', '2022-06-01', '2022-12-30'], rates };
  desk.store.histories.save('Rates', history, AS_OF);
  const replay = { kind: 'replay', history: 1, volHistory: null, from: '', to: '' };
  const typed = move({ byTenor: '10y 100, 2y +300' });
  await expect(run({ ...replay, volHistory: 1 })).rejects.toThrow('cannot be both the rates and the vols');
  const [replayed, byHand] = [await run(replay), await run(typed)];
  expect(replayed.change / byHand.change).toBeCloseTo(1, 2);
  const save = (name, seen, form) => call('saveStressTest', { name, seen, form, locale: EN });
  await save('2022', 0, typed);
  await expect(save('2022', 0, replay)).rejects.toMatchObject({ field: 'name' });
  await save('2022', 1, replay);
  await expect(save('2022', 1, typed)).rejects.toThrow(/has changed/);
  expect((await call('stressTests', scope))[0].change).toBeCloseTo(replayed.change, 2);
  await call('removeStressTest', { name: '2022', seen: 2 });
  expect(await call('stressTests', scope)).toEqual([]);
  await expect(run({ ...replay, from: '2020-01-01' })).rejects.toMatchObject({ field: 'from' });
  for (const [field, text] of [
    ['vols', '20'],
    ['vols', '-100%'],
    ['byTenor', '2y'],
    ['byTenor', '1y 1; 12m 2'],
    ['parallel', '1e9'],
  ])
    await expect(run(move({ [field]: text }))).rejects.toMatchObject({ field });
});

test('a market that cannot be built, and a deal that loses its price, are named', async () => {
  const black = { ...CAP, id: 'black', pricing: { model: 'black', vol: 0.3 } };
  const { run, call } = await deskWith({ A: [{ ...CAP, id: 'plain' }, black] });
  expect((await run(move({ vols: '-200bp' }))).error).toMatch(/EUR-EURIBOR-6M vol to zero/);
  expect((await run(move({ byTenor: '9y 0; 10y 9000' }))).error).toMatch(/EUR/);
  const { error, failures, change } = await run(move({ parallel: '-400' }));
  expect([error, failures.first.map(({ id }) => id)]).toEqual([null, ['black']]);
  await call('saveStressTest', { name: 'Down', seen: 0, form: move({ parallel: '-400' }), locale: EN });
  await call('saveStressTest', { name: 'Calm', seen: 0, form: move({ vols: '-200bp' }), locale: EN });
  expect(await call('stressTests', scope)).toMatchObject([
    { lost: 1, change: expect.closeTo(change, 2) },
    { change: null },
  ]);

  const low = benchMarket(AS_OF);
  for (const { quotes } of low.curves) for (const quote of quotes) quote.rate = 0.007;
  await confirming(call)('commitImport', {
    text: JSON.stringify(low),
    options: { as: 'market' },
    name: 'Low',
    book: 'A',
  });
  const { rows } = await call('scenarios', scope);
  expect(rows[8].cells[2]).toMatchObject({ failures: 1, ids: ['black'], error: null });
  expect(rows[7].cells[2].failures).toBe(0);
});
