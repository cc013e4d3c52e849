// Exchange rates by every route into the market, and out again in a statement. Every figure is invented.
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, onTestFinished, test } from 'vitest';
import { illustrativeMarket } from '../../core/market/illustrative';
import { preparePublication } from '../../core/market-edits/publication';
import { readForDesk, storeReading } from '../../electron/desk/import/importing';
import { followLink, linkFile } from '../../electron/desk/import/links';
import { markDeals } from '../../electron/desk/blotter/marks';
import { collect } from '../../electron/desk/public/collect';
import { nodeTransport } from '../../electron/desk/public/node-transport';
import { planFetch } from '../../electron/desk/public/plan';
import { fetchFailed } from '../../electron/desk/public/report';
import { storeCollected } from '../../electron/desk/public/store';
import { workingMarket } from '../../electron/desk/shared/working-market';
import { FORM, testDesk } from '../support/desk';
import { startMirror } from '../support/mirror';
import { EN } from '../support/pricing';
import { read, reading } from '../support/reading';
import { scratch } from '../support/scratch';

const MONDAY = '2026-03-16';
const TUESDAY = '2026-03-17';
const CODES = ['USD', 'JPY', 'CYP', 'CZK', 'DKK', 'GBP', 'HUF', 'PLN', 'SEK', 'CHF'];
const ecbRow = (date, usd, cyp = 'N/A') => [date, usd, 170.5, cyp, 24.5, 7.47, 0.85, 390, 4.25, 10.9, 0.92, ''];
const HISTORY = [
  ['Date', ...CODES, ''],
  ecbRow('2026-03-18', 1.13),
  ecbRow('2026-03-13', 1.12),
  ecbRow('2007-12-31', 1.47, 0.58),
]
  .map((row) => row.join())
  .join('\n');

async function setUp() {
  const made = await testDesk();
  made.goTo(MONDAY);
  const edit = (change) => made.call('editMarket', { edit: change, locale: EN });
  async function load(text, options = {}) {
    const found = await readForDesk(made.desk, Buffer.from(text), options);
    storeReading(made.desk, found.reading, options, { name: 'a paste', book: '' });
    return found.reading.rowLog.notes.join(' ');
  }
  return {
    ...made,
    edit,
    load,
    type: (pair, text) => edit({ type: 'fx', pairs: [pair], text }),
    market: () => workingMarket(made.desk).data,
    rates: async () => (await made.call('fxView')).rows.map((row) => Object.values(row).join(' ')),
  };
}

describe('reading', () => {
  const options = { asOf: MONDAY };

  test('the ECB’s history gives the last row by the date, without the currencies that it no longer has', async () => {
    const { fx, fxDates } = await read(zipSync({ 'eurofxref-hist.csv': strToU8(HISTORY) }), options);
    expect([fx['EUR/USD'], fxDates['EUR/USD'], fx['EUR/CYP']]).toEqual([1.12, '2026-03-13', undefined]);
    await expect(read(HISTORY, { asOf: '2001-01-01' })).rejects.toThrow('begin on 2007-12-31');
  });

  test('the ECB’s daily file, and what `read` prints of it', async () => {
    const value = await read(
      [['Date', ...CODES, ''], ecbRow('13 March 2026', 1.12)].map((row) => row.join(', ')).join('\r\n'),
      options,
    );
    expect([value.fx['EUR/JPY'], value.fxDates['EUR/JPY']]).toEqual([170.5, '2026-03-13']);
    expect(await read(JSON.stringify(value), options)).toEqual(value);
  });

  test.each([
    'EUR/USD\t1.032\nUSD/JPY\t151.8',
    'Pair;Rate\neurusd;1,032\nUSDJPY Curncy;151,8',
    'EUR/USD 1.032\nUSD/JPY 151.8',
    'Date,EUR/USD,USDJPY\n2026-03-16,1.032,151.8\n2026-03-13,1,150',
    'Date,Pair,Rate\n16/03/2026,EUR/USD,1.032\n16/03/2026,USD/JPY,151.8\n13/03/2026,USD/JPY,150',
  ])('a paste of %j', async (text) => {
    expect((await read(text, options)).fx).toEqual({ 'EUR/USD': 1.032, 'USD/JPY': 151.8 });
  });

  test.each([
    ['EUR/USD,1.03\nUSD/EUR,0.97', 'row 2: USD/EUR is there twice'],
    ['EUR/USD,-1.03', 'not an exchange rate'],
    ['EUR/USD,1.03%', 'not an exchange rate'],
    ['EUR/USD,1.03,1.04', 'needs one rate'],
    ['EUR/USD,1.03\nGBP/USD,abc', 'row 2: GBP/USD needs one rate'],
    ['EUR/USD,1.03\nCable,1.24', 'row 2: "Cable" is not a pair'],
    ['EUR/USD,1.03,02/03/2026', '--date-order'],
    ['Tenor,Rate', 'no exchange rates'],
  ])('%j is refused', async (text, why) => {
    await expect(read(text, { ...options, as: 'fx' })).rejects.toThrow(why);
  });

  test('a few currencies across the top are not taken for the ECB’s unless that is asked for', async () => {
    const text = 'Date,USD\n2026-03-12,1.1\n2026-03-13,1.2';
    expect((await reading(text, { ...options, index: 'USD-SOFR', unit: 'percent' })).as).toBe('fixings');
    expect((await read(text, { ...options, as: 'fx' })).fx).toEqual({ 'EUR/USD': 1.2 });
  });
});

