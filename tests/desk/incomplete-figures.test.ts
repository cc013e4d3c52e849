import { describe, expect, test } from 'vitest';
import { changeMarket } from '../support/set-market';
import { FORM, testDesk } from '../support/desk';
import { AS_OF, EN } from '../support/pricing';

const scope = { deal: null, book: null, currency: 'EUR' };
const PRICED = {
  id: 'Priced',
  product: 'cap',
  index: FORM.index,
  notional: 1e8,
  start: '2026-03-19',
  end: '5Y',
  capStrike: 0.025,
};
/** Its running period has no fixing. */
const UNFIXED = { ...PRICED, id: 'Unfixed', start: '2025-06-19' };
const SETTINGS = { rates: '1', vols: '', days: '20', confidence: '90', horizon: '1' };
const MOVE = { kind: 'move', parallel: '100', byTenor: '', vols: '' };
const PROPOSAL = { scope, kind: 'ladder', spread: '', tenor: '', history: null, pricedAlone: true, into: 'A' };
const codes = ({ warnings }) => warnings.map(({ code }) => code);

function historyOf(count, last = AS_OF) {
  const dates = Array.from({ length: count }, (_, n) =>
    new Date(Date.parse(last) - (count - 1 - n) * 864e5).toISOString().slice(0, 10),
  );
  return {
    yields: 'par',
    series: ['2Y', '10Y'],
    dates,
    rates: dates.map((_, n) => [0.02 + 0.001 * Math.sin(n * n), 0.03 + 0.001 * Math.cos(n * n)]),
  };
}

async function deskWith(trades) {
  const made = await testDesk();
  const { call, desk } = made;
  changeMarket(desk, (data) => ({ ...data, fixings: {} }));
  await call('commitImport', { text: JSON.stringify(trades), options: { as: 'trades' }, name: 'File', book: 'A' });
  desk.store.histories.save('EUR swaps', historyOf(21), AS_OF);
  await call('setLimits', {
    book: 'A',
    currency: 'EUR',
    typed: { delta: '1bn', bucket: '', gamma: '', vega: '' },
    locale: EN,
  });
  await call('saveStressTest', { name: 'Up', seen: 0, form: MOVE, locale: EN });
  async function varLimit(settings = {}) {
    await call('setVarLimit', {
      book: 'A',
      currency: 'EUR',
      limit: '1bn',
      settings: { ...SETTINGS, ...settings },
      locale: EN,
    });
    return (await call('varLimits'))[0];
  }
  return { ...made, varLimit };
}

test('with no deal priced, no total has a figure', async () => {
  const { call, varLimit } = await deskWith([UNFIXED]);
  expect((await call('exposure', scope)).totals).toEqual({ gross: null, net: null });
  const { rows } = await call('scenarios', scope);
  expect(new Set(rows.flatMap(({ cells }) => cells.map(({ change }) => change)))).toEqual(new Set([null]));
  expect(await call('stressTests', scope)).toMatchObject([{ change: null, lost: 1 }]);
  expect(await call('stressTest', { scope, form: MOVE, locale: EN })).toMatchObject({
    value: null,
    change: null,
    books: [{ change: null }],
  });
  expect(await call('strikeRisk', { scope, days: 180 })).toMatchObject({ unpriced: true, failures: { count: 1 } });
  expect(await call('limits')).toMatchObject([{ used: null, failures: 1 }]);
  expect(await varLimit()).toMatchObject({ used: null, unmeasured: expect.stringContaining('No deal can be priced') });
  await expect(call('proposeHedge', PROPOSAL)).rejects.toThrow('no deal can be priced');
});

test('with only a hedge priced, there is no gross figure', async () => {
  const { call } = await deskWith([UNFIXED, { ...PRICED, hedgeOf: 'book' }]);
  expect((await call('exposure', scope)).totals).toMatchObject({ gross: null, net: { value: expect.any(Number) } });
});

describe.each([
  [[PRICED], ['illustrative-data']],
  [
    [PRICED, UNFIXED],
    ['trades-omitted', 'illustrative-data'],
  ],
])('every total carries the warnings behind it (%#)', (trades, expected) => {
  test(expected.join(' and '), async () => {
    const { call, varLimit } = await deskWith(trades);
    const { hedges, ...proposal } = await call('proposeHedge', PROPOSAL);
    await call('saveSnapshot', { name: 'Earlier' });
    const [{ marketId }] = await call('snapshots');
    const totals = {
      exposure: await call('exposure', scope),
      scenarios: await call('scenarios', scope),
      stress: await call('stressTest', { scope, form: MOVE, locale: EN }),
      saved: (await call('stressTests', scope))[0],
      valueAtRisk: await call('valueAtRisk', { scope, settings: SETTINGS }),
      hedged: await call('hedgedValueAtRisk', {
        scope,
        settings: SETTINGS,
        book: 'A',
        trades: hedges.map(({ trade }) => trade),
      }),
      limit: (await call('limits'))[0],
      varLimit: await varLimit(),
      ticket: (await call('ticketHedge', { form: FORM, locale: EN, book: 'A', amending: null })).limits[0].withDeal,
      proposal,
      pnl: await call('explainPnl', { scope, from: marketId, to: null }),
    };
    for (const [name, total] of Object.entries(totals))
      expect([...new Set(codes(total))].slice(0, expected.length), name).toEqual(expected);
    const lacking = trades.length - 1;
    expect([
      totals.scenarios.unpriced.count,
      totals.saved.lost,
      totals.stress.books[0].omitted,
      totals.valueAtRisk.books[0].omitted,
      (await call('strikeRisk', { scope, days: 180 })).failures.count,
      (await call('bucketDeals', { scope, key: { kind: 'curve', index: 'USD-SOFR', tenor: '1D deposit' } })).omitted,
    ]).toEqual(Array(6).fill(lacking));
    expect(totals.valueAtRisk.deals.map(({ id }) => id)).toEqual(['Priced']);
  });
});

