import { expect, test } from 'vitest';
import { importTrades } from '../support/dealing';
import { testDesk } from '../support/desk';
import { DAYS, marketOn, SEASONED, valueOn } from '../support/ledger';
import { dollarDesk } from '../support/pnl';
import { AS_OF, flatData, near, sampleData } from '../support/pricing';
import { changeMarket } from '../support/set-market';

const CAP = { ...SEASONED, side: 'buy', end: '3Y', notional: 1e8 };
/** What the 2% cap pays on 19 March for each unit of notional, having fixed at 2.3%. */
const PAYOFF = (0.003 * 181) / 360;

async function holding(trades, day = DAYS[1]) {
  const made = await dollarDesk();
  made.goTo(day);
  made.open(day, 1.1);
  importTrades(made.desk, trades, 'A', 'a file');
  return made;
}

test('the diary nets payments by counterparty, currency and date, and lists fixings and expiries', async () => {
  const premium = { ...CAP, start: '2026-06-19', tradeDate: DAYS[0], counterparty: 'Acme', premium: 5e4 };
  const { call } = await holding([
    { ...CAP, id: 'Bought', counterparty: 'Acme' },
    { ...CAP, id: 'Sold', counterparty: 'ACME', side: 'sell', notional: 4e7, end: '1Y' },
    { ...CAP, id: 'Out', counterparty: 'Birch', capStrike: 0.05 },
    { ...CAP, id: 'Nameless 1', notional: 2e7 },
    { ...CAP, id: 'Nameless 2', notional: 1e7 },
    { ...premium, id: 'Dollar', index: 'USD-SOFR', premiumDate: '2026-03-19' },
    { ...premium, id: 'Last day', premiumDate: '2026-03-24' },
    { ...premium, id: 'Too late', premiumDate: '2026-03-25' },
  ]);
  const { from, days } = await call('diary');
  expect(from).toBe('2026-03-17');
  expect(days.map(({ date }) => date)).toEqual(['2026-03-17', '2026-03-19', '2026-03-24']);
  expect(days[0].fixings).toEqual([{ index: CAP.index, dealCount: 4 }]);
  expect(days[1].payments).toMatchObject([
    { counterparty: 'Acme', currency: 'EUR', amount: expect.closeTo(6e7 * PAYOFF, 1), dealCount: 2, state: 'due' },
    { counterparty: 'Acme', currency: 'USD', amount: -5e4 },
    { firstDeal: 'Nameless 1', amount: expect.closeTo(2e7 * PAYOFF, 1) },
    { firstDeal: 'Nameless 2', amount: expect.closeTo(1e7 * PAYOFF, 1) },
  ]);
  expect(days[1].expiries).toMatchObject([{ id: 'Sold' }]);
  expect(days[2].payments).toMatchObject([{ firstDeal: 'Last day', amount: -5e4 }]);
});

test('a net payment with an unknown part has no amount, and the diary follows the calendar on an old market', async () => {
  const { call, goTo } = await holding([
    { ...CAP, id: 'Fixed', counterparty: 'Acme' },
    { ...CAP, id: 'Unfixed', counterparty: 'Acme', index: 'EUR-EURIBOR-3M' },
  ]);
  goTo('2026-03-19');
  const { from, days } = await call('diary');
  expect(from).toBe('2026-03-19');
  expect(days).toMatchObject([{ date: from, payments: [{ amount: null, state: 'missing', dealCount: 2 }] }]);
});

test('each to-do appears when it is due, and leaves when it is done', async () => {
  const { call, desk, goTo, open } = await holding(
    [
      { ...CAP, id: 'New' },
      { ...CAP, id: 'Sent', confirmation: 'sent' },
      { ...CAP, id: 'Agreed', confirmation: 'agreed' },
      { ...CAP, id: 'Maturing', end: '1Y' },
    ],
    DAYS[2],
  );
  const clear = { fixings: null, staleMarket: null, staleQuotes: [], unmarked: [] };
  expect(await call('toDos')).toMatchObject({ ...clear, unconfirmed: { toSend: 2, sent: 1 }, unmarked: [DAYS[2]] });
  await call('mark');
  expect(await call('toDos')).toMatchObject(clear);

  goTo(DAYS[5]);
  expect(await call('toDos')).toMatchObject({ ...clear, staleMarket: DAYS[2] });
  const market = marketOn(DAYS[5]);
  delete market.fixings[CAP.index]['2026-03-17'];
  for (const surface of market.surfaces) Object.assign(surface, { illustrative: undefined, quotedOn: DAYS[2] });
  changeMarket(desk, () => market);
  const toDos = await call('toDos');
  expect(toDos).toMatchObject({
    fixings: { count: 1, first: { index: CAP.index, date: '2026-03-17', unpaid: true } },
    staleMarket: null,
    unconfirmed: { toSend: 1, sent: 1 },
    unmarked: ['2026-03-19', '2026-03-20', '2026-03-23'],
  });
  expect(new Set(toDos.staleQuotes.map(({ index, kind }) => `${index.slice(0, 3)} ${kind}`))).toEqual(
    new Set(['EUR surface']),
  );
  open(DAYS[5], 1.1);
  await call('mark');
  expect(await call('toDos')).toMatchObject(clear);
});

