/** Lines as brokers write them, with what each means. The lines and their meanings are model-labelled. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { PREMIUM_CODEC } from '../../core/ticket/form';
import { viewTicket } from '../../core/ticket/price-ticket';
import { readShorthand } from '../../core/ticket/shorthand/read-shorthand';
import { EN, sample } from '../support/pricing';

const HABITS = { side: 'sell', index: 'USD-SOFR', notional: '10m', end: '2y', payout: '1' };
const E3 = 'EUR-EURIBOR-3M';
const E6 = 'EUR-EURIBOR-6M';
const read = (line, habits = HABITS) => readShorthand(line, habits, EN, BUILT_IN_INDICES);

/** The priced trade, with each strike's distance from the money in bp. */
function termsOf(line) {
  const { price, errors } = viewTicket(read(line).form, EN, sample);
  expect(errors).toEqual({});
  const away = (strike) => Math.round((strike - price.atmStrike) * 1e4) + 0;
  const { trade } = price;
  return {
    ...trade,
    capAway: away(trade.capStrike),
    floorAway: away(trade.floorStrike),
    runningBp: Math.round(price.dealt?.premium.running * 1e4),
  };
}

const COLLAR = { product: 'collar', capStrike: 0.05, floorStrike: 0.03 };
const SPREAD = { product: 'corridor', capStrike: 0.04, upperStrike: 0.05 };

