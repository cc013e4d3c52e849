// @storage: linked files
import { readFile } from 'node:fs/promises';
import { expect, test, vi } from 'vitest';
import { addLink, followLink, linkWatcher } from '../../electron/desk/import/links';
import { storeCollected } from '../../electron/desk/public/store';
import { workingMarket } from '../../electron/desk/shared/working-market';
import { testDesk } from '../support/desk';
import { DAY, dtccZip, flatSwaps, someCaps } from '../support/dtcc';
import { marketFile } from '../support/market-file';
import { AS_OF, EN } from '../support/pricing';
import { caplet, scratch } from '../support/scratch';

vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  return { ...real, readFile: vi.fn(real.readFile) };
});

const USD = 'USD-SOFR';
const CURVE = { as: 'curve', index: USD };
const LATER = '2026-03-24';
const curveText = (fiveYears, title = '') => `${title}\nTenor,Rate (%)\n1Y,4.1\n5Y,${fiveYears}\n`;
const DEAL = { id: 'L1', product: 'cap', index: USD, notional: 1e7, capStrike: 0.04, start: '2027-06-15', end: '2Y' };
const PRIME = {
  name: 'USD-PRIME',
  currency: 'USD',
  kind: 'term',
  frequency: '3M',
  calendars: 'US',
  dayCount: 'ACT/360',
  spotLag: '2',
  fixingLag: '',
  paymentLag: '0',
};

async function setUp() {
  const made = await testDesk();
  const { desk, call, confirm } = made;
  const held = () => workingMarket(desk).data;
  const take = (given, options = {}) =>
    confirm('commitImport', {
      text: typeof given === 'string' ? given : JSON.stringify(given),
      options,
      name: 'a paste',
      book: 'A',
    });
  return {
    ...made,
    held,
    take,
    file: scratch().file,
    curve: () => held().curves.find(({ index }) => index === USD),
    edit: (edit) => call('editMarket', { edit, locale: EN }),
    follow: () => followLink(desk, desk.store.links.list()[0]),
    undo: async () => call('retraceMarket', { direction: 'undo', id: (await call('marketHistory')).undo.id }),
    fetchFixing(effectiveDate, percentRate) {
      const bytes = Buffer.from(JSON.stringify({ refRates: [{ effectiveDate, type: 'SOFR', percentRate }] }));
      return storeCollected(desk, [{ source: 'fed', files: [{ index: USD, bytes }] }], false);
    },
  };
}

test('a linked file’s jump is held back, and a confirmation is good only for the figure that was shown', async () => {
  const { desk, call, file, follow, curve } = await setUp();
  await addLink(desk, file('c.csv', curveText(4.16)), CURVE);
  file('c.csv', curveText(14.16));
  await follow();
  expect(curve().quotes[1].rate).toBeCloseTo(0.0416, 12);
  expect((await call('marketStatus')).badLinks).toEqual([expect.stringContaining('5Y zero rate moves')]);
  const [{ id }] = await call('links');
  const { unconfirmed } = await call('acceptLink', { id }).catch((error) => error);
  file('c.csv', curveText(9.16));
  await expect(call('acceptLink', { id, confirmed: unconfirmed })).rejects.toThrow('Confirm first');
  file('c.csv', curveText(4.17));
  await follow();
  expect([curve().quotes[1].rate, (await call('marketStatus')).badLinks]).toEqual([expect.closeTo(0.0417, 12), []]);
});

test('the commands take a jump, and print its warning', () => {
  const { db, file } = scratch();
  const run = (command, rate) =>
    caplet(command, file('c.csv', curveText(rate)), '--as', 'curve', '--index', USD, '--db', db);
  run('import', 4.16);
  expect(run('link', 14.16)).toMatchObject({
    out: expect.stringContaining('is now in'),
    err: expect.stringContaining('zero rate moves'),
  });
  expect(run('import', 4.16)).toMatchObject({
    out: expect.stringContaining('is now in'),
    err: expect.stringContaining('zero rate moves'),
  });
});

