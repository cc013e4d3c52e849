// @storage: packages
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { discountFactor } from '../../core/curves/curve';
import { fromIso } from '../../core/dates/day';
import { allocate } from '../../core/pricing/package';
import { chooseRole } from '../../electron/desk/shared/role';
import { FORM, testDesk } from '../support/desk';
import { AS_OF, EN, sample } from '../support/pricing';

const SHARED = { normalSpread: '2', blackSpread: '1', counterparty: 'Acme' };
const BOUGHT = { ...FORM, side: 'buy', notional: '40m', capStrike: '4' };
const SPREAD = [FORM, BOUGHT];

async function packageDesk() {
  const made = await testDesk();
  const { call } = made;
  const typed = (legs, shared = {}) => ({ legs, shared: { ...SHARED, ...shared }, locale: EN });
  const view = (legs, shared = {}) => call('pricePackage', typed(legs, shared));
  const seen = async (legs, quotedAs = null) => ({
    ...typed(legs),
    quotedAs,
    marketStamp: (await view(legs)).marketStamp,
  });
  return {
    ...made,
    view,
    price: async (legs, shared = {}) => (await view(legs, shared)).price,
    alone: async (form) => (await call('priceTicket', { form: { ...form, ...SHARED }, locale: EN })).price,
    save: async (legs, quotedAs = null) => call('savePackage', await seen(legs, quotedAs)),
    book: async (legs, quotedAs = null) => call('bookPackage', { ...(await seen(legs, quotedAs)), book: 'A' }),
  };
}

test('a cap against a floor is priced as the collar is', async () => {
  const { price, alone } = await packageDesk();
  const { prices } = await price([FORM, { ...FORM, side: 'buy', product: 'floor', floorStrike: '2' }]);
  const collar = await alone({ ...FORM, product: 'collar', floorStrike: '2' });
  for (const side of ['bid', 'mid', 'offer']) expect(prices[side].cash).toBeCloseTo(collar.prices[side].cash, 6);
});

test('legs whose vegas cancel still pay a tenth of a leg’s spread', async () => {
  const { price, alone } = await packageDesk();
  const { bid, mid, offer } = (await alone(FORM)).prices;
  const { prices } = await price([FORM, { ...FORM, side: 'buy' }]);
  expect(prices.offer.cash).toBeCloseTo(Math.max(offer.cash - mid.cash, mid.cash - bid.cash) / 10, 6);
});

test.each([
  ['dealer', 'sell', 1],
  ['dealer', 'buy', 1],
  ['borrower', 'sell', -1],
  ['borrower', 'buy', -1],
])('the spread goes to the bank, for a %s who would %s', async (role, side, sign) => {
  const { desk, price } = await packageDesk();
  chooseRole(desk, role);
  const { toUs, greeks } = await price([{ ...FORM, side }, BOUGHT]);
  expect(sign * (toUs + greeks.pv)).toBeGreaterThan(100);
});

test.each([
  ['strike', { capStrike: '?' }],
  ['size', { notional: '?' }],
])('a solved %s, typed back, is worth the target paid at spot', async (_, open) => {
  const { price, alone } = await packageDesk();
  const solved = await price([FORM, { ...BOUGHT, ...open }], { premium: '20k' });
  const { notional, capStrike } = solved.legs[1].terms;
  const again = await price([FORM, { ...BOUGHT, notional: String(notional), capStrike: (100 * capStrike).toFixed(8) }]);
  expect(solved.toUs).toBe(20_000);
  const { trade } = await alone({ ...FORM, premium: '20k' });
  const spot = discountFactor(sample.discounting(trade.index).curve, fromIso(trade.premiumDate));
  expect(20_000 * (1 - spot)).toBeGreaterThan(1);
  expect(again.prices.offer.cash).toBeCloseTo(20_000 * spot, 1);
});

