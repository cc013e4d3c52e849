import { expect, test, vi } from 'vitest';
import { textsOf } from '../../core/basics/warnings';
import { rollDates } from '../../core/dates/schedule';
import { resolveTrade } from '../../core/instruments/book';
import { StripInstrument } from '../../core/instruments/strip/strip-instrument';
import { viewTicket } from '../../core/ticket/price-ticket';
import { parseTrade } from '../../core/trades/schema';
import { FORM } from '../support/desk';
import { EN, near, pv, sample } from '../support/pricing';

vi.mock('../../core/dates/schedule', { spy: true });

test.each([
  {},
  { capStrike: 'atm+50', premium: '30bp pa', instalments: 'periodic' },
  { product: 'collar', capStrike: 'atm+50', floorStrike: 'zc', model: 'black', normalSpread: '2' },
  { product: 'swap', fixedRate: 'par', notional: '25m', start: '1y' },
  { product: 'digital-cap', capStrike: 'zc', premium: '100k', payout: '1', model: 'hjm' },
])('a keystroke resolves the deal once, and prices it as if afresh: %o', (change) => {
  const form = { ...FORM, ...change };
  // The first price also builds the market's curves and vols, which have schedules too.
  viewTicket(form, EN, sample);
  vi.mocked(rollDates).mockClear();
  const { price, errors } = viewTicket(form, EN, sample);
  expect(errors).toEqual({});
  expect(rollDates).toHaveBeenCalledTimes(1);
  near(price.detail.pv, pv(price.trade), 1e-6);
});

const CAP = { product: 'cap', index: 'EUR-EURIBOR-6M', notional: 1e7, end: '3Y', capStrike: 0.03 };
const SWAP = { ...CAP, product: 'swap', capStrike: undefined, fixedRate: 0.03 };
const DATED = { ...CAP, end: undefined, dates: ['2027-01-15', '2027-07-17', '2028-01-15'] };
const FUTURE = { ...SWAP, product: 'future', index: 'USD-SOFR', start: '2027-03-17', end: '3M' };

function priced(terms) {
  const deal = resolveTrade(parseTrade(terms, sample.indices), sample);
  return { value: deal.value(sample), idle: textsOf(deal.warnings(sample)).filter((note) => /no effect/.test(note)) };
}

test.each([
  [SWAP, { pricing: { model: 'vasicek' } }],
  [CAP, { premiumDate: '2027-01-15' }],
  [DATED, { frequency: '1M' }],
  [DATED, { unadjusted: 'end' }],
  [{ ...CAP, adjust: 'none' }, { unadjusted: 'both' }],
  [FUTURE, { includeFirst: false }],
])('a field with no effect is accepted with a note: %#', (terms, idle) => {
  const plain = priced(terms);
  expect(plain.idle).toEqual([]);
  expect(priced({ ...terms, ...idle })).toEqual({ value: plain.value, idle: [expect.any(String)] });
});

test('the same fields get no note where they count', () => {
  expect(priced({ ...SWAP, payment: 'atReset', pricing: { model: 'normal', vol: 0.01 } }).idle).toEqual([]);
  expect(priced({ ...CAP, premium: 1e5, premiumDate: '2027-01-15', unadjusted: 'end', frequency: '1Y' }).idle).toEqual(
    [],
  );
  expect(priced({ ...DATED, adjust: 'following', unadjusted: 'end' }).idle).toEqual([]);
});

test('an implied vol allows for the size of a product’s one leg', () => {
  const deal = resolveTrade({ ...CAP, pricing: { model: 'normal', vol: 0.008 } }, sample);
  const doubled = new StripInstrument(deal.book, { ...deal.strip, legs: [{ ...deal.strip.legs[0], size: 2 }] });
  near(doubled.impliedVol(sample, 2 * deal.value(sample), { model: 'normal' }), 0.008, 1e-10);
});