test('a typed edit asks about a wing vol, a far quote or a curve that no longer builds, and never of illustrative data', async () => {
  const { edit, take } = await setUp();
  await edit({ type: 'quotes', index: USD, row: 10, text: '9' });
  const grid = {
    ...marketFile(USD).surfaces[0],
    strikes: [0.03, 0.04, 0.08],
    vols: [
      [0.008, 0.008, 0.008],
      [0.009, 0.009, 0.009],
    ],
  };
  await take(marketFile(USD, AS_OF, { surfaces: [grid] }));
  await expect(edit({ type: 'vols', index: USD, row: 1, column: 2, text: '190' })).rejects.toThrow(
    '5Y vol at 8% moves from 90',
  );
  await expect(edit({ type: 'add-quote', index: USD, label: '6Y', text: '13' })).rejects.toThrow('zero rate moves');
  expect(await edit({ type: 'quotes', index: USD, row: 1, text: '+20' })).toContain('3.2%');
  await edit({ type: 'add-quote', index: USD, label: '30Y', text: '3.2' });
  await expect(edit({ type: 'quotes', index: USD, row: 2, text: '23.2' })).rejects.toThrow('Nothing could be priced');
});

test('a linked market does not undo a roll, and its quotes keep their age', async () => {
  const { desk, file, follow, held, edit, curve, goTo } = await setUp();
  await addLink(desk, file('m.json', marketFile(USD)), { as: 'market' });
  goTo(LATER);
  await edit({ type: 'carry', asOf: LATER });
  const saved = marketFile(USD);
  saved.curves[0].quotes[1].rate = 0.031;
  file('m.json', saved);
  await follow();
  expect([held().asOf, curve().quotedOn, curve().quotes[1].rate]).toEqual([LATER, AS_OF, 0.031]);
});

test('a read that fails on a lock is tried again, and a bad save is not', async () => {
  const { desk, file, follow, curve } = await setUp();
  await addLink(desk, file('c.csv', curveText(4.16)), CURVE);
  const due = linkWatcher(desk);
  const isDue = async () => (await due().then(due)).length > 0;
  file('c.csv', curveText(4.2));
  readFile.mockRejectedValueOnce(Object.assign(new Error('resource busy or locked'), { code: 'EBUSY' }));
  await follow();
  expect([desk.store.links.list()[0].error, await isDue()]).toEqual([expect.stringContaining('locked'), true]);
  await follow();
  expect([curve().quotes[1].rate, await isDue()]).toEqual([expect.closeTo(0.042, 12), false]);
  file('c.csv', curveText('#N/A N/A'));
  await follow();
  expect(await isDue()).toBe(false);
});

test('a fixing is compared with its neighbours, however far away they are', async () => {
  const { edit } = await setUp();
  const fix = (date, text) => edit({ type: 'fixing', index: 'EUR-EURIBOR-6M', date, text });
  await fix('2025-03-17', '4.15');
  for (const date of ['2025-03-24', '2025-09-17', '2024-09-17'])
    await expect(fix(date, '14.16')).rejects.toThrow(`fixing of ${date} is 14.16%, beside one of 4.15%`);
  await fix('2025-09-17', '2.16');
});

test('a linked curve that loses its long end is held back', async () => {
  const { desk, file, follow, curve } = await setUp();
  const short = 'Tenor,Rate (%)\n1Y,4.1\n2Y,4.1\n';
  await addLink(desk, file('curve.csv', `${short}10Y,4.2\n`), CURVE);
  file('curve.csv', short);
  await follow();
  expect(curve().quotes).toHaveLength(3);
  expect(desk.store.links.list()[0].error).toContain('ends at 2Y, where it ended at 10Y');
});

test('a linked market keeps the date, later holidays, and an index as its deals have it', async () => {
  const { desk, call, confirm, take, held, file, follow } = await setUp();
  await take({ ...marketFile(USD), asOf: LATER });
  await call('setHolidays', { name: 'US', text: '2027-08-04', isNew: true, locale: EN });
  await call('defineIndex', { index: PRIME, isNew: true });
  const { calendars, indices } = held();
  const saved = { ...marketFile(USD), calendars, indices };
  await addLink(desk, file('market.json', saved), { as: 'market' });
  expect(held().asOf).toBe(LATER);

  await call('setHolidays', { name: 'US', text: '2027-11-09', isNew: true, locale: EN });
  await follow();
  expect(held().calendars.US).toEqual(['2027-08-04', '2027-11-09']);

  await take([{ ...DEAL, index: PRIME.name }], { as: 'trades' });
  const redefined = { index: { ...PRIME, dayCount: 'ACT/365F' }, isNew: false };
  await expect(call('defineIndex', redefined)).rejects.toThrow('its day count from ACT/360 to ACT/365F');
  await confirm('defineIndex', redefined);
  await follow();
  expect(held().indices[0].dayCount).toBe('ACT/365F');
  expect(desk.store.links.list()[0].error).toContain('Redefines USD-PRIME under 1 booked deal');
  expect((await call('mark', { asOf: LATER, failures: 1 })).message).toContain(
    'The last save of market.json is not in this market',
  );
});

