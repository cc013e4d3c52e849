import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { illustrativeMarket } from '../../core/market/illustrative';
import { flatVol, timeValueOn } from '../../core/vols/flat-vol';
import { workingMarket } from '../../electron/desk/shared/working-market';
import { changeMarket } from '../support/set-market';
import { testDesk } from '../support/desk';
import { AS_OF, EN } from '../support/pricing';

const SOFR = 'USD-SOFR';
const GRID = illustrativeMarket(AS_OF).surfaces[0];
const upTo = (count) => [...Array(count).keys()];
const EVERY = { rows: upTo(10), columns: upTo(14) };
const STRADDLES = [
  { start: '0M', end: '1Y', premiumBp: 42 },
  { start: '1Y', end: '2Y', premiumBp: 80 },
  { start: '2Y', end: '3Y', premiumBp: 101 },
  { start: '3Y', end: '4Y', premiumBp: 119 },
  { start: '4Y', end: '5Y', premiumBp: 132 },
  { start: '5Y', end: '6Y', premiumBp: 139 },
  { start: '6Y', end: '10Y', premiumBp: 600 },
];
const ATM = [70, 79, 82, 84, 84, 84, 83, 81, 80, 78].map((vol) => vol / 1e4);
const SURFACES = {
  relative: {
    relative: true,
    strikes: [-0.01, -0.005, 0.005, 0.01],
    vols: ATM.map((vol) => [-1, -1, 2, 5].map((skew) => vol + skew / 1e4)),
    atm: ATM,
  },
  'straddle-levelled': { straddles: STRADDLES, atm: ATM },
  'straddles-only': { tenors: STRADDLES.map(({ end }) => end), strikes: [], vols: [], straddles: STRADDLES },
  stepped: {},
  linear: { stripping: 'linear' },
  smooth: { stripping: 'smooth' },
  SABR: { smile: 'sabr' },
  caplet: { kind: 'caplet' },
  'ATM-quoted': { atm: ATM },
  Black: { model: 'black', shift: 0.03, vols: GRID.vols.map((row) => row.map(() => 0.13)) },
};

async function marking(changes = {}, index = SOFR) {
  const kit = await testDesk();
  const { desk, call } = kit;
  changeMarket(desk, (market) => ({ ...market, surfaces: market.surfaces.with(0, { ...GRID, ...changes }) }));
  const preview = (mark) => call('previewVolMark', { index, mark, locale: EN });
  return {
    ...kit,
    preview,
    held: () => workingMarket(desk).data.surfaces.find((surface) => surface.index === index),
    async mark(mark) {
      const shown = await preview(mark);
      await call('keepVolMark', shown.keep);
      return shown;
    },
    mid: async (line) => (await call('shorthand', { line, form: {}, locale: EN })).read.ticket.price.prices.mid,
    /** Under straddles the grid shows its own quotes, so there the vol is the one that the surface gives. */
    async atm() {
      const { rows } = await call('surfaceView', { index, shift: '' });
      if (!changes.straddles) return rows.map(({ cells }) => cells.at(-1).vol * 1e4);
      const { surface } = workingMarket(desk).surfaceFor(index);
      return surface.caps.map(
        ({ batch, atmStrike }) => 1e4 * flatVol(batch, atmStrike, timeValueOn(surface, batch, atmStrike), 'normal'),
      );
    },
  };
}

const trade = (text, others = 'follow') => ({ type: 'trade', text, others });
const run = (text, others = 'follow') => ({ type: 'run', text, others });