test('a typed rate displaces the made-up ones, is checked, ages, and can be confirmed, removed and undone', async () => {
  const { call, edit, type, rates, market } = await setUp();
  await type('eurusd', '1.12');
  expect([market().fx, market().fxIllustrative]).toEqual([{ 'EUR/USD': 1.12 }, undefined]);
  await expect(type('EUR/USD', '0.893')).rejects.toMatchObject({ unconfirmed: [expect.stringContaining('inverted')] });
  await type('USD/EUR', '0.89');
  await edit({ type: 'carry', asOf: TUESDAY });
  expect(await rates()).toEqual([`USD/EUR 0.89 ${MONDAY} true`]);
  expect((await call('fxChanges')).byPair).toEqual({ 'USD/EUR': 0 });
  await edit({ type: 'confirm-fx', pair: 'USD/EUR' });
  await type('USD/EUR', '');
  expect(await rates()).toEqual([]);
  await call('retraceMarket', { direction: 'undo', id: (await call('marketHistory')).undo.id });
  expect(await rates()).toEqual([`USD/EUR 0.89 ${TUESDAY} false`]);
});

test('real rates outlive a whole market that lacks them or has made-up ones, unless it replaces', async () => {
  const { load, rates, market } = await setUp();
  await load(HISTORY);
  expect(await rates()).toContain('EUR/USD 1.12 2026-03-13 true');
  const held = market().fx;
  await load(JSON.stringify(illustrativeMarket(TUESDAY)));
  expect([market().fx, market().fxIllustrative]).toEqual([held, undefined]);
  const bare = { asOf: TUESDAY, curves: [] };
  await load(JSON.stringify({ ...bare, fx: { 'USD/EUR': 0.89 } }));
  expect(await rates()).toEqual(
    expect.arrayContaining([`USD/EUR 0.89 ${TUESDAY} false`, 'EUR/GBP 0.85 2026-03-13 true']),
  );
  const published = market();
  expect(await load(JSON.stringify(bare), { replace: true })).toContain('removes 9 rates');
  const { message } = preparePublication(market(), { published, superseded: false, deals: () => [] });
  expect(message).toContain('drops 9 FX rates');
});

test('an older direct rate gives way to a later cross', async () => {
  const { type, edit, load, market } = await setUp();
  await type('GBP/USD', '1.3');
  await edit({ type: 'carry', asOf: '2026-03-18' });
  expect(await load(HISTORY)).toContain('removes 1 rate (GBP/USD)');
  expect(market().fx['GBP/USD']).toBeUndefined();
});

test('a linked file drives its own pairs alone, and a jump in it is held back', async () => {
  const { desk, type, market } = await setUp();
  const { file } = scratch();
  await type('USD/JPY', '152');
  await linkFile(desk, file('fx.csv', 'EUR/USD,1.12\nGBP/USD,1.3'), {});
  async function save(text) {
    file('fx.csv', text);
    await followLink(desk, desk.store.links.list()[0]);
  }
  await save('EUR/USD,1.125');
  await save('EUR/USD,11.25');
  expect(market().fx).toEqual({ 'USD/JPY': 152, 'EUR/USD': 1.125 });
  expect(desk.store.links.list()[0].error).toContain('EUR/USD moves');
});