test('a definition that another window has changed is not overwritten', async () => {
  const { call, held } = await setUp();
  await call('setHolidays', { name: 'US', text: '2027-08-04', isNew: true, locale: EN });
  await call('defineIndex', { index: PRIME, isNew: true });
  const { calendars, indices } = await call('definitions');
  const holidays = (text) =>
    call('setHolidays', { name: 'US', text, isNew: false, seen: calendars[0].version, locale: EN });
  const index = (typed) =>
    call('defineIndex', { index: { ...PRIME, ...typed }, isNew: false, seen: indices[0].version });
  await holidays('2027-06-09');
  await index({ dayCount: 'ACT/365F' });
  await expect(holidays('2027-09-15')).rejects.toThrow('US has changed since you opened it');
  await expect(index({ spotLag: '1' })).rejects.toThrow('USD-PRIME has changed since you opened it');
  expect(held()).toMatchObject({ calendars: { US: ['2027-06-09'] }, indices: [{ dayCount: 'ACT/365F', spotLag: 2 }] });
});

test('a snapshot keeps later holidays and definitions, and Undo does not take them from under a deal', async () => {
  const { call, take, held, undo } = await setUp();
  await take(marketFile(USD));
  await call('setHolidays', { name: 'US', text: '2027-08-04', isNew: true, locale: EN });
  await call('defineIndex', { index: PRIME, isNew: true });
  const id = await call('saveSnapshot', { name: 'Before' });
  await call('setHolidays', { name: 'US', text: '2027-09-15', isNew: true, locale: EN });
  await call('defineIndex', { index: { ...PRIME, paymentLag: '2' }, isNew: false });
  const { calendars, indices } = held();
  expect(await call('useSnapshot', { id })).toContain('your present holidays');
  expect(held()).toMatchObject({ calendars, indices });

  await call('setHolidays', { name: 'US', text: '2027-12-15', isNew: true, locale: EN });
  await take([DEAL], { as: 'trades' });
  await expect(undo()).rejects.toThrow('L1 (period end from 2027-12-16 to 2027-12-15)');
  await call('defineIndex', { index: { ...PRIME, name: 'USD-BASE' }, isNew: true });
  await take([{ ...DEAL, id: 'L2', index: 'USD-BASE' }], { as: 'trades' });
  await expect(undo()).rejects.toThrow('removes USD-BASE, which is used by 1 deal');
});

test.each([
  ['SOFR OIS as of 20 Nov', '2025-11-20'],
  ['SOFR OIS as of 13 Mar 16:00', '2026-03-13'],
  ['SOFR OIS as of 20/11/25', '2025-11-20'],
  ['SOFR OIS as of 11/20/25', '2025-11-20'],
  ['SOFR OIS as of March 12', '2026-03-12'],
  ['SOFR OIS 2026-02-27', '2026-02-27'],
  ['SOFR OIS 03/12/2026', '2026-03-12'],
  ['# as of 10 March 2026', '2026-03-10'],
  ['SOFR OIS spot 12 Mar 2026', undefined],
  ['SOFR OIS tier 1 market', undefined],
  [`SOFR OIS ${AS_OF}`, undefined],
])('a curve titled "%s" is quoted on %s', async (title, quotedOn) => {
  const { take, held, curve } = await setUp();
  await take(curveText(4.16, title), CURVE);
  expect([held().asOf, curve().quotedOn]).toEqual([AS_OF, quotedOn]);
});