test('cached warnings follow the market', async () => {
  const { call, desk } = await deskWith([PRICED]);
  expect(codes(await call('exposure', scope))).toContain('illustrative-data');
  const real = (parts) => parts.map(({ illustrative, ...part }) => part);
  changeMarket(desk, (data) => ({ ...data, curves: real(data.curves), surfaces: real(data.surfaces) }));
  expect(codes(await call('exposure', scope))).not.toContain('illustrative-data');
});

test('a limit on value at risk is measured only on all its days, enough of them, and its own currency', async () => {
  const { desk, varLimit } = await deskWith([PRICED]);
  desk.store.histories.save('us-treasury-2018-2024.csv', historyOf(21), AS_OF);
  expect((await varLimit()).unmeasured).toBe('');
  expect((await varLimit({ confidence: '99' })).unmeasured).toMatch(/needs 100 changes, and the limit is set on 20/);
  expect((await varLimit({ days: '21' })).unmeasured).toMatch(/set on 21 changes, and the history has 20/);
  expect((await varLimit({ rates: '2' })).unmeasured).toMatch(/USD rates, not EUR/);
});

test('a back-test whose history ends early says so', async () => {
  const { call, desk } = await deskWith([PRICED]);
  desk.store.histories.save('EUR long', historyOf(800), AS_OF);
  const typed = { history: 2, start: '', offset: '', vol: '', rehedge: 'weekly', threshold: '', cost: '', locale: EN };
  expect(codes(await call('backtest', { ...typed, years: '1' }))).toEqual([]);
  expect(codes(await call('backtest', { ...typed, years: '2' }))).toEqual(['history-short']);
});

test('an implied vol carries its deal’s warnings, and says when a premium is of the past', async () => {
  const { call } = await deskWith([PRICED]);
  await call('editMarket', { edit: { type: 'fixing', index: FORM.index, date: '2025-12-17', text: '2' }, locale: EN });
  const asked = async (form, premiums) => codes(await call('impliedVols', { form, premiums, shift: '', locale: EN }));
  const old = { ...FORM, tradeDate: '2025-06-17' };
  expect(await asked(old, ['300k'])).toEqual(expect.arrayContaining(['illustrative-data', 'past-premium']));
  expect(await asked(old, [''])).not.toContain('past-premium');
  expect(await asked(FORM, ['300k'])).not.toContain('past-premium');
});

test.each([
  ['us-treasury-2018-2024.csv', ['2Y'], 'USD'],
  ['US Treasury par yields (fetched)', ['2Y'], 'USD'],
  ['Bank of England SONIA curve (fetched)', ['2Y'], 'GBP'],
  ['uk_gilt_2018.csv', ['2Y'], 'GBP'],
  ['Pasted', ['EURIBOR6M'], 'EUR'],
  ['€STR', ['rate'], 'EUR'],
  ['group treasury rates', ['2Y'], null],
  ['august trust', ['2Y'], null],
  ['Euro dollar futures', ['2Y'], null],
  ['EUR', ['SOFR'], null],
])('the history %s of %s is in %s', async (name, series, currency) => {
  const { call, desk } = await testDesk();
  desk.store.histories.save(name, { yields: 'zero', series, dates: [AS_OF], rates: [[0.02]] }, AS_OF);
  expect((await call('histories'))[0].currency).toBe(currency);
});

test('rich or cheap gives no verdict on another currency or simulated rates, and says what it cannot know', async () => {
  const { call, desk } = await testDesk();
  const stored = { 'EUR swaps': AS_OF, 'US Treasury': AS_OF, Rates: AS_OF, 'EUR old': '2024-12-31' };
  for (const [name, last] of Object.entries(stored)) desk.store.histories.save(name, historyOf(400, last), AS_OF);
  const on = async (id) => {
    const found = await call('richOrCheap', { form: FORM, locale: EN, id, series: '2Y', model: 'normal' });
    return [found.comparable, ...codes(found), found.last];
  };
  expect(await on(1)).toEqual([true, AS_OF]);
  expect(await on(2)).toEqual([false, 'history-mismatch', AS_OF]);
  expect(await on(3)).toEqual([true, 'history-proxy', AS_OF]);
  expect(await on(4)).toEqual([true, 'history-stale', '2024-12-31']);
  expect((await on(0)).slice(0, 2)).toEqual([false, 'illustrative-data']);
});
