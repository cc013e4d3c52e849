// @storage: the undo history of the market
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergedSurface, volQuotes } from '../../core/market/merge-quotes';
import { readQuoteOrMove } from '../../core/market-edits/typed-quote';
import { writeWorkingMarket } from '../../db/markets';
import { connect } from '../../db/open';
import { localFile } from '../../db/shared/store';
import { addLink, followLink } from '../../electron/desk/import/links';
import { workingMarket } from '../../electron/desk/shared/working-market';
import { testDesk } from '../support/desk';
import { marketFile } from '../support/market-file';
import { AS_OF, EN } from '../support/pricing';
import { caplet, scratch } from '../support/scratch';

const USD = 'USD-SOFR';
const LATER = '2026-03-24';
const CURVE = { as: 'curve', index: USD };
const curveText = (...rows) => `Tenor,Rate (%)\n${rows.join('\n')}\n`;

async function marketDesk(db?) {
  const made = await testDesk(db);
  const { desk, call, confirm } = made;
  const source = (given, options) => ({ text: typeof given === 'string' ? given : JSON.stringify(given), options });
  const held = () => workingMarket(desk).data;
  return {
    ...made,
    held,
    rates: () =>
      Object.fromEntries(
        held()
          .curves.find(({ index }) => index === USD)
          .quotes.map((quote) => [quote.tenor, quote.rate]),
      ),
    take: (given, options = {}) => confirm('commitImport', { ...source(given, options), name: 'a paste', book: '' }),
    async preview(given, options = {}) {
      const { effects, blocked } = (await call('previewImport', source(given, options))).understood;
      return { words: effects.map(({ text }) => text).join(' '), blocked };
    },
    edit: (edit) => call('editMarket', { edit, locale: EN }),
    retrace: async (direction) => call('retraceMarket', { direction, id: (await call('marketHistory'))[direction].id }),
  };
}

test('a EUR market joins the USD one, with its basis and fixings, unless asked to replace it', async () => {
  const { take, preview, held } = await marketDesk();
  const usd = { volBasis: { 'USD-TERM-SOFR-3M': 0.0002 }, fixings: { [USD]: { '2026-03-13': 0.036 } } };
  await take(marketFile(USD, AS_OF, usd));
  const eur = marketFile('EUR-ESTR', AS_OF, { volBasis: { 'EUR-EURIBOR-3M': 0.0003 } });
  expect((await preview(eur)).words).toMatch(/Keeps the USD-SOFR curve, USD-SOFR surface\. Adds the EUR-ESTR curve/);
  await take(eur);
  expect(held().curves.map(({ index }) => index)).toEqual(['EUR-ESTR', USD]);
  expect(held()).toMatchObject({ fixings: usd.fixings, volBasis: { ...usd.volBasis, ...eur.volBasis } });
  expect((await preview(eur, { replace: true })).words).toContain('Removes the USD-SOFR curve, USD-SOFR surface.');
  await take(eur, { replace: true });
  expect(held()).toEqual({ ...eur, fixings: usd.fixings });
});

test('a market of another date moves the date, and what it does not give keeps its age', async () => {
  const { take, preview, held, call, goTo, edit } = await marketDesk();
  await take(marketFile(USD));
  goTo(LATER);
  await take(marketFile('EUR-ESTR', LATER));
  const stale = async () => (await call('marketStatus')).ages.filter((age) => age.stale).map(({ part }) => part);
  expect([held().asOf, await stale()]).toEqual([LATER, ['USD-SOFR curve', 'USD-SOFR vols']]);
  await take(curveText('5Y,3.1'), CURVE);
  await edit({ type: 'vols', index: USD, row: 0, column: 0, text: '85' });
  expect(await stale()).toEqual(['USD-SOFR curve', 'USD-SOFR vols']);
  await take(curveText('12M,3.1', '5Y,3.2'), CURVE);
  await edit({ type: 'confirm', index: USD, part: 'surfaces' });
  expect(await stale()).toEqual([]);
  expect((await preview(marketFile(USD))).words).toMatch(
    /date back from 2026-03-24.*EUR-ESTR surface, quoted on 2026-03-24/,
  );
});

