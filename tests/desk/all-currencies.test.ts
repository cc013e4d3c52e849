// Risk, scenarios, value at risk and limits over several currencies, against each currency's own figures and a typed rate.
import { describe, expect, test } from 'vitest';
import { FORM, testDesk } from '../support/desk';
import { AS_OF, EN } from '../support/pricing';
import { changeMarket } from '../support/set-market';

const EUR_USD = 1.25;
const DOLLAR_CAP = { ...FORM, index: 'USD-SOFR', notional: '40m', capStrike: '4' };
const scopeIn = (currency, more = {}) => ({ deal: null, book: null, currency, ...more });
const ALL = scopeIn('USD', { allCurrencies: true });
const near = (value) => expect.closeTo(value, 3);
const inWords = (warnings) => warnings.map(({ text }) => text).join(' ');

/** Book A has sold a cap in each currency, and book B one in euros. */
async function twoCurrencies() {
  const made = await testDesk();
  const setFx = (fx) => changeMarket(made.desk, ({ fxIllustrative: _, ...data }) => ({ ...data, fx }));
  setFx({ 'EUR/USD': EUR_USD });
  const euroDeal = await made.bookTicket({ ...FORM, counterparty: 'Acme' });
  await made.bookTicket({ ...DOLLAR_CAP, counterparty: 'acme ' });
  await made.bookTicket({ ...FORM, notional: '50m', counterparty: 'Other' }, 'B');
  const net = async (currency, more) => (await made.call('exposure', scopeIn(currency, more))).totals.net;
  return { ...made, setFx, net, euroDeal };
}

/** The dollar history lacks 3 January. On the shared dates, euros move by +10, +25, −10 and 0 bp, and dollars by +25, −10, +50 and −25. */
function saveHistories({ store }) {
  const save = (name, levels) => {
    const dates = Object.keys(levels).map((day) => `2024-01-0${day}`);
    const rates = Object.values(levels).map((bp) => [bp / 1e4, bp / 1e4]);
    store.histories.save(name, { yields: 'par', series: ['1Y', '10Y'], dates, rates }, '2024-01-09');
  };
  save('EUR rates', { 1: 200, 2: 210, 3: 215, 4: 235, 5: 225, 8: 225 });
  save('USD rates', { 1: 400, 2: 425, 4: 415, 5: 465, 8: 440 });
  const byCurrency = { EUR: { rates: '1', vols: '' }, USD: { rates: '2', vols: '' } };
  return { rates: 'closes', vols: '', byCurrency, days: '4', confidence: '50', horizon: '1' };
}

const changeAt = ({ rows }, bp) => rows.find(({ move }) => move.parallel === bp / 1e4).cells[2].change;

test('the total is each currency’s figure at the rate, in either direction', async () => {
  const { call, net } = await twoCurrencies();
  const [eur, usd] = [await net('EUR'), await net('USD')];
  const inUsd = await call('riskByCurrency', scopeIn('USD'));
  const inEur = await call('riskByCurrency', scopeIn('EUR'));
  for (const measure of ['value', 'delta', 'gamma', 'normalVega', 'theta']) {
    expect(inUsd.totals.net[measure]).toEqual(near(usd[measure] + EUR_USD * eur[measure]));
    expect(inEur.totals.net[measure]).toEqual(near(usd[measure] / EUR_USD + eur[measure]));
  }
  expect(inUsd.totals.net.bucket).toEqual(near(Math.max(usd.bucket, EUR_USD * eur.bucket)));
  expect(inUsd).toMatchObject({ deals: 3, missingFx: null, fx: [{ quote: { pair: 'EUR/USD', rate: EUR_USD } }] });
  const carry = async (scope) => (await call('netCarry', scope)).carry;
  expect(await carry(ALL)).toEqual(near((await carry(scopeIn('USD'))) + EUR_USD * (await carry(scopeIn('EUR')))));
});

test('a missing rate is named, and leaves each currency its own figures', async () => {
  const { call, net, setFx, desk } = await twoCurrencies();
  const settings = saveHistories(desk);
  setFx({});
  const risk = await call('riskByCurrency', scopeIn('USD'));
  expect(risk).toMatchObject({ totals: { net: null, gross: null }, missingFx: expect.stringContaining('EUR/USD') });
  expect(risk.currencies).toMatchObject([
    { currency: 'EUR', totals: { net: await net('EUR') }, converted: null },
    { currency: 'USD', converted: await net('USD') },
  ]);
  await expect(call('scenarios', ALL)).rejects.toThrow('EUR/USD');
  await expect(call('valueAtRisk', { scope: ALL, settings })).rejects.toThrow('EUR/USD');
});