test('a fetch takes the last rates by the market’s date, keeps the user’s later one, and refuses another series', async () => {
  const { desk, call, type, rates } = await setUp();
  const mirror = await startMirror(MONDAY);
  onTestFinished(mirror.close);
  await call('setPublicSettings', { daily: false, euribor: false, mirrors: { ecb: mirror.address } });
  const network = { transport: nodeTransport, signal: new AbortController().signal };
  const fetch = async () => storeCollected(desk, await collect(planFetch(desk, ['ecb-fx'], false), network), false);
  await type('EUR/USD', '1.12');
  expect((await fetch()).notes).toEqual(['Took 5 exchange rates.', expect.stringContaining('own EUR/USD')]);
  expect(await rates()).toEqual(
    expect.arrayContaining([`EUR/USD 1.12 ${MONDAY} false`, 'EUR/GBP 0.863 2026-03-13 true']),
  );
  expect((await fetch()).notes).toContain('The market is unchanged.');
  mirror.faults['D.GBP'] = (response, body) => response.end(body.replaceAll('GBP', 'NOK'));
  expect((await fetch()).sources[0]).toMatchObject({ ok: false, lines: [expect.stringContaining('EUR/NOK')] });
});

test('a past statement in one currency is at its mark’s rates, and names them', async () => {
  const { desk, call, type, edit, goTo, bookTicket } = await setUp();
  await bookTicket();
  await bookTicket({ ...FORM, index: 'USD-SOFR' });
  await type('EUR/USD', '1.12');
  markDeals(desk);
  goTo(TUESDAY);
  await edit({ type: 'carry', asOf: TUESDAY });
  await type('EUR/USD', '1.13');
  const scope = { book: null, asOf: MONDAY, in: 'USD' };
  const { totals, converted } = await call('statementView', scope);
  const inCurrency = Object.fromEntries(totals.map((total) => [total.currency, total]));
  for (const figure of ['value', 'net'])
    expect(converted.total[figure]).toBeCloseTo(1.12 * inCurrency.EUR[figure] + inCurrency.USD[figure], 6);
  const { base64 } = await call('statement', { ...scope, format: 'xlsx' });
  const text = Object.values(unzipSync(Buffer.from(base64, 'base64'))).map((part) => strFromU8(part));
  expect(text.join()).toContain(`EUR/USD 1.1200 (${MONDAY})`);
  await expect(call('statement', { ...scope, in: 'GBP', format: 'pdf' })).rejects.toThrow('no EUR/GBP or USD/GBP');
});

test('curves and vols show their change since the last close, and snapshots are told apart', async () => {
  const { desk, call, edit, load, goTo, bookTicket } = await setUp();
  const index = 'EUR-EURIBOR-6M';
  expect([await call('curveChanges', { index }), await call('indicesInUse')]).toEqual([null, []]);
  await bookTicket();
  expect((await call('indicesInUse')).sort()).toEqual(['EUR-ESTR', index]);
  markDeals(desk);
  goTo(TUESDAY);
  await edit({ type: 'carry', asOf: TUESDAY });
  await edit({ type: 'quotes', index, row: 1, text: '+3' });
  await edit({ type: 'vols', index, row: 4, column: 6, text: '-0.5' });
  const { since, byQuote } = await call('curveChanges', { index });
  expect([since, Object.values(byQuote).slice(0, 3)]).toEqual([MONDAY, [0, expect.closeTo(3e-4, 12), 0]]);
  const { byTenor } = await call('volChanges', { index, shift: '' });
  expect(byTenor['5Y'].slice(5, 8)).toEqual([0, expect.closeTo(-0.5e-4, 12), 0]);
  for (const rate of [1.12, 1.121, 1.122]) await load(`EUR/USD,${rate}`);
  const names = (await call('snapshots')).map(({ name }) => name);
  expect([names.length, new Set(names).size]).toEqual([4, 4]);
});

test('a failure to fetch exchange rates fails the command only if they were asked for by name', () => {
  const lacking = (failed) => ['ecb', 'ecb-fx'].map((source) => ({ source, ok: source !== failed }));
  expect(fetchFailed(lacking('ecb-fx'), [])).toBe(false);
  expect(fetchFailed(lacking('ecb-fx'), ['ecb', 'ecb-fx'])).toBe(true);
  expect(fetchFailed(lacking('ecb'), [])).toBe(true);
});

test('dates with dots, and headings in lower case, are read', async () => {
  const options = { as: 'fx', asOf: TUESDAY };
  const expected = { fx: { 'EUR/USD': 1.1625 }, fxDates: { 'EUR/USD': MONDAY } };
  expect(await read('EUR/USD;1,1625;16.03.2026', options)).toEqual(expected);
  expect(await read(`date,usd\n${MONDAY},1.1625`, options)).toEqual(expected);
});
