// @storage: histories that a fetch replaces
import { execFile } from 'node:child_process';
import { utils, write } from '@e965/xlsx';
import { zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { collect } from '../../electron/desk/public/collect';
import { missingBookFixings } from '../../electron/desk/public/fixings';
import { BANK_HISTORY, heldHistory, TREASURY_HISTORY } from '../../electron/desk/public/histories';
import { nodeTransport } from '../../electron/desk/public/node-transport';
import { planFetch } from '../../electron/desk/public/plan';
import { SOURCE_NAMES } from '../../electron/desk/public/sources';
import { storeCollected } from '../../electron/desk/public/store';
import { localDate } from '../../core/dates/local';
import { Cancelled } from '../../electron/desk/shared/failure';
import { publicVol } from '../../electron/desk/shared/public-days';
import { workingMarket } from '../../electron/desk/shared/working-market';
import { changeMarket } from '../support/set-market';
import { FORM, testDesk } from '../support/desk';
import { startMirror } from '../support/mirror';
import { EN } from '../support/pricing';
import { BIN, scratch, serve } from '../support/scratch';

const TODAY = '2026-03-18';
const limits = { idleTimeoutMs: 1500, totalMs: 20_000, bytes: 1e6, retryMs: [1] };
const settingsFor = ({ address }, more = {}) => ({
  daily: false,
  euribor: false,
  mirrors: Object.fromEntries(SOURCE_NAMES.map((name) => [name, address])),
  ...more,
});

async function mirrored(today = TODAY) {
  const mirror = await startMirror(today);
  onTestFinished(mirror.close);
  return mirror;
}

async function setUp() {
  const mirror = await mirrored();
  const made = await testDesk();
  const { desk, call, goTo } = made;
  goTo(TODAY);
  await call('setPublicSettings', settingsFor(mirror));
  const fetch = async (sources, { check = false, signal = new AbortController().signal } = {}) =>
    storeCollected(
      desk,
      await collect(planFetch(desk, sources, check), { transport: nodeTransport, signal, limits }),
      check,
    );
  const market = () => workingMarket(desk).data;
  const sofr = (parts) => market()[parts].find(({ index }) => index === 'USD-SOFR');
  return { ...made, mirror, fetch, market, sofr };
}

test('one fetch gives fixings, a dated curve, a vol and a history, and one undo takes the market back', async () => {
  const { desk, call, fetch, market, sofr } = await setUp();
  const report = await fetch([]);
  expect(report.sources.filter(({ ok }) => !ok).map(({ lines }) => lines[0])).toEqual([expect.stringMatching(/404/)]);
  const latest = Object.entries(market().fixings).map(([index, rates]) => [index, rates['2026-03-17']]);
  expect(Object.fromEntries(latest)).toEqual({
    'USD-SOFR': expect.closeTo(0.03517, 12),
    'USD-SOFR-30D-AVG': expect.closeTo(0.03617, 12),
    'EUR-ESTR': expect.closeTo(0.02017, 12),
    'GBP-SONIA': expect.closeTo(0.03717, 12),
  });
  expect(market().asOf).toBe('2026-03-17');
  expect(sofr('curves').quotes.map(({ rate }) => rate)).toEqual(Array(10).fill(0.035));
  expect(sofr('surfaces').source.trades).toBe(20);
  const history = heldHistory(desk, TREASURY_HISTORY);
  expect([history.series, history.dates[0], history.dates.at(-1)]).toEqual([
    ['1M', '1Y', '10Y'],
    '2021-01-04',
    '2026-03-17',
  ]);
  expect((await fetch([])).notes).toEqual(['The market is unchanged.']);
  expect(desk.store.histories.list()).toHaveLength(1);
  await call('retraceMarket', { direction: 'undo', id: (await call('marketHistory')).undo.id });
  expect([market().fixings, sofr('curves').illustrative]).toEqual([{}, true]);
});

test('it fills the gaps of the books, and of older dates no others', async () => {
  const { desk, call, mirror, bookTicket, fetch, market, goTo } = await setUp();
  goTo('2025-06-16');
  await bookTicket({ ...FORM, index: 'EUR-EURIBOR-3M' });
  await bookTicket({ ...FORM, index: 'USD-SOFR' });
  goTo(TODAY);
  await expect(fetch(['euribor'])).rejects.toThrow(/licence from EMMI/);
  expect((await fetch(['fed'])).notes.join()).toMatch(/still lack \d EUR-EURIBOR-3M fixings/);
  expect(mirror.asked.join()).not.toMatch(/EURIBOR/);
  const needed = missingBookFixings(desk).map(({ date }) => date);
  await call('setPublicSettings', settingsFor(mirror, { euribor: true }));
  await fetch(['euribor']);
  expect(missingBookFixings(desk)).toEqual([]);
  const old = (dates) => dates.filter((date) => date < '2026-02-01').sort();
  expect(old(needed).length).toBeGreaterThan(1);
  expect(old(Object.keys(market().fixings['EUR-EURIBOR-3M']))).toEqual(old(needed));
});

test('a revision is taken and shown, and a typed fixing stays until the user says', async () => {
  const { call, mirror, fetch, market } = await setUp();
  await fetch(['fed']);
  await call('editMarket', {
    edit: { type: 'fixing', index: 'USD-SOFR', date: '2026-03-12', text: '3.6' },
    locale: EN,
  });
  mirror.revised['2026-03-16'] = 3.55;
  const { revised, disputed } = await fetch(['fed']);
  const percent = (date) => Number((100 * market().fixings['USD-SOFR'][date]).toFixed(6));
  expect(revised).toMatchObject([{ date: '2026-03-16', held: expect.closeTo(0.03516, 12) }]);
  expect(disputed).toMatchObject([{ date: '2026-03-12', published: expect.closeTo(0.03512, 12) }]);
  expect([percent('2026-03-16'), percent('2026-03-12')]).toEqual([3.55, 3.6]);
  await call('acceptPublic', { what: 'fixings' });
  expect(percent('2026-03-12')).toBe(3.512);
});

test('the user’s own curve and vols stay, and their market never goes back', async () => {
  const { desk, confirm, mirror, fetch, market, sofr } = await setUp();
  const own = (parts) => parts.map((part) => ({ ...part, illustrative: undefined }));
  const before = changeMarket(desk, (data) => ({ ...data, curves: own(data.curves), surfaces: own(data.surfaces) }));
  mirror.faults['2026_03_17'] = (response) => response.writeHead(403).end();
  expect((await fetch(['dtcc'])).offered).toMatchObject([{ date: '2026-03-16' }]);
  expect(market()).toEqual(before);
  expect(publicVol(desk).source.trades).toBe(18);
  await confirm('acceptPublic', { what: 'curves' });
  expect([market().asOf, sofr('curves').quotedOn, market().surfaces]).toEqual([TODAY, '2026-03-16', before.surfaces]);
});

test('a fetched curve or vol that the user has changed is their own', async () => {
  const { call, confirm, fetch, market } = await setUp();
  await fetch(['dtcc']);
  await call('editMarket', { edit: { type: 'quotes', index: 'USD-SOFR', row: 0, text: '3.52' }, locale: EN });
  await confirm('editMarket', { edit: { type: 'vols', index: 'USD-SOFR', row: 0, column: 0, text: '90' }, locale: EN });
  const edited = market();
  expect((await fetch(['dtcc'])).offered).toHaveLength(1);
  expect(market()).toEqual(edited);
});

test('the Bank’s curve is taken on its own date, and its history outlives the month', async () => {
  const { desk, mirror, fetch, market } = await setUp();
  async function fetchDay(serial) {
    const book = utils.book_new(
      utils.aoa_to_sheet([['years:', 0.5, 1, 2], ['#VALUE!'], [serial, 3.6, 3.5, 3.4]]),
      '4. spot curve',
    );
    const workbook = new Uint8Array(write(book, { type: 'array', bookType: 'xlsx' }));
    mirror.faults['yield-curves'] = (response) =>
      response.end(zipSync({ 'OIS daily data current month.xlsx': workbook }));
    await fetch(['boe-curve']);
  }
  await fetchDay(46080);
  await fetchDay(46083);
  const { discountFactors } = market().curves.find(({ index }) => index === 'GBP-SONIA');
  expect(market().asOf).toBe('2026-03-02');
  expect(discountFactors['2027-03-02']).toBeCloseTo(Math.exp(-0.035), 10);
  expect(heldHistory(desk, BANK_HISTORY).dates).toEqual(['2026-02-27', '2026-03-02']);
});

test.each([
  ['an error page under status 200', (response) => response.end('<!DOCTYPE html><p>Sorry'), /web page/, 1],
  ['a refusal', (response) => response.writeHead(403).end(), /refused.*403/, 1],
  ['a server’s fault', (response) => response.writeHead(503).end(), /503/, 2],
  ['a stall', (response) => response.write('{'), /sent nothing for/, 2],
  ['a cut reply', (response, body) => response.write(body.slice(0, 99), () => response.destroy()), /cut short/, 2],
  ['half a file', (response, body) => response.end(body.slice(0, 99)), /JSON/, 1],
  ['too much', (response) => response.end(' '.repeat(2e6)), /more than 1 MB/, 1],
  ['a circle', (response) => response.writeHead(302, { location: '/sofrai' }).end(), /too often/, 5],
])('%s fails that source alone, and stores none of it', async (_name, fault, why, tries) => {
  const { mirror, fetch, market } = await setUp();
  mirror.faults.sofrai = fault;
  const { sources } = await fetch(['fed', 'ecb']);
  expect(sources).toMatchObject([{ ok: false, lines: [expect.stringMatching(why)] }, { ok: true }]);
  expect(Object.keys(market().fixings)).toEqual(['EUR-ESTR']);
  expect(mirror.asked.filter((url) => url.includes('sofrai'))).toHaveLength(tries);
});

test('a redirect to another host is not followed', async () => {
  const { mirror, fetch } = await setUp();
  const other = await mirrored();
  mirror.faults.EST = (response) => response.writeHead(302, { location: other.address }).end();
  expect((await fetch(['ecb'])).sources[0].lines[0]).toMatch(/does not contact/);
  expect(other.asked).toEqual([]);
});

test('empty ranges, a check and a cancelled fetch store no market', async () => {
  const { desk, mirror, fetch } = await setUp();
  expect((await fetch(['fed', 'dtcc', 'treasury'], { check: true })).sources.every(({ ok }) => ok)).toBe(true);
  mirror.faults = {
    secured: (response) => response.end('{ "refRates": [] }'),
    EST: (response) => response.end(),
    iadb: (response) => response.end('DATE,IUDSOIA\r\n'),
  };
  expect((await fetch(['fed', 'ecb', 'boe'])).sources.map(({ ok }) => ok)).toEqual([true, true, true]);
  const control = new AbortController();
  mirror.faults = { EST: () => control.abort() };
  await expect(fetch(['fed', 'ecb'], { signal: control.signal })).rejects.toThrow(Cancelled);
  expect([desk.store.markets.working(), desk.store.histories.list()]).toEqual([undefined, []]);
});

test('under test, a source with no mirror has no address', async () => {
  const { desk, call } = await testDesk();
  expect(planFetch(desk, [], false).map(({ address }) => address)).toEqual(Array(7).fill(undefined));
  await expect(call('setPublicSettings', settingsFor({ address: 'rates' }))).rejects.toThrow(/mirror for New York Fed/);
});

test('the command fetches, and fails if a source does', async () => {
  const mirror = await mirrored(localDate(new Date()));
  const env = { ...process.env, CAPLET_MIRROR: mirror.address, CAPLET_DB: scratch().db };
  const run = (...args) =>
    new Promise((done) =>
      execFile(process.execPath, [BIN, 'fetch', ...args], { env }, (error, out) => done([error?.code ?? 0, out])),
    );
  expect(await run('--list')).toEqual([0, expect.stringContaining('EMMI')]);
  expect(mirror.asked).toEqual([]);
  expect(await run('fed')).toEqual([0, expect.stringMatching(/Added \d+ fixings[^]*Terms of Use/)]);
  const [status, out] = await run('ecb', 'boe-curve', '--check', '--json');
  expect([status, JSON.parse(out).sources.map(({ ok }) => ok)]).toEqual([1, [true, false]]);
});

test('a desk contacts nobody until the daily refresh is on, and then once a day', async () => {
  const mirror = await mirrored(localDate(new Date()));
  const { db } = scratch();
  async function session(work) {
    const server = await serve(db);
    await work(server).finally(() => server.stop());
  }
  await session((server) => server.call('setPublicSettings', settingsFor(mirror)));
  await session((server) => server.call('setPublicSettings', settingsFor(mirror, { daily: true })));
  expect(mirror.asked).toEqual([]);
  await session((server) =>
    expect.poll(async () => (await server.call('publicSources')).last, { timeout: 60_000 }).not.toBeNull(),
  );
  mirror.asked.length = 0;
  await session(async (server) => {
    await server.call('remember', { key: 'view', value: null });
    await server.call('fetchPublic', { sources: ['ecb'], check: true });
  });
  expect(mirror.asked).toEqual([expect.stringContaining('/EST/')]);
});