test('a dated grid keeps its date, dated discount factors are rebased, and a later curve rolls the market', async () => {
  const { take, held, curve } = await setUp();
  await take(marketFile(USD, '2026-03-02'));
  await take('SOFR normal vols (bp) as of 20 Feb\nTenor,3%,4%\n2Y,80,81\n5Y,90,91\n', { as: 'surface' });
  expect(held().surfaces[0].quotedOn).toBe('2026-02-20');
  await take(curveText(3.1, 'As of 5 Mar'), CURVE);
  expect([held().asOf, curve().quotedOn]).toEqual(['2026-03-05', undefined]);
  await take(`As of 2026-02-05\nDate,Discount factor\n2027-02-05,${Math.exp(-0.04)}\n`, { ...CURVE, replace: true });
  expect(curve().discountFactors['2027-02-05']).toBeCloseTo(Math.exp((-0.04 * (365 - 28)) / 365), 12);
});

test.each(['typed', 'pasted'])('the next day’s file does not undo a %s correction', async (how) => {
  const { take, held, edit } = await setUp();
  const first = { '2026-03-12': 0.0413 };
  await take(marketFile(USD, AS_OF, { fixings: { [USD]: first } }));
  if (how === 'typed') await edit({ type: 'fixing', index: USD, date: '2026-03-12', text: '4.31' });
  else await take({ '2026-03-12': 0.0431 }, { index: USD });
  const next = { ...first, '2026-03-13': 0.043 };
  await take(marketFile(USD, LATER, { fixings: { [USD]: next } }), { replace: true });
  await take(next, { index: USD });
  expect(held().fixings[USD]).toEqual({ '2026-03-12': expect.closeTo(0.0431, 12), '2026-03-13': 0.043 });
  await take(next, { index: USD, replace: true });
  expect(held().fixings[USD]).toEqual(next);
});

test('after a fetch is undone, the old fixing is still the publisher’s, unless the user types it', async () => {
  const { fetchFixing, undo, edit } = await setUp();
  await fetchFixing('2026-03-12', 3.5);
  await fetchFixing('2026-03-12', 3.55);
  await undo();
  expect(await fetchFixing('2026-03-12', 3.55)).toMatchObject({ revised: [{ date: '2026-03-12' }], disputed: [] });
  await edit({ type: 'fixing', index: USD, date: '2026-03-12', text: '3.5' });
  expect(await fetchFixing('2026-03-12', 3.55)).toMatchObject({ revised: [], disputed: [{ date: '2026-03-12' }] });
});

test.each([
  ['the illustrative market', undefined],
  ['the user’s own', marketFile(USD)],
  ['another currency’s', marketFile('EUR-ESTR')],
])('DTCC’s report does the same to %s, dropped or fetched', async (_, start) => {
  const bytes = dtccZip([...flatSwaps(), ...someCaps()]);
  const [dropped, fetched] = [await setUp(), await setUp()];
  if (start) for (const { take } of [dropped, fetched]) await take(start);
  await dropped.call('commitImport', {
    base64: Buffer.from(bytes).toString('base64'),
    options: {},
    name: 'r.zip',
    book: '',
  });
  const { offered } = await storeCollected(fetched.desk, [{ source: 'dtcc', files: [{ bytes, day: DAY }] }], false);
  expect(dropped.held()).toEqual(fetched.held());
  expect(dropped.curve().source?.date).toBe(offered.length > 0 ? undefined : DAY);
});

test('Compare lists a changed date, interpolation, holiday and definition', async () => {
  const { call, edit } = await setUp();
  const from = await call('saveSnapshot', { name: 'Before' });
  await edit({ type: 'interpolation', index: USD, smooth: false });
  const flat = await call('saveSnapshot', { name: 'Flat' });
  expect((await call('compareMarkets', { from, to: from })).count).toBe(0);
  await edit({ type: 'interpolation', index: USD, smooth: true });
  await edit({ type: 'carry', asOf: LATER });
  await call('setHolidays', { name: 'US', text: '2027-08-04', isNew: true, locale: EN });
  await call('defineIndex', { index: PRIME, isNew: true });
  expect((await call('compareMarkets', { from: flat, to: null })).settings).toEqual(
    expect.arrayContaining([
      { part: 'Market', label: 'Date', from: AS_OF, to: LATER },
      { part: 'USD-SOFR curve', label: 'Interpolation', from: 'log-linear', to: 'smooth' },
      { part: 'US holidays', label: '2027-08-04', from: 'none', to: 'holiday' },
      { part: 'USD-PRIME definition', label: 'Currency', from: 'none', to: 'USD' },
    ]),
  );
});
