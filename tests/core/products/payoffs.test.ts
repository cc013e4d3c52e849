import { describe, expect, test } from 'vitest';
import { fromIso } from '../../../core/dates/day';
import { yearFraction } from '../../../core/dates/day-count';
import { sum } from '../../../core/math/arrays';
import { PRODUCTS } from '../../../core/trades/products';
import { slopeOf } from '../../support/numerics';
import { AS_OF, atm, detail, flatData, marketOf, near, notes, pv } from '../../support/pricing';

const SIX = 'EUR-EURIBOR-6M';
const SURFACE = { index: SIX, kind: 'cap', model: 'normal', tenors: ['5Y'], strikes: [0.03], vols: [[0.008]] };
const flat = () => marketOf(flatData(0.03, { surfaces: [SURFACE] }));
const deal = (product, terms) => ({ product, index: SIX, notional: 1e8, start: '2026-06-15', end: '2Y', ...terms });

test('each product is its combination of caps and floors', () => {
  const market = flat();
  const value = (product, terms) => pv(deal(product, terms), market);
  const cap = (capStrike, terms = {}) => value('cap', { capStrike, ...terms });
  const floor = (floorStrike, terms = {}) => value('floor', { floorStrike, ...terms });
  const atReset = { payment: 'atReset' };
  near(value('collar', { capStrike: 0.04, floorStrike: 0.025, side: 'sell' }), floor(0.025) - cap(0.04), 1e-6);
  near(value('corridor', { capStrike: 0.03, upperStrike: 0.04 }), cap(0.03) - cap(0.04), 1e-6);
  near(value('straddle', { capStrike: 0.035 }), cap(0.035) + floor(0.035), 1e-6);
  near(value('swap', { fixedRate: 0.025 }), cap(0.025) - floor(0.025), 1e-6);
  near(value('swap', { fixedRate: 0.025, ...atReset }), cap(0.025, atReset) - floor(0.025, atReset), 1e-3);
  near(
    value('digital-cap', { capStrike: 0.035, payout: 0.02 }),
    -0.02 * slopeOf((move) => cap(0.035 + move), 1e-6),
    50,
  );
  near(
    value('digital-floor', { floorStrike: 0.035, payout: 0.02 }),
    0.02 * slopeOf((move) => floor(0.035 + move), 1e-6),
    50,
  );
  near(value('average-cap', { capStrike: 0.03, end: '6M' }), cap(0.03, { end: '6M' }), 1e-6);
  near(value('average-floor', { floorStrike: 0.03, end: '6M' }), floor(0.03, { end: '6M' }), 1e-6);
});

test('an average of an overnight rate is of the daily rates, and is paid after the last period', () => {
  const { curves, ...rest } = flatData(0.03);
  const market = marketOf({ ...rest, curves: [{ ...curves[0], index: 'EUR-ESTR' }] });
  const terms = { index: 'EUR-ESTR', capStrike: 0.02, end: '1Y', pricing: { model: 'hjm', vol: 0 } };
  const { caplets } = detail(deal('average-cap', terms), market);
  for (const { forward } of caplets) near(forward, (0.03 * 360) / 365, 5e-6);
  expect(new Set(caplets.map(({ payDate }) => payDate))).toEqual(new Set(['2027-06-16']));
});

test('a future gains 25 a contract for each basis point that its price rises', () => {
  const quotes = [{ type: 'future', start: '2026-06-17', tenor: '3M', price: 96.1 }];
  const market = marketOf({ asOf: AS_OF, curves: [{ index: 'USD-SOFR', quotes }] });
  const future = deal('future', { index: 'USD-SOFR', notional: 1e6, start: '2026-06-17', end: '3M', fixedRate: 0.04 });
  near(pv(future, market), 250, 1e-6);
  near(atm(future, market), 0.039, 1e-12);
  expect(notes(future, market)).toMatch(/convexity/);
});

test('strikes the wrong way round get a note', () => {
  const noted = (product, field, strike) => notes(deal(product, { capStrike: 0.03, [field]: strike }), flat());
  expect([0.02, 0.03, 0.04].map((k) => /floor is struck above/.test(noted('collar', 'floorStrike', k)))).toEqual([
    false,
    false,
    true,
  ]);
  expect([0.02, 0.03, 0.04].map((k) => /upper strike is not above/.test(noted('corridor', 'upperStrike', k)))).toEqual([
    true,
    true,
    false,
  ]);
});