test.each([
  ['5y 3%/5% collar', COLLAR],
  ['5y collar 5/3', COLLAR],
  ['5y collar 3 5', COLLAR],
  ['5y 3-5 collar', COLLAR],
  ['5y collar 300bp/5', COLLAR],
  ['5y collar floor 3 cap 5', COLLAR],
  ['5y collar 5% cap 3% floor', COLLAR],
  ['5y collar -50/+50', { capAway: 50, floorAway: -50 }],
  ['5y collar atm-25 atm+75', { capAway: 75, floorAway: -25 }],
  ['5y collar +/-50', { capAway: 50, floorAway: -50 }],
  ['5y zero cost collar 5', { capStrike: 0.05, premium: 0 }],
  ['5y costless collar 5', { capStrike: 0.05, premium: 0 }],
  ['5y collar 5 for zero cost', { capStrike: 0.05, premium: 0 }],
  ['5y zc collar floor 3', { floorStrike: 0.03, premium: 0 }],
  ['5y collar zc 3', { floorStrike: 0.03, premium: 0 }],
  ['5y cap spread 4/5', SPREAD],
  ['5y 5/4 cap sprd', SPREAD],
  ['5y 4-5 capspread', SPREAD],
  ['2x5 cap spread 4%/5%', { ...SPREAD, end: '3Y' }],
  ['eur 5y 3m cap 2.5', { index: E3, notional: 1e7, end: '5Y', capStrike: 0.025 }],
  ['eur 50m 5y 3m cap 2.5', { index: E3, notional: 5e7 }],
  ['eur 5y 6m floor 2 100m', { index: E6, notional: 1e8 }],
  ['eur 3m 5y cap 2.5 for 100m', { index: E3, notional: 1e8, end: '5Y' }],
  ['eur 50m 18m 3m cap 2.5', { index: E3, notional: 5e7, end: '18M' }],
  ['eur 2x5 3m strad', { index: E3, notional: 1e7, end: '3Y' }],
  ['eur 5y 25m cap 3', { index: E6, notional: 25e6 }],
  ['€3m 5y cap 3', { index: E6, notional: 3e6 }],
  ['eur 10y 6s cap 3', { index: E6, end: '10Y' }],
  ['10y cap 3 vs 6s', { index: E6 }],
  ['eur 2y cap 2.5 vs 3s', { index: E3 }],
  ['eur 2y cap 2.5 v 3m', { index: E3, notional: 1e7 }],
  ['eur 2y cap 2.5 vs. 1s', { index: 'EUR-EURIBOR-1M' }],
  ['euribor 5y cap 3 vs 3s', { index: E3 }],
  ['5y 3mE cap 3', { index: E3 }],
  ['5y cap 3 on 6 month euribor', { index: E6, end: '5Y' }],
  ['5y cap 4 vs sonia', { index: 'GBP-SONIA' }],
  ['5y cap +50', { capAway: 50 }],
  ['5y cap +50bp', { capAway: 50 }],
  ['5y cap +1%', { capAway: 100 }],
  ['5y floor -100', { floorAway: -100 }],
  ['5y e6 floor -0.5', { floorStrike: -0.005 }],
  ['5y e6 0% flr', { product: 'floor', floorStrike: 0 }],
  ['5y cap atmf', { capAway: 0 }],
  ['5y cap ATMF + 25', { capAway: 25 }],
  ['5y at the money floor', { floorAway: 0 }],
  ['5y cap 50 otm', { capAway: 50 }],
  ['5y floor 50bp otm', { floorAway: -50 }],
  ['5y cap 25 itm', { capAway: -25 }],
  ['5y cap k=4.5', { capStrike: 0.045 }],
  ['5y 4.5 strike cap', { capStrike: 0.045 }],
  ['5y cap struck at 4.5%', { capStrike: 0.045 }],
  ['5y cap @ 4.5', { capStrike: 0.045 }],
  ['5y cap @ 350k', { premium: 35e4, notional: 1e7 }],
  ['5y cap at 4.5', { capStrike: 0.045 }],
  ['5y cap 4.5 for 100m', { notional: 1e8 }],
  ['5y cap 4.5 for 100m for Acme', { notional: 1e8, counterparty: 'Acme' }],
  ['5y cap 3 for EUR 100 mio', { notional: 1e8, index: E6 }],
  ['18m cap 4.5 for 100m', { notional: 1e8, end: '18M' }],
  ['50m cap 4.5 for 5 years', { notional: 5e7, end: '5Y' }],
  ['50m cap 4.5 for 18 months', { notional: 5e7, end: '18M' }],
  ['5y cap 4.5 for 3i Group', { counterparty: '3i Group' }],
  ['5y cap 4.5 for "3M"', { counterparty: '3M', notional: 1e7 }],
  ['5y cap 4.5 for Homes for Rent', { counterparty: 'Homes for Rent' }],
  ['5y cap 4.5 in 250m', { notional: 25e7 }],
  ['5y 100 mm 4.5 cap', { notional: 1e8, capStrike: 0.045 }],
  ['100 mm 5y cap 4', { notional: 1e8 }],
  ['$75 million 5y cap 4', { notional: 75e6 }],
  ['1 yard 2y cap 4', { notional: 1e9 }],
  ['half a yard 2y cap 4', { notional: 5e8 }],
  ['1.5 bn 2y cap 4', { notional: 15e8 }],
  ['1.5y cap 4', { end: '18M', notional: 1e7 }],
  ['2.25 yrs cap 4', { end: '27M' }],
  ['18mo cap 4', { end: '18M', notional: 1e7 }],
  ['9 mth cap 4 50m', { end: '9M', notional: 5e7 }],
  ['1 x 5 cap 4', { start: '2027-03-19', end: '4Y' }],
  ['1×5 cap 4', { start: '2027-03-19', end: '4Y' }],
  ['1y fwd 5y cap 4', { start: '2027-03-19', end: '5Y' }],
  ['6m fwd 2y cap 4', { start: '2026-09-19', end: '2Y', notional: 1e7 }],
  ['1y1.5y cap 4', { start: '2027-03-19', end: '18M' }],
  ['spot 5y cap 4', { end: '5Y' }],
  ['2y imm cap 4', { rollDay: 'imm' }],
  ['imm jun26 2y cap 4', { rollDay: 'imm', start: '2026-06-17', end: '2Y' }],
  ['Z26 1y cap 4', { rollDay: 'imm', start: '2026-12-16' }],
  ['mar 27 imm 2y floor 3', { rollDay: 'imm', start: '2027-03-17' }],
  ['1x2 strad', { product: 'straddle', end: '1Y', capAway: 0 }],
  ['5y atmf cfs', { product: 'straddle' }],
  ['5y cap/floor straddle', { product: 'straddle' }],
  ['5y 4% caps', { product: 'cap', capStrike: 0.04 }],
  ['100m 5y strad 175c', { premium: 175e4, capAway: 0 }],
  ['100m 5y cap 4 @175c', { premium: 175e4 }],
  ['100m 5y cap 4 at 87.5 cents', { premium: 875e3 }],
  ['100m 5y cap 4 for 175c', { premium: 175e4 }],
  ['100m 5y cap 175bp upfront', { premium: 175e4, capAway: 0 }],
  ['100m 5y cap 4 @ 175 bp uf', { premium: 175e4 }],
  ['100m 5y cap 4 @ 30bp pa', { runningBp: 30 }],
  ['100m 5y cap 4 30bp running', { runningBp: 30 }],
  ['100m 5y cap 4 at 350k', { premium: 35e4 }],
  ['5y cap 4 95 vol', { pricing: { model: 'normal', vol: 0.0095 } }],
  ['pay 100m 5y @ 3.5', { product: 'swap', fixedRate: 0.035 }],
  ['we bought 50m 5y cap 4', { side: 'buy' }],
  ['sold 50m, 5y, sofr cap, 4.5 pls', { side: 'sell', notional: 5e7, capStrike: 0.045 }],
])('%s', (line, terms) => expect(termsOf(line)).toMatchObject(terms));