test('market moves are those of a flat curve and a flat surface, from the last close', async () => {
  const { call, desk, goTo } = await testDesk();
  const [surface] = sampleData().surfaces;
  const flat = (rate, vol, fx) => ({
    ...flatData(rate),
    surfaces: [
      {
        index: CAP.index,
        kind: surface.kind,
        model: 'normal',
        tenors: ['1Y', '10Y'],
        strikes: [0.01, 0.05],
        vols: [
          [vol, vol],
          [vol, vol],
        ],
      },
    ],
    fixings: {},
    fx: { 'USD/EUR': 1 / fx },
  });
  changeMarket(desk, () => flat(0.02, 0.007, 1.1));
  importTrades(desk, [{ ...CAP, id: 'C', start: '2026-06-19' }], 'A', 'a file');
  await call('chooseReportingCurrency', { currency: 'USD' });
  expect(await call('marketMoves')).toMatchObject({ since: null, indices: [{ vol: { change: null } }] });
  await call('mark');
  goTo(DAYS[2]);
  changeMarket(desk, () => ({ ...flat(0.021, 0.0073, 1.122), asOf: DAYS[2] }));

  const { since, indices, fx } = await call('marketMoves');
  const simple = (rate) => (Math.expm1(rate / 2) * 720) / 365;
  expect(since).toBe(AS_OF);
  expect(indices[0].rates).toHaveLength(3);
  for (const { level, change } of indices[0].rates) {
    near(level, simple(0.021), 3e-6);
    near(change, simple(0.021) - simple(0.02), 3e-6);
  }
  near(indices[0].vol.change, 0.0003, 1e-8);
  expect(fx).toEqual([{ pair: 'EUR/USD', level: expect.closeTo(1.122, 12), change: expect.closeTo(0.02, 12) }]);
});

test('movers are ranked by size in the reporting currency, and none is ranked without its rate', async () => {
  const { call, open } = await holding([
    { ...CAP, id: 'Small', notional: 1e7 },
    { ...CAP, id: 'Large', side: 'sell' },
  ]);
  expect(await call('deskDayPnl')).toBeNull();
  await call('mark');
  open(DAYS[2], 1.2);
  const [before, after] = [DAYS[1], DAYS[2]].map((day) => valueOn({ ...CAP, unwinds: [] }, day));
  const gain = after * 1.2 - before * 1.1;
  const day = await call('deskDayPnl');
  expect(day.movers.largest).toMatchObject([
    { id: 'Large', pnl: expect.closeTo(-gain, 1) },
    { id: 'Small', pnl: expect.closeTo(gain / 10, 1) },
  ]);
  near(day.total, -0.9 * gain, 0.05);
  near(day.fx, -0.9 * before * (1.2 - 1.1), 0.05);
  near((await call('deskTotals')).totals.net.value, -0.9 * after * 1.2, 0.05);
  expect((await call('deskMonthPnl')).days).toEqual([{ date: DAYS[2], pnl: expect.closeTo(-0.9 * gain, 1) }]);

  await call('chooseReportingCurrency', { currency: 'NOK' });
  expect(await call('deskDayPnl')).toMatchObject({
    total: null,
    missingRates: expect.stringContaining('EUR/NOK'),
    movers: { largest: [], unranked: 2 },
  });
});

test('a mark names an exchange rate that its close lacks', async () => {
  const { call } = await holding([CAP]);
  expect((await call('mark')).message).not.toContain('exchange rate');
  await call('chooseReportingCurrency', { currency: 'NOK' });
  expect((await call('mark')).message).toMatch(/no total in NOK, because .* has no EUR\/NOK exchange rate\./);
});