test('a strike is solved for a net premium as the ticket solves the same collar', async () => {
  const { price, alone } = await packageDesk();
  const { legs } = await price([FORM, { ...FORM, side: 'buy', product: 'floor', floorStrike: '?' }], {
    premium: '90k',
  });
  const { trade } = await alone({ ...FORM, product: 'collar', floorStrike: '?', premium: '90k' });
  expect(legs[1].terms.floorStrike).toBeCloseTo(trade.floorStrike, 9);
});

test('a package is one enquiry, whatever legs its requotes add or drop', async () => {
  const { call, save, book } = await packageDesk();
  const rows = async () => (await call('quotes')).filter(({ leads }) => leads).map((row) => row.package);
  const bookingWarnings = async (ids) =>
    (await call('reviewQuotes', { ids, premium: '', locale: EN }))[0].bookingWarnings.join();
  await save(SPREAD);
  await save([...SPREAD, { ...FORM, capStrike: '5' }], 'P1');
  expect(await rows()).toEqual(['P2', 'P2', 'P2']);
  expect(await bookingWarnings([1, 2])).toMatch('requoted as Q3');
  expect((await call('hitRatios'))[0].count).toMatchObject({ open: 1 });
  await book(SPREAD, 'P2');
  expect(await rows()).toEqual(['P3', 'P3']);
  expect(await bookingWarnings([3, 4, 5])).toMatch('already traded');
  expect((await call('hitRatios'))[0]).toMatchObject({
    count: { open: 0, traded: 1 },
    notionals: [{ open: 0, traded: 25e6 }],
  });
});

test('the usual structures price, and an exchanged delta leaves none', async () => {
  const { call, price, alone } = await packageDesk();
  const from = async (structure, form = FORM) => price(await call('packageStructure', { structure, form, locale: EN }));
  expect(await from('ratio')).toMatchObject({ toUs: 0, legs: [{}, { terms: { notional: 50e6, side: 'buy' } }] });
  expect((await from('calendar')).legs[1].terms).toMatchObject({ capStrike: 0.03, side: 'buy' });
  for (const [form, side] of [
    [FORM, 'buy'],
    [{ ...FORM, product: 'floor', floorStrike: '3' }, 'sell'],
  ]) {
    const { greeks, legs, toUs } = await from('delta', form);
    expect(Math.abs(greeks.deltaPerBp)).toBeLessThan(2.5);
    expect(legs[1].terms).toMatchObject({ product: 'swap', side });
    expect(toUs).toBeCloseTo((await alone(form)).prices.offer.cash, 1);
  }
});

test('a leg’s line takes what it leaves out from the leg before', async () => {
  const { call } = await packageDesk();
  const read = (line) => call('packageLeg', { line, before: FORM, locale: EN });
  expect(await read('buy size? cap 5')).toMatchObject({ notional: '?', index: FORM.index, end: '5y', capStrike: '5' });
  expect(await read('buy 50m cap ?')).toMatchObject({ notional: '50m', capStrike: 'solve' });
  expect(await read('swap delta')).toMatchObject({ notional: 'delta', fixedRate: 'par' });
  await expect(read('cap 5 @ 100k')).rejects.toThrow('no premium');
});

test('an error names its leg and field', async () => {
  const { view } = await packageDesk();
  const error = async (leg, first = FORM) => (await view([first, { ...BOUGHT, ...leg }])).error;
  expect(await error({ index: 'USD-SOFR' })).toEqual({
    leg: 1,
    errors: { index: 'is in USD, but the package is in EUR' },
  });
  expect((await error({ notional: '?' }, { ...FORM, capStrike: '?' })).errors.notional).toMatch('only one');
  expect((await error({ notional: '?', side: 'sell' })).errors.notional).toMatch('no size');
});

