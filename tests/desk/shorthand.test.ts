import fc from 'fast-check';
import { expect, test } from 'vitest';
import { attempt } from '../../core/basics/errors';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { viewTicket } from '../../core/ticket/price-ticket';
import { readShorthand } from '../../core/ticket/shorthand/read-shorthand';
import { EN, sample } from '../support/pricing';

const HABITS = { side: 'sell', index: 'USD-SOFR', notional: '10m', end: '2y', payout: '1' };
const read = (line, locale = EN) => readShorthand(line, HABITS, locale, BUILT_IN_INDICES);

function tradeOf(line, locale = EN) {
  const { price, errors } = viewTicket(read(line, locale).form, locale, sample);
  expect(errors).toEqual({});
  return price.trade;
}

test.each([
  [
    'sell 50m 5y sofr cap 4.5',
    { side: 'sell', notional: 5e7, end: '5Y', index: 'USD-SOFR', product: 'cap', capStrike: 0.045 },
  ],
  [
    '25m 1x5 e6 collar 3 zc',
    { notional: 25e6, start: '2027-03-19', end: '4Y', index: 'EUR-EURIBOR-6M', capStrike: 0.03, premium: 0 },
  ],
  ['CAP 450 bp Sonia 18m 500k B', { side: 'buy', notional: 5e5, end: '18M', index: 'GBP-SONIA', capStrike: 0.045 }],
  ['6m 18m euribor 3m floor -0.25', { notional: 6e6, end: '18M', index: 'EUR-EURIBOR-3M', floorStrike: -0.0025 }],
  ['eur 6mm 5y cap 3.1255', { notional: 6e6, index: 'EUR-EURIBOR-6M', capStrike: 0.031255 }],
  [
    '£12.5m 1y5y digital cap 4 payout 2',
    { notional: 125e5, index: 'GBP-SONIA', start: '2027-03-17', end: '5Y', product: 'digital-cap', payout: 0.02 },
  ],
  ['50m 5 year 3m euribor cap 3', { notional: 5e7, end: '5Y', index: 'EUR-EURIBOR-3M' }],
  ['rec 1bn 10y estr 2.6', { side: 'sell', product: 'swap', notional: 1e9, fixedRate: 0.026 }],
  [
    '25,000,000 collar 5/3 monthly 6mx3y',
    { notional: 25e6, capStrike: 0.05, floorStrike: 0.03, frequency: '1M', start: '2026-09-19', end: '30M' },
  ],
  [
    'term sofr 1m cap 4 from 15/6/2026 15/6/2029 vol 95 @350k for Société Cap 5',
    {
      index: 'USD-TERM-SOFR-1M',
      start: '2026-06-15',
      end: '2029-06-15',
      pricing: { model: 'normal', vol: 0.0095 },
      premium: 35e4,
      counterparty: 'Société Cap 5',
    },
  ],
])('%s', (line, terms) => expect(tradeOf(line)).toMatchObject(terms));

test('decimal commas are read as the user writes them', () => {
  expect(tradeOf('1.250.000 e6 cap 3,125 from 02.03.2040 2y', { decimal: ',', dateOrder: 'dmy' })).toMatchObject({
    notional: 125e4,
    capStrike: 0.03125,
    start: '2040-03-02',
  });
  expect(tradeOf('12,5m 5y e6 cap 3,25', { decimal: ',', dateOrder: 'dmy' })).toMatchObject({
    notional: 125e5,
    capStrike: 0.0325,
  });
});

test.each([
  ['buy 100m cap ?', 'capStrike'],
  ['buy 100m cap?', 'capStrike'],
  ['floor? @ 50k', 'floorStrike'],
  ['collar cap 5 floor ?', 'floorStrike'],
])('%s asks for the strike', (line, field) => expect(read(line).form[field]).toBe('?'));

test('a cap’s strike cannot be solved for no premium', () => {
  expect(viewTicket(read('buy 100m cap ?').form, EN, sample).errors.capStrike).toMatch('type the premium');
});

test('what was left out is named, and a line with no product is no deal', () => {
  expect(read('5y cap').assumed).toEqual(['side', 'index', 'notional', 'capStrike']);
  expect(read('acme 5y')).toBeUndefined();
});

test.each([
  ['50m 5y sofr cap 4.5 acme', '"acme" is not understood'],
  ['50m 5y cap 4 5', '"5" is one strike too many'],
  ['buy sell cap', '"sell" repeats'],
  ['50m 5y 6m cap', '"6m" is one too many'],
  ['5x2 cap', 'must end after it starts'],
  ['usd 5m sonia cap', 'GBP-SONIA is not in USD'],
  ['pay 5y cap', 'pay and receive are for swaps'],
  ['5y euribor cap', 'say e1, e3 or e6'],
])('%s is refused', (line, message) => expect(() => read(line)).toThrow(message));

test('the order of the words does not matter', () => {
  const words = ['buy', '50m', '7y', 'e3', 'floor', 'atm-25'];
  fc.assert(
    fc.property(
      fc.shuffledSubarray(words, { minLength: 6 }),
      (shuffled) => void expect(read(shuffled.join(' '))).toEqual(read(words.join(' '))),
    ),
  );
});

test('any line gives a ticket or a plain refusal', () => {
  const word = fc.oneof(
    fc.constantFrom(
      'cap',
      'collar',
      '@',
      'for',
      'vol',
      'atm+',
      '1x',
      '0x0',
      '9y',
      '3/4',
      'eur',
      '€',
      'from',
      '999m',
      'constructor',
    ),
    fc.string({ maxLength: 5 }),
  );
  fc.assert(
    fc.property(fc.array(word), (words) => {
      const outcome = attempt(() => read(words.join(' ')));
      expect(
        outcome?.message ?? JSON.stringify(outcome?.form ? viewTicket(outcome.form, EN, sample).errors : ''),
      ).not.toMatch(/NaN|undefined/);
    }),
    { numRuns: 500 },
  );
});

test.each([
  ['50m 5y e6 cap 3 in arrears', { fixingAt: 'end' }],
  ['50m 2y sonia daily floor 3', { product: 'floor', optionOn: 'each-day' }],
  ['50m 3y ts1 cap 4 paid 3m', { paymentFrequency: '3M', notional: 5e7, end: '3Y' }],
  ['50m 22m e6 cap 3 interpolated stub', { stubRate: 'interpolated' }],
])('%s', (line, terms) => expect(tradeOf(line)).toMatchObject(terms));

test('a convention that the index cannot have is not passed over', () => {
  expect(() => read('50m 5y e6 daily floor 2')).toThrow(/overnight index only/);
});