test('the grid and a stress test add the currencies, by book and by deal', async () => {
  const { call } = await twoCurrencies();
  const at50 = async (scope) => changeAt(await call('scenarios', scope), 50);
  const [eur, usd] = [await at50(scopeIn('EUR')), await at50(scopeIn('USD'))];
  const total = usd + EUR_USD * eur;
  expect(await at50(ALL)).toEqual(near(total));
  const form = { kind: 'move', parallel: '50', byTenor: '', vols: '' };
  const stress = await call('stressTest', { scope: ALL, form, locale: EN });
  expect(stress.change).toEqual(near(total));
  const inA = usd + (EUR_USD * eur) / 3;
  expect(Object.fromEntries(stress.books.map(({ name, change }) => [name, change]))).toEqual({
    A: near(inA),
    B: near(total - inA),
  });
  expect(stress.worst.reduce((sum, { change }) => sum + change, 0)).toEqual(near(total));
  expect(inWords(stress.warnings)).toContain('exchange rates are held');
  await call('saveStressTest', { name: 'Up', seen: 0, form, locale: EN });
  expect((await call('stressTests', ALL))[0].change).toEqual(near(total));
});

describe('value at risk', () => {
  test('adds the currencies’ P&Ls between the dates that their histories share', async () => {
    const { call, desk } = await twoCurrencies();
    const [eur, usd] = [await call('scenarios', scopeIn('EUR')), await call('scenarios', scopeIn('USD'))];
    const pnl = [
      [10, 25],
      [25, -10],
      [-10, 50],
      [0, -25],
    ].map(([inEur, inUsd]) => EUR_USD * changeAt(eur, inEur) + changeAt(usd, inUsd));
    const found = await call('valueAtRisk', { scope: ALL, settings: saveHistories(desk) });
    expect(found.pnl).toEqual(pnl.map((change) => expect.closeTo(change, 1)));
    expect(found.valueAtRisk).toBeCloseTo(-pnl.toSorted((a, b) => a - b)[1], 1);
    for (const parts of [found.currencies, found.books, found.deals])
      for (const figure of ['valueAtRisk', 'expectedShortfall'])
        expect(parts.reduce((sum, part) => sum + part[figure], 0)).toBeCloseTo(found[figure], 1);
    expect(found.warnings.map(({ code }) => code)).toContain('fx-held');
    expect(inWords(found.warnings)).toContain('EUR: Another currency’s history lacks 1 date');
  });

  test('is refused on histories that do not overlap', async () => {
    const { call, desk } = await twoCurrencies();
    const settings = saveHistories(desk);
    const earlier = { yields: 'par', series: ['1Y'], dates: ['2020-01-02', '2020-01-03'], rates: [[0.01], [0.02]] };
    desk.store.histories.save('Old USD rates', earlier, '2024-01-09');
    settings.byCurrency.USD.rates = '3';
    await expect(call('valueAtRisk', { scope: ALL, settings })).rejects.toThrow('EUR and USD share 0 dates');
  });

  test('has a limit whose use is foreseen on the ticket, even in a currency that is new to the book', async () => {
    const { call, desk, bookTicket, setFx } = await twoCurrencies();
    const settings = saveHistories(desk);
    await call('setVarLimit', { book: 'B', currency: 'USD', allCurrencies: true, limit: '1', settings, locale: EN });
    expect(await call('storedVarLimit', { book: 'B', currency: 'USD' })).toBeNull();
    const [{ after }] = await call('ticketVarLimit', { form: DOLLAR_CAP, locale: EN, book: 'B', amending: null });
    await bookTicket(DOLLAR_CAP, 'B');
    const { valueAtRisk } = await call('valueAtRisk', { scope: { ...ALL, book: 'B' }, settings });
    expect(after[0]).toEqual(near(valueAtRisk));
    expect(await call('varLimits')).toMatchObject([{ allCurrencies: true, used: near(valueAtRisk), breached: true }]);
    setFx({});
    expect(await call('varLimits')).toMatchObject([{ used: null, lacksFx: true }]);
  });
});

