// @storage: deals, and the search for duplicates
import { describe, expect, test } from 'vitest';
import { isFarFromMid } from '../../core/dealing/mid';
import { replaceMarket } from '../support/set-market';
import { FORM, testDesk } from '../support/desk';
import { EN, near, sampleData } from '../support/pricing';

const DE = { decimal: ',', dateOrder: 'dmy' };
const COLLAR = { ...FORM, product: 'collar', floorStrike: 'zc', normalSpread: '2' };

async function dealer() {
  const made = await testDesk();
  const { desk, call, seen } = made;
  replaceMarket(desk, sampleData(), 'opening');
  return {
    ...made,
    bookingWarnings: async (change, locale = EN) =>
      (await call('reviewTicket', { form: { ...FORM, ...change }, locale })).bookingWarnings,
    book: async (change = {}, answers = {}) =>
      call('bookTicket', { ...(await seen({ ...FORM, ...change })), book: 'A', ...answers }),
    trade: (id, answers = {}) => call('tradeQuotes', { ids: [id], book: 'A', premium: '', locale: EN, ...answers }),
    last: () => desk.store.deals.list().at(-1)?.terms,
    moveTo(date) {
      made.goTo(date);
      const data = sampleData(date);
      for (const surface of data.surfaces) surface.vols = surface.vols.map((row) => row.map((vol) => vol * 1.05));
      replaceMarket(desk, data, date);
    },
  };
}

describe('booking warnings', () => {
  test('far from mid is a quarter of it and 10 bp of notional, or a tenth of it', () => {
    const far = ([dealt, mid]) => isFarFromMid(dealt, mid, 25e6);
    expect(
      [
        [178, 445e3],
        [178, 8e3],
        [-445e3, 445e3],
        [560e3, 445e3],
        [0, 26e3],
      ].filter((c) => !far(c)),
    ).toEqual([]);
    expect(
      [
        [550e3, 445e3],
        [0, -20e3],
        [12e3, 8e3],
        [10, 200],
      ].filter(far),
    ).toEqual([]);
  });

  test('a premium meant in bp is not booked until that very figure is confirmed', async () => {
    const { bookingWarnings, book, last } = await dealer();
    expect(await bookingWarnings({})).toEqual([]);
    const confirmed = await bookingWarnings({ premium: '178 cash' });
    expect(confirmed).toEqual([expect.stringMatching(/^The premium, EUR 178, is far from the mid of EUR \d+,\d{3}\./)]);
    await expect(book({ premium: '178 cash' })).rejects.toThrow('Confirm first');
    await expect(book({ premium: '17 cash' }, { confirmed })).rejects.toThrow('EUR 17,');
    expect(last()).toBeUndefined();
    await book({ premium: '178 cash' }, { confirmed });
    expect(last().premium).toBe(178);
  });

  test('a notional, rate, strike, vol or date that may be a slip is queried', async () => {
    const { bookingWarnings } = await dealer();
    expect(await bookingWarnings({ notional: '12.125m' }, DE)).toEqual([
      'The notional, EUR 12.125.000.000, is far from the usual EUR 25.000.000.',
    ]);
    expect(await bookingWarnings({ notional: '12.125m' })).toEqual([]);
    expect(await bookingWarnings({ product: 'swap', fixedRate: 'par' })).toEqual([]);
    for (const [change, words] of [
      [{ notional: '25' }, 'The notional, EUR 25,'],
      [{ product: 'swap', fixedRate: 'par+100' }, 'The fixed rate'],
      [{ capStrike: '30' }, 'The cap strike, 30%'],
      [{ capStrike: '0.03' }, 'The cap strike, 0.03%'],
      [{ model: 'normal', vol: '800' }, 'The premium'],
      [{ tradeDate: '2026-03-18' }, 'after today'],
    ])
      expect((await bookingWarnings(change)).join()).toContain(words);
  });

  test('the usual notional is the desk’s own', async () => {
    const { bookingWarnings, bookTicket } = await dealer();
    for (const size of [600, 700, 800, 900, 1000]) await bookTicket({ ...FORM, notional: `${size}m` });
    expect(await bookingWarnings({ notional: '2bn' })).toEqual([]);
    expect((await bookingWarnings({ notional: '2m' })).join()).toContain('usual EUR 800,000,000');
  });

  test('a second press books no second deal unasked', async () => {
    const { book } = await dealer();
    await book();
    await expect(book()).rejects.toThrow('D1 is already booked on these very terms');
  });

  test('a stale market dates no deal unasked, but a weekend is not stale', async () => {
    const { book, call, goTo, moveTo, bookingWarnings, last } = await dealer();
    goTo('2026-03-19');
    expect((await call('reviewTicket', { form: FORM, locale: EN })).stale).toContain('2026-03-17');
    await expect(book()).rejects.toThrow('The trade date, 2026-03-17, is before today, 2026-03-19');
    await book({ tradeDate: '2026-03-19' });
    expect(last()).toMatchObject({ tradeDate: '2026-03-19', start: '2026-03-23' });
    moveTo('2026-03-20');
    goTo('2026-03-22');
    expect(await bookingWarnings({})).toEqual([]);
  });

  test('stale quotes in a current market are named, if they price the deal', async () => {
    const { desk, call } = await dealer();
    const stale = async (change = {}) =>
      (await call('reviewTicket', { form: { ...FORM, ...change }, locale: EN })).stale;
    expect(await stale()).toBeNull();
    const data = sampleData();
    const aged = (parts) => parts.map((part) => ({ ...part, illustrative: false, quotedOn: '2026-03-10' }));
    replaceMarket(desk, { ...data, surfaces: aged(data.surfaces) }, 'old vols');
    expect(await stale()).toBe('The deal is priced on stale quotes: the EUR-EURIBOR-6M vols of 2026-03-10.');
    expect(await stale({ product: 'swap', fixedRate: '2.5' })).toBeNull();
    replaceMarket(desk, { ...data, curves: aged(data.curves) }, 'old curves');
    expect(await stale()).toContain('EUR-EURIBOR-6M curve of 2026-03-10');
    expect(await stale()).not.toMatch(/USD|vols/);
  });

  test('a quote is queried as a ticket is, and when it has expired', async () => {
    const { saveQuote, trade, moveTo, last } = await dealer();
    const brief = await saveQuote();
    const lasting = await saveQuote({ ...FORM, goodUntil: '2026-03-31' });
    const huge = await saveQuote({ ...FORM, notional: '12bn' });
    await expect(trade(brief, { premium: '178 cash' })).rejects.toThrow('Q1: The premium, EUR 178');
    await expect(trade(huge)).rejects.toThrow('Q3: The notional');
    await expect(trade(brief, { ids: [brief, brief] })).rejects.toThrow('only once');
    moveTo('2026-03-20');
    await expect(trade(brief)).rejects.toThrow('expired on 2026-03-17');
    await trade(lasting);
    expect(last()).toMatchObject({ tradeDate: '2026-03-20', start: '2026-03-19', premiumDate: '2026-03-24' });
  });
});