test.each([
  ['5y cap 4.5 in 250', 'size'],
  ['5y cap at 450bp', 'strike or the premium'],
  ['5y collar 4 1/2', 'fraction'],
  ['5y cap 50', 'as a strike'],
  ['5y cap 450', 'as a strike'],
  ['5y strad 170/175', 'as a strike'],
  ['5y strad 170/175c', 'two-way'],
  ['5y cap 4 @ 170/175', 'two-way'],
  ['5y cap 4 @ 175', 'needs a unit'],
  ['5y cap @ 4.5%', 'strike or the premium'],
  ['5y cap +0.5', 'from the money'],
  ['5y e6 floor -25bp', 'from the money'],
  ['5y sofr +200 cap', 'margin'],
  ['5y cap 4.5k', 'too small'],
  ['5y collar 50 otm', 'otm'],
  ['usd 5y cap 4 vs 3s', 'sofr'],
  ['gbp 5y cap 4 vs 6s', 'sonia'],
  ['5y 3m sofr cap 4', 'size or'],
  ['usd 5y 3m cap 4', 'size or'],
  ['eur 3m 5y cap 2.5', 'size or'],
  ['eur 6m 5y cap', 'size or'],
  ['5y e6 cap 3 vs 3s', 'is not'],
  ['18m 100m cap 4', 'size comes first'],
  ['1.3y cap 4', 'whole months'],
  ['6x12 cap 4', 'months or years'],
  ['cap 4 from 1y to 5y', '1x5'],
  ['1x2 cap spread 4/5', 'ratio'],
  ['5y floor spread 3/2', 'legs'],
  ['1x2 strad wedge', 'swaption'],
  ['5y strangle 3/5', 'legs'],
  ['5y cap 4 mine', 'buy or sell'],
  ['5y cap 4 bid', 'buy or sell'],
  ['5y cap 4 for Acme 100m', 'before the name'],
  ['5y cap 4 for Acme @ 40k', 'before the name'],
  ['5y cap 4 for 3M', 'quotes'],
  ['5y cap 4 for 350k', 'size or the premium'],
  ['5y cap 4 for 100', 'size'],
  ['usd eur 5y cap 4', 'repeats'],
  ['h7 2y cap 4', 'year'],
  ['5y cap str 4', 'estr'],
  ['5y cap 4 floor 3', 'repeats'],
])('%s is queried', (line, query) => expect(() => read(line)).toThrow(query));

test('a markup may be in cents', () => expect(read('5y cap markup 2c').form.markup).toBe('2bp'));

test('a desk that deals in euros need not say so', () => {
  for (const line of ['5y 3m cap 2.5', '5y cap 2.5 vs 3s'])
    expect(read(line, { ...HABITS, index: E6 }).form).toMatchObject({ index: E3, notional: '10m' });
});

test('a collar’s higher strike is its cap, in either order', () => {
  const strike = fc.integer({ min: 0, max: 1500 }).map((bp) => bp / 100);
  fc.assert(
    fc.property(strike, strike, (one, other) => {
      const { form } = read(`5y collar ${one}/${other}`);
      expect([form.capStrike, form.floorStrike].map(Number)).toEqual([Math.max(one, other), Math.min(one, other)]);
    }),
  );
});

test.each([
  ['175c', 'upfront'],
  ['175 bp upfront', 'upfront'],
  ['1.75% uf', 'upfront'],
  ['175bp pa', 'running'],
])('the ticket takes a premium of %s', (typed, unit) =>
  expect(PREMIUM_CODEC.read(typed, EN)).toEqual({ unit, value: 0.0175 }),
);