test('quotes never mix with illustrative data, nor with vols of another model', async () => {
  const { take, preview, rates, call, held } = await marketDesk();
  await take(curveText('1Y,3.5', '5Y,3.6'), CURVE);
  expect(rates()).toEqual({ '1Y': 0.035, '5Y': 0.036 });
  const sample = marketFile(USD);
  await take({ ...sample, curves: [{ ...sample.curves[0], illustrative: true }] });
  expect(rates()).toEqual({ '1Y': 0.035, '5Y': 0.036 });
  expect((await call('marketStatus')).illustrative).toBe('none');
  const black = 'SOFR Black vols (%),3%,4%\n5Y,30,25\n';
  expect((await preview(black)).blocked).toContain('Choose Replace');
  expect((await preview(black, { replace: true })).blocked).toBeNull();
  await take(black, { replace: true });
  expect(held().surfaces[0]).toMatchObject({ model: 'black', tenors: ['5Y'] });
});

test('a merged grid holds each new quote, and each old one that was not given', () => {
  const cell = fc.option(fc.integer({ min: 1, max: 200 }).map((bp) => bp / 1e4));
  const grid = fc
    .tuple(fc.subarray(['1Y', '2Y', '5Y'], { minLength: 1 }), fc.subarray([0.02, 0.03, 0.04]), fc.infiniteStream(cell))
    .map(([tenors, strikes, cells]) => ({
      tenors,
      strikes,
      vols: tenors.map(() => strikes.map(() => cells.next().value)),
      atm: tenors.map(() => cells.next().value),
    }));
  fc.assert(
    fc.property(grid, grid, (held, fresh) => {
      const { part } = mergedSurface(held, fresh, () => false);
      expect(volQuotes(part)).toEqual(new Map([...volQuotes(held), ...volQuotes(fresh)]));
    }),
    { seed: 1 },
  );
});

test('the command merges, and replaces when told to', async () => {
  const { db, file } = scratch();
  const run = (rows, ...flags) =>
    caplet('import', file('c.csv', curveText(...rows)), '--as', 'curve', '--index', USD, '--db', db, ...flags).err;
  run(['1Y,3.5', '5Y,3.6']);
  expect(run(['5Y,3.7'])).toMatch(/5Y OIS from 3.6% to 3.7%.*Keeps its 1 other quote/s);
  expect(run(['5Y,3.7'], '--replace')).toContain('removes 1 quote (1Y OIS)');
});

test('a linked file takes back the rows deleted from it, and shares a curve with another', async () => {
  const { desk, rates, retrace, preview } = await marketDesk();
  const { file } = scratch();
  await addLink(desk, file('short.csv', curveText('1Y,3.5', '2Y,3.5')), CURVE);
  await addLink(desk, file('long.csv', curveText('5Y,3.6')), CURVE);
  file('short.csv', curveText('1Y,3.4'));
  await followLink(desk, desk.store.links.list()[0]);
  expect(rates()).toEqual({ '1Y': 0.034, '5Y': 0.036 });
  file('short.csv', curveText('1Y,3.3'));
  await followLink(desk, desk.store.links.list()[0]);
  expect(await retrace('undo')).toBe('Undone: Update from short.csv');
  expect(rates()).toEqual({ '1Y': 0.035, '2Y': 0.035, '5Y': 0.036 });
  expect((await preview(curveText('5Y,3.9'), CURVE)).words).toContain('long.csv is linked');
  expect(await addLink(desk, file('new.csv', curveText('5Y,3.7')), CURVE)).toContain('and no longer long.csv');
  expect(desk.store.links.list()).toHaveLength(2);
});

test('a link made by the first release still gives its whole curve', async () => {
  const { desk, rates, take } = await marketDesk();
  await take(marketFile(USD));
  desk.store.links.insert({ path: scratch().file('c.csv', curveText('4Y,3.5')), options: CURVE, seen: '', readAt: '' });
  await followLink(desk, desk.store.links.list()[0]);
  expect(rates()).toEqual({ '4Y': 0.035 });
});