test('a deal marks on the surface unless its vols are kept, and keeps them when amended', async () => {
  const { book, saveQuote, trade, last, call, seen } = await dealer();
  const { price } = await call('priceTicket', { form: FORM, locale: EN });
  const own = { model: 'normal', vol: (price.flatNormalVol * 1e4 + 2).toFixed(0) };
  const amend = async (id, version, change, answers = {}) => {
    const { form } = await call('dealDetail', { id, asOf: null, locale: EN });
    return call('amendDeal', {
      ...(await seen({ ...form, ...change })),
      deal: { id, version },
      reason: '',
      ...answers,
    });
  };
  await trade(await saveQuote({ ...FORM, ...own, note: 'quoted' }));
  expect(last()).not.toHaveProperty('pricing');
  await book({ ...own, capletVols: '3 cap: 90bp' });
  expect([last().pricing, last().capletVols]).toEqual([undefined, undefined]);
  await amend('D2', 1, { ...own, notional: '20m' });
  expect(last()).not.toHaveProperty('pricing');
  await expect(amend('D2', 2, { notional: '20bn' })).rejects.toThrow('The notional');

  await book(own, { keepVols: true });
  await amend('D3', 1, { notional: '20m' });
  expect(last()).toMatchObject({ notional: 20e6, pricing: { model: 'normal' } });
  await amend('D3', 2, {}, { keepVols: false });
  expect(last()).not.toHaveProperty('pricing');
});

describe('opening a quote in the ticket', () => {
  const reopened = async (call, id) => (await call('quoteDetail', { id, locale: EN })).form;
  const price = async (call, form) => (await call('priceTicket', { form, locale: EN })).price;

  test.each([
    COLLAR,
    { ...COLLAR, premium: '20bp', start: '1y' },
    { ...FORM, capStrike: 'atm+50', model: 'normal', instalments: 'periodic' },
    { ...FORM, product: 'swap', index: 'USD-SOFR', fixedRate: 'par', end: '18m' },
    { ...FORM, start: '2026-06-15' },
  ])('gives what typing it afresh would: %j', async (form) => {
    const { call, saveQuote, moveTo } = await dealer();
    const id = await saveQuote(form);
    moveTo('2026-04-20');
    expect((await price(call, await reopened(call, id))).trade).toEqual((await price(call, form)).trade);
  });

  test('solves again a quote that was saved without what was typed', async () => {
    const { desk, call, saveQuote, moveTo } = await dealer();
    const { terms, quoting, ...quote } = desk.store.quotes.read(await saveQuote(COLLAR));
    const id = desk.store.quotes.insert({ ...quote, terms, quoting: { normalSpread: quoting.normalSpread } });
    moveTo('2026-04-20');
    const { trade, prices } = await price(call, await reopened(call, id));
    expect(trade).toMatchObject({ tradeDate: '2026-04-20', start: '2026-04-22' });
    near(prices.offer.cash, 0, 0.05);
  });

  test('warns of a ticket whose requote was traded meanwhile', async () => {
    const { call, seen, saveQuote, trade } = await dealer();
    const form = await reopened(call, await saveQuote(COLLAR));
    await trade(await saveQuote({ ...form, notional: '30m' }));
    await expect(call('bookTicket', { ...(await seen(form)), book: 'A' })).rejects.toThrow('as deal D1 from Q2');
  });

  test('keeps the link, so that one enquiry is dealt once', async () => {
    const { call, seen, saveQuote, trade } = await dealer();
    const form = await reopened(call, await saveQuote(COLLAR));
    const second = await saveQuote(form);
    expect(await call('quoteDetail', { id: 1, locale: EN })).toMatchObject({ requotes: [second] });
    await expect(trade(1)).rejects.toThrow('requoted as Q2');
    await call('bookTicket', { ...(await seen(form)), book: 'A' });
    expect(await call('quoteDetail', { id: 1, locale: EN })).toMatchObject({ status: 'traded', dealId: 'D1' });
    await expect(call('bookTicket', { ...(await seen(form)), book: 'A' })).rejects.toThrow('already traded');
    await expect(trade(second)).rejects.toThrow('already traded, as deal D1 from Q1');
  });
});