describe.each(Object.entries(SURFACES))('%s vols', (_, changes) => {
  test('marked to a run give each straddle its price on the ticket', async () => {
    const { mark, mid } = await marking(changes);
    await mark(run('1y 39/41\n1x2 78\n2x5 350\n6y 610\n10y 1210'));
    for (const [term, price] of Object.entries({ '1y': 40, '1x2': 78, '2x5': 350, '6y': 610, '10y': 1210 }))
      expect((await mid(`100m sofr ${term} straddle atm`)).upfront * 1e4).toBeCloseTo(price, 3);
  });

  test.each(['follow', 'stay'])('marked to a trade reprice it, where other tenors %s', async (others) => {
    const { mark, mid } = await marking(changes);
    const price = Math.round(1.03 * (await mid('50m sofr 5y cap 4')).cash);
    await mark(trade(`sell 50m 5y cap 4 @ ${price}`, others));
    expect((await mid('50m sofr 5y cap 4')).cash).toBeCloseTo(price, 1);
  });

  test('shifted as a whole give a cap about that much more vol', async () => {
    const { mark, atm, held } = await marking(changes);
    const before = await atm();
    const { tenors, strikes, model } = held();
    await mark({ type: 'shift', rows: upTo(tenors.length), columns: upTo(strikes.length + 1), text: '+1' });
    const unit = model === 'black' ? 100 : 1;
    expect(((await atm())[4] - before[4]) / unit).toBeCloseTo(1, 1);
  });

  test('move their ATM by what is typed', async () => {
    const { mark, atm } = await marking(changes);
    const before = await atm();
    await mark({ type: 'atm', rows: [3, 4], text: 'x1.02' });
    const after = await atm();
    for (const row of [3, 4]) expect(after[row]).toBeCloseTo(1.02 * before[row], 4);
  });
});

test('a shift or scale moves the chosen quotes alone, and is one step to undo', async () => {
  const { mark, held, call } = await marking();
  await mark({ type: 'shift', rows: [1, 2], columns: [0], text: '-1.5' });
  await mark({ type: 'shift', rows: [4], columns: EVERY.columns, text: 'x1.1' });
  held().vols.forEach((quotes, row) =>
    quotes.forEach((vol, column) => {
      const down = column === 0 && (row === 1 || row === 2) ? 1.5e-4 : 0;
      expect(vol).toBeCloseTo(GRID.vols[row][column] * (row === 4 ? 1.1 : 1) - down, 12);
    }),
  );
  for (let step = 0; step < 2; step++)
    await call('retraceMarket', { direction: 'undo', id: (await call('marketHistory')).undo.id });
  expect(held().vols).toEqual(GRID.vols);
});

test('the smile follows the ATM, and other tenors stay', async () => {
  const { mark, held, atm } = await marking();
  await mark({ type: 'atm', rows: [4], text: '88' });
  expect((await atm())[4]).toBeCloseTo(88, 5);
  const moves = held().vols[4].map((vol, column) => vol - GRID.vols[4][column]);
  expect(Math.max(...moves) - Math.min(...moves)).toBeLessThan(1e-12);
  expect(held().vols.toSpliced(4, 1)).toEqual(GRID.vols.toSpliced(4, 1));
});

test('marking to the prices of a shifted surface finds that shift', async () => {
  const { preview, mark, mid, desk } = await marking();
  const terms = ['2y', '2x5', '5x10'];
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: -20, max: 40 }), async (shift) => {
      await mark({ type: 'shift', ...EVERY, text: `${shift < 0 ? '' : '+'}${shift}` });
      const lines = [];
      for (const term of terms)
        lines.push(`${term} ${((await mid(`100m sofr ${term} straddle atm`)).upfront * 1e4).toFixed(7)}`);
      changeMarket(desk, (market) => ({ ...market, surfaces: [GRID] }));
      const { vols } = (await preview(run(lines.join('\n')))).keep.surface;
      vols.forEach((quotes, row) => expect((quotes[3] - GRID.vols[row][3]) * 1e4).toBeCloseTo(shift, 4));
    }),
    { seed: 16, numRuns: 8 },
  );
});