test('every kind of change is undone back to the start, and redone', async () => {
  const { desk, call, take, edit, retrace } = await marketDesk();
  const states = [desk.store.markets.working()];
  for (const change of [
    () => take(marketFile(USD)),
    () => take({ '2026-03-13': 0.036 }, { index: USD }),
    () => edit({ type: 'quotes', index: USD, row: 0, text: '+2' }),
    () => edit({ type: 'fixing', index: USD, date: '2026-03-13', text: '3.7' }),
    () => edit({ type: 'method', index: USD, stripping: 'smooth', sabr: false }),
    () => addLink(desk, scratch().file('c.csv', curveText('6Y,3.2')), CURVE),
    () => edit({ type: 'carry', asOf: LATER }),
    () => edit({ type: 'remove', index: USD, part: 'surfaces' }),
    async () => call('useSnapshot', { id: (await call('snapshots')).at(-1).marketId }),
  ]) {
    await change();
    states.push(desk.store.markets.working());
  }
  for (const [direction, expected] of [
    ['undo', states.toReversed()],
    ['redo', states],
  ]) {
    for (const state of expected.slice(1)) {
      await retrace(direction);
      expect(desk.store.markets.working()).toEqual(state);
    }
    expect((await call('marketHistory'))[direction]).toBeNull();
  }
});

test('an undo is refused once someone else has changed the market', async () => {
  const { db, desk, call, take, rates, held } = await marketDesk();
  await take(marketFile(USD));
  const { undo } = await call('marketHistory');
  await (await marketDesk(db)).take(curveText('5Y,3.3'), CURVE);
  await expect(call('retraceMarket', { direction: 'undo', id: undo.id })).rejects.toThrow('changed meanwhile');
  expect(rates()['5Y']).toBe(0.033);
  const own = connect(desk.store.sharing ? localFile(desk.path) : db);
  writeWorkingMarket(own, held());
  own.close();
  expect(await call('marketHistory')).toEqual({ undo: null, redo: null });
});

test('a fixing is overwritten only with a word, and an old snapshot does not bring back a wrong one', async () => {
  const { call, take, preview, held, edit } = await marketDesk();
  const fixed = (rate) => marketFile(USD, AS_OF, { fixings: { [USD]: { '2026-03-13': rate } } });
  await take(fixed(0.063));
  const id = await call('saveSnapshot', { name: 'Open' });
  expect((await preview(fixed(0.036))).words).toContain('changes 1 fixing (2026-03-13 from 6.3% to 3.6%)');
  await take(fixed(0.036));
  expect(await call('useSnapshot', { id })).toContain('1 fixing as corrected');
  expect(held().fixings[USD]).toEqual({ '2026-03-13': 0.036 });
  await expect(edit({ type: 'add-quote', index: USD, label: '12M', text: '3' })).rejects.toThrow('already has the 1Y');
});

test.each([
  ['+2', 'rate', 0.035, 0.0352],
  ['−2bp', 'rate', 0.035, 0.0348],
  ['-0,25%', 'rate', 0.035, -0.0025],
  ['=-0.25', 'rate', 0.035, -0.0025],
  ['-0.25', 'rate', null, -0.0025],
  ['2', 'rate', 0.035, 0.02],
  ['-2', 'normal', 0.0095, 0.0093],
  ['+2', 'black', 0.3, 0.32],
  ['+2', 'price', 96.5, 96.52],
  ['-2', 'rate', 0.035, /two ways/],
  ['+2', 'normal', null, /no quote/],
  ['-95', 'normal', 0.0095, /no vol/],
  ['+2', 'factor', 0.9, /only a level/],
])('%s typed over a %s of %s gives %s', (typed, kind, held, expected) => {
  if (expected instanceof RegExp) expect(() => readQuoteOrMove(typed, kind, held)).toThrow(expected);
  else expect(readQuoteOrMove(typed, kind, held)).toBe(expected);
});

test.each([
  ['no date', '', '2026-03-02', 0],
  ['an earlier date', 'As of 2026-02-25\n', '2026-03-02', 5],
  ['a later date', 'As of 2026-03-05\n', '2026-03-05', 0],
])('zero rates with %s keep their level in a market that is not of today', async (_, title, asOf, daysGone) => {
  const { take, held } = await marketDesk();
  await take(marketFile(USD, '2026-03-02'));
  await take(`${title}Tenor,Zero rate (continuous %)\n1M,4\n1Y,4`, { ...CURVE, replace: true });
  expect(held().asOf).toBe(asOf);
  const factors = Object.values(held().curves.find(({ index }) => index === USD).discountFactors);
  expect(factors.at(-1)).toBeCloseTo(Math.exp((-0.04 * (365 - daysGone)) / 365), 12);
});

test('a market with no vols says that it leaves none', async () => {
  const { preview } = await marketDesk();
  expect((await preview({ ...marketFile(USD, AS_OF), surfaces: [] })).words).toContain('No vols are left');
});