describe('a swap’s fixed leg', () => {
  test.each([
    [undefined, true, [0, 1, 3, 5]],
    ['short-last', true, [0, 2, 4, 5]],
    ['long-first', true, [0, 3, 5]],
    ['long-last', true, [0, 2, 5]],
    ['short-last', false, [1, 2, 4, 5]],
  ])('with stub %s pays each period’s notional at the end of its fixed period', (stub, includeFirst, edges) => {
    const market = flat();
    const notional = [5e7, 4e7, 3e7, 2e7, 1e7];
    const swap = deal('swap', {
      end: '30M',
      notional,
      stub,
      includeFirst,
      fixedFrequency: '1Y',
      fixedDayCount: '30/360',
      fixedRate: 0,
    });
    const { caplets } = detail({ ...swap, includeFirst: true }, market);
    const annuity = sum(
      caplets.map(({ start, end }, n) =>
        n < edges[0]
          ? 0
          : notional[n] *
            yearFraction('30/360', fromIso(start), fromIso(end)) *
            caplets[edges.find((edge) => edge > n) - 1].discount,
      ),
    );
    near(pv(swap, market) - pv({ ...swap, fixedRate: 0.04 }, market), 0.04 * annuity, 1e-6);
    near(atm(swap, market), pv(swap, market) / annuity, 1e-14);
  });

  test('is the market’s own wherever a ticket leaves it blank', () => {
    const swapQuote = (tenor, rest = {}) => ({ type: 'swap', tenor, rate: 0.03, ...rest });
    const curves = [
      {
        index: SIX,
        quotes: [
          { type: 'deposit', tenor: '6M', rate: 0.03 },
          swapQuote('2Y', { fixedFrequency: '6M', fixedDayCount: 'ACT/365F' }),
          swapQuote('10Y'),
        ],
      },
      {
        index: 'EUR-ESTR',
        endOfMonth: true,
        quotes: [
          { type: 'ois', end: '2027-01-04', rate: 0.03, fixedFrequency: '1M' },
          { type: 'ois', tenor: '5Y', rate: 0.03 },
        ],
      },
    ];
    const market = marketOf({ asOf: AS_OF, curves });
    const standard = (typed) => PRODUCTS.swap.ticket.standardTerms(deal('swap', { end: '10Y', ...typed }), market);
    const legs = (frequency, fixedFrequency, fixedDayCount, rest = {}) => ({
      frequency,
      fixedFrequency,
      fixedDayCount,
      ...rest,
    });
    const back = { stub: 'short-first' };
    const estr = { index: 'EUR-ESTR' };
    for (const [typed, want] of [
      [{}, legs('6M', '1Y', '30/360', back)],
      [{ start: '2026-06-30' }, legs('6M', '1Y', '30/360', back)],
      [{ end: '6M' }, legs('6M', '6M', 'ACT/365F', back)],
      [{ end: '2027-06-15' }, legs('6M', '1Y', '30/360', back)],
      [{ frequency: '9M' }, legs('9M', '9M', '30/360')],
      [{ fixedFrequency: '2Y', fixedDayCount: 'ACT/ACT' }, legs('6M', '2Y', 'ACT/ACT')],
      [{ payment: 'atReset', stub: 'long-last' }, legs('6M', '6M', 'ACT/360')],
      [{ dates: [] }, legs('6M', '6M', '30/360')],
      [{ rollDay: 3 }, legs('6M', '1Y', '30/360')],
      [estr, legs('1Y', '1Y', 'ACT/360', back)],
      [{ ...estr, frequency: '3M', dayCount: 'ACT/365F' }, legs('3M', '3M', 'ACT/365F')],
      [{ ...estr, fixedFrequency: '6M' }, legs('6M', '6M', 'ACT/360')],
      [
        { ...estr, start: '2026-06-30', end: '1M' },
        legs('1Y', '1Y', 'ACT/360', { ...back, rollDay: 'month-end', end: '2026-07-31' }),
      ],
      [{ index: 'GBP-SONIA' }, legs('1Y', '1Y', 'ACT/365F', back)],
      [{ index: 'USD-TERM-SOFR-3M' }, legs('3M', '1Y', 'ACT/360', back)],
      [{ index: 'EUR-EURIBOR-3M' }, legs('3M', '1Y', '30/360', back)],
    ])
      expect(standard(typed)).toEqual(want);
  });

  test('is the floating leg’s wherever a stored trade leaves it blank', () => {
    const index = flat().indices.get(SIX);
    const stated = { frequency: '3M', fixedFrequency: '1Y', fixedDayCount: '30/360' };
    expect(PRODUCTS.swap.ticket.explicitTerms({}, index)).toEqual({
      frequency: '6M',
      fixedFrequency: '6M',
      fixedDayCount: 'ACT/360',
    });
    expect(PRODUCTS.swap.ticket.explicitTerms(stated, index)).toEqual(stated);
  });
});

test('a term sheet states a product’s own terms', () => {
  expect(PRODUCTS.swap.wording.termSheet({ fixedFrequency: '1Y' })).toEqual({ rows: [['Fixed leg', '1Y']] });
  expect(PRODUCTS.swap.wording.termSheet({})).toEqual({ rows: [] });
  expect(PRODUCTS['digital-cap'].wording.termSheet({ payout: 0.5 }, String).payoff).toContain('0.5 a year');
});

test('a swap paid at reset is linear in its fixed rate, whatever the smile', () => {
  const market = marketOf(
    flatData(0.03, { surfaces: [{ ...SURFACE, strikes: [0.02, 0.03, 0.04], vols: [[0.012, 0.008, 0.012]] }] }),
  );
  const swapAt = (fixedRate) => pv(deal('swap', { fixedRate, payment: 'atReset' }), market);
  near(swapAt(0.02) + swapAt(0.04), 2 * swapAt(0.03), 1e-4);
});