test('a straddle’s price needs no strike, and a EUR run is on 3M where the grid is', async () => {
  const index = 'EUR-EURIBOR-6M';
  const { mark, mid, desk, held } = await marking({}, index);
  await mark(trade('2x5 straddle @ 300bp'));
  expect((await mid('100m e6 2x5 straddle atm')).upfront * 1e4).toBeCloseTo(300, 3);
  const surface = { ...held(), shortEnd: { index: 'EUR-EURIBOR-3M', upTo: '2Y' } };
  changeMarket(desk, (market) => ({ ...market, surfaces: [surface] }));
  await mark(run('1x2 62\n5y 380'));
  expect((await mid('100m e3 1x2 straddle atm')).upfront * 1e4).toBeCloseTo(62, 3);
  expect((await mid('100m e6 5y straddle atm')).upfront * 1e4).toBeCloseTo(380, 3);
});

test('a run says which price the others leave no room for', async () => {
  const { preview } = await marking();
  const met = async (text) => (await preview(run(text))).prices.map((price) => price.met);
  expect(await met('5y 470\n2x5 350')).toEqual([true, true]);
  expect(await met('2y 116\n5y 470\n2x5 300')).toEqual([true, true, false]);
});

test('the P&L shown is the change in each book’s value, and a preview changes nothing', async () => {
  const { preview, call, mid, held, bookTicket } = await marking();
  const cap = { product: 'cap', index: SOFR, end: '5y', capStrike: '4' };
  await bookTicket({ ...cap, side: 'buy', notional: '50m' }, 'Long');
  await bookTicket({ ...cap, side: 'sell', notional: '100m' }, 'Short');
  await bookTicket(undefined, 'Euro');
  const before = (await mid('50m sofr 5y cap 4')).cash;
  const { pnl, keep } = await preview(trade(`50m 5y cap 4 @ ${Math.round(before) + 20_000}`));
  const made = Math.round(before) + 20_000 - before;
  expect(pnl.books).toEqual([
    { book: 'Long', currency: 'USD', deals: 1, pnl: expect.closeTo(made, 1) },
    { book: 'Short', currency: 'USD', deals: 1, pnl: expect.closeTo(-2 * made, 1) },
  ]);
  expect(held().vols).toEqual(GRID.vols);

  await call('editMarket', { edit: { type: 'quotes', index: SOFR, row: 9, text: '+1' }, locale: EN });
  await expect(call('keepVolMark', keep)).rejects.toThrow('market has moved');
  expect(held().vols).toEqual(GRID.vols);
});

test('a mark that leaves a quote unstrippable names it, and the deals that lose their price', async () => {
  const { preview, bookTicket } = await marking();
  await bookTicket({ product: 'cap', side: 'buy', index: SOFR, notional: '50m', end: '5y', capStrike: '4' });
  const { unstrippable, pnl } = await preview({ type: 'shift', rows: [4], columns: [6], text: '-50' });
  expect(unstrippable).toEqual([expect.stringContaining('5Y vol at 4% cannot be stripped')]);
  expect(pnl).toMatchObject({ total: 0, lost: { count: 1 } });
});

test.each([
  [run('2y 116\n5y 60\n10y 1200'), 'The 5Y straddle at 60 bp cannot be met'],
  [run('2y 116\n5y lots'), 'Line 2'],
  [trade('5y cap 1 @ 5bp'), 'cannot be met'],
  [trade('5y cap 4'), 'Give the price'],
  [trade('cap 4 @ 100bp'), 'Give the term'],
  [trade('5y straddle @ 470k'), 'needs its notional'],
  [trade('5y sonia cap 4 @ 100bp'), 'not priced on the USD-SOFR surface'],
  [trade('5y cap 4 vol 90 @ 100bp'), 'Leave out the vol'],
  [{ type: 'shift', ...EVERY, text: '2' }, 'two ways'],
  [{ type: 'shift', ...EVERY, text: '+5%' }, 'two ways'],
  [{ type: 'shift', ...EVERY, text: '-90' }, 'no vol'],
  [{ type: 'shift', ...EVERY, text: '+9000' }, 'above the limit'],
  [{ type: 'shift', rows: [1], columns: [13], text: '+1' }, 'no quote to move'],
  [{ type: 'atm', rows: [40], text: '+1' }, 'no longer has'],
])('%j is refused', async (mark, why) => {
  await expect((await marking()).preview(mark)).rejects.toThrow(why);
});