describe('a limit on all currencies', () => {
  const setLimit = (call, delta, more = {}) =>
    call('setLimits', { book: 'A', currency: 'USD', allCurrencies: true, typed: { delta }, locale: EN, ...more });
  const queries = async (call, form) =>
    (await call('reviewTicket', { form, locale: EN, book: 'A' })).bookingWarnings.filter((text) => /limit/.test(text));

  test('stands beside the currency’s own, and keeps its currency', async () => {
    const { call, net } = await twoCurrencies();
    const [eur, usd] = [await net('EUR', { book: 'A' }), await net('USD', { book: 'A' })];
    await setLimit(call, '1k');
    await setLimit(call, '1m', { allCurrencies: false });
    await call('chooseReportingCurrency', { currency: 'EUR' });
    expect(await call('limits')).toMatchObject([
      { currency: 'USD', allCurrencies: true, used: near(usd.delta + EUR_USD * eur.delta), breached: true },
      { currency: 'USD', allCurrencies: false, used: near(usd.delta), breached: false },
    ]);
  });

  test('queries a ticket, and an import whose currencies pass it only together', async () => {
    const { call, net } = await twoCurrencies();
    const inEur = -EUR_USD * (await net('EUR', { book: 'A' })).delta;
    const inUsd = -(await net('USD', { book: 'A' })).delta;
    await setLimit(call, String(Math.round(1.9 * (inEur + inUsd))));
    expect(await queries(call, FORM)).toEqual([]);
    expect(await queries(call, DOLLAR_CAP)).toEqual([]);
    const would = Math.round(-5 * inEur - inUsd).toLocaleString('en-US');
    expect(await queries(call, { ...FORM, notional: '100m' })).toEqual([
      expect.stringContaining(`Net DV01 in A, over all currencies, would be USD ${would}, past`),
    ]);
    const cap = { product: 'cap', side: 'sell', tradeDate: AS_OF, end: '5Y' };
    const text = JSON.stringify([
      { ...cap, id: 'E', index: FORM.index, notional: 25e6, capStrike: 0.03 },
      { ...cap, id: 'U', index: 'USD-SOFR', notional: 40e6, capStrike: 0.04 },
    ]);
    await expect(
      call('commitImport', { text, options: { as: 'trades' }, name: 'Two', book: 'A' }),
    ).rejects.toMatchObject({ unconfirmed: expect.arrayContaining([expect.stringContaining('over all currencies')]) });
  });

  test('foresees a correction that changes a deal’s currency', async () => {
    const { call, confirm, seen, euroDeal } = await twoCurrencies();
    await setLimit(call, '1m');
    const { limits } = await call('ticketHedge', { form: DOLLAR_CAP, locale: EN, book: 'A', amending: euroDeal });
    await confirm('amendDeal', { ...(await seen(DOLLAR_CAP)), deal: { id: euroDeal, version: 1 }, reason: '' });
    expect(limits[0].withDeal.used).toEqual(near((await call('limits'))[0].used));
  });

  test('cannot be measured without a rate, however high it is', async () => {
    const { call, setFx } = await twoCurrencies();
    await setLimit(call, '1000m');
    setFx({});
    const missingFx = expect.stringContaining('EUR/USD');
    expect(await call('limits')).toMatchObject([{ used: null, breached: false, missingFx }]);
    expect(await queries(call, DOLLAR_CAP)).toEqual([expect.stringMatching(/cannot be measured.*EUR\/USD/)]);
    const { limits } = await call('ticketHedge', { form: DOLLAR_CAP, locale: EN, book: 'A', amending: null });
    expect(limits).toMatchObject([{ withDeal: { used: null, missingFx } }]);
  });
});

test('a counterparty has its share of every figure, whichever was asked for before', async () => {
  const { call, desk } = await twoCurrencies();
  const settings = { ...saveHistories(desk), rates: '1', byCurrency: undefined };
  async function figures(counterparty) {
    const scope = scopeIn('EUR', { counterparty });
    return [
      (await call('exposure', scope)).totals.net.delta,
      changeAt(await call('scenarios', scope), 50),
      (await call('valueAtRisk', { scope, settings })).valueAtRisk,
    ];
  }
  const whole = await figures(null);
  expect(await figures('ACME')).toEqual(whole.map((figure) => near(figure / 3)));
  expect(await figures('Other')).toEqual(whole.map((figure) => near((2 * figure) / 3)));
  expect(await call('currencies', { deal: null, book: null, counterparty: 'Other' })).toEqual(['EUR']);
  expect((await call('riskByCurrency', scopeIn('USD', { counterparty: 'Acme' }))).deals).toBe(2);
  expect(await call('scopeCounterparties', { book: 'B' })).toEqual(['Other']);
});

test('deals that have matured or were unwound in full are not held, and need no rate', async () => {
  const { call, confirm, bookTicket } = await twoCurrencies();
  const old = {
    id: 'old',
    product: 'cap',
    index: 'GBP-SONIA',
    notional: 1e7,
    start: '2020-01-15',
    end: '2Y',
    capStrike: 0.04,
  };
  await confirm('commitImport', { text: JSON.stringify([old]), options: { as: 'trades' }, name: 'Old', book: 'A' });
  const id = await bookTicket(DOLLAR_CAP, 'B');
  await confirm('unwindDeal', {
    deal: { id, version: 1 },
    date: AS_OF,
    share: '100',
    fee: '0',
    reason: '',
    locale: EN,
  });
  const risk = await call('riskByCurrency', scopeIn('USD'));
  expect(risk).toMatchObject({ deals: 3, missingFx: null, currencies: [{ currency: 'EUR' }, { currency: 'USD' }] });
  const { values } = await call('dealValues', { book: null, asOf: null });
  const held = risk.currencies.reduce((sum, { totals }) => sum + totals.net.value, 0);
  expect(values.reduce((sum, value) => sum + value, 0)).toEqual(near(held));
});