test('the legs’ parts add up to the net amount, to the cent', () => {
  const share = fc.record({
    direction: fc.constantFrom(1, -1),
    mid: fc.double({ min: -1e8, max: 1e8, noNaN: true }),
    weight: fc.nat(1e5),
  });
  fc.assert(
    fc.property(fc.integer(), fc.array(share, { minLength: 1 }), (cents, shares) => {
      const parts = allocate(cents / 100, shares, 'USD');
      expect(parts.reduce((sum, part, n) => sum + shares[n].direction * Math.round(part * 100), 0)).toBe(cents);
    }),
    { seed: 16 },
  );
});

test('a package is quoted once, traded whole and never twice', async () => {
  const { call, desk, save, book, price } = await packageDesk();
  expect(await save(SPREAD)).toEqual({ id: 'P1', again: false });
  expect(await save(SPREAD, 'P1')).toEqual({ id: 'P1', again: true });
  const trade = (ids) => call('tradeQuotes', { ids, premium: '', book: 'A', locale: EN });
  await expect(trade([1])).rejects.toThrow('Select Q1, Q2 together');
  await expect(call('markQuotes', { ids: [2], status: 'lost', reason: '' })).rejects.toThrow('together');
  expect((await call('quoteDetail', { id: 1, locale: EN })).form.requoteOf).toBe('');
  const [sold, bought] = (await trade([1, 2])).map((id) => desk.store.deals.finder()(id).terms.premium);
  expect(sold - bought).toBeCloseTo((await price(SPREAD)).toUs, 6);
  await expect(book(SPREAD, 'P1')).rejects.toThrow('already traded');
  await expect(book(SPREAD)).rejects.toThrow('already booked');
  expect(desk.store.quotes.list()).toHaveLength(2);
});

test('a booked package is cancelled and unwound together', async () => {
  const { call, desk, book } = await packageDesk();
  const { id, deals } = await book(SPREAD);
  const seen = deals.map((deal) => ({ id: deal, version: 1 }));
  await expect(call('changeDeals', { deals: [seen[0]], change: { type: 'cancel' }, reason: '' })).rejects.toThrow(
    'together',
  );
  const unwind = { date: AS_OF, share: '100', fee: '0', locale: EN };
  await expect(call('unwindDeal', { ...unwind, deal: seen[0], reason: '' })).rejects.toThrow('one leg of package P1');
  const fee = Math.round((await call('reviewPackageUnwind', { ...unwind, id })).mid) + 500;
  const { bookingWarnings } = await call('reviewPackageUnwind', { ...unwind, id, fee: String(fee) });
  const whole = { ...unwind, id, fee: String(fee), deals: seen, reason: '', confirmed: bookingWarnings };
  await call('unwindPackage', whole);
  const [sold, bought] = deals.map((deal) => desk.store.deals.finder()(deal).terms.unwinds[0].fee);
  expect(bought - sold).toBeCloseTo(fee, 6);
  await expect(call('unwindPackage', whole)).rejects.toThrow('nothing to unwind');
});

test('a saved package opens as it was asked, and once its requote is booked it is queried', async () => {
  const { call, save, price, book } = await packageDesk();
  const asked = [
    FORM,
    { ...BOUGHT, capStrike: '?' },
    { ...FORM, product: 'swap', fixedRate: 'par', notional: 'delta' },
  ];
  await save(asked);
  const { legs, shared, quotedAs } = await call('requotePackage', { id: 'P1', locale: EN });
  expect(legs).toMatchObject([{ premium: '' }, { capStrike: '?' }, { notional: 'delta' }]);
  expect((await price(legs, shared)).prices).toEqual((await price(asked)).prices);
  const saved = await call('savedPackage', { id: 'P1' });
  expect((await book(legs.with(0, { ...FORM, capStrike: '3.1' }), quotedAs)).id).toBe('P2');
  expect(await call('savedPackage', { id: 'P1' })).toEqual(saved);
  await expect(call('tradeQuotes', { ids: [1, 2, 3], premium: '', book: 'A', locale: EN })).rejects.toThrow(
    'already traded',
  );
});
