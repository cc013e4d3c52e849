import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { combinedPnl } from '../../../core/history/combined-pnl';
import { fxRate, fxRatesInto } from '../../../core/market/fx';
import { describeFxRates, fxWarnings } from '../../../core/market/fx-conversion';
import { illustrativeMarket } from '../../../core/market/illustrative';
import { rollMarket } from '../../../core/market/roll';
import { parseMarket } from '../../../core/market/schema';
import { fxFaults } from '../../../core/market-checks/fx-checks';

const asOf = '2025-02-10';
const CURRENCIES = ['EUR', 'USD', 'GBP', 'JPY', 'CHF', 'PLN'];
const currency = fc.constantFrom(...CURRENCIES);
const marketOf = (fx, more = {}) => ({ asOf, curves: [], surfaces: [], fixings: {}, fx, ...more });

/** Each currency has a worth, and is quoted against an earlier one, either way up. Every rate is a ratio of two worths. */
const tree = fc
  .array(fc.tuple(fc.double({ min: 0.005, max: 3, noNaN: true }), fc.nat(), fc.boolean()), {
    minLength: 6,
    maxLength: 6,
  })
  .map((nodes) => {
    const worth = Object.fromEntries(nodes.map(([value], n) => [CURRENCIES[n], value]));
    const pairs = nodes.slice(1).map(([, parent, flipped], n) => {
      const both = [CURRENCIES[n + 1], CURRENCIES[parent % (n + 1)]];
      return flipped ? both.reverse() : both;
    });
    return { worth, fx: Object.fromEntries(pairs.map(([a, b]) => [`${a}/${b}`, worth[a] / worth[b]])) };
  });

describe('a rate', () => {
  test('is the ratio of its currencies’ worths, whether direct, inverted or crossed', () => {
    fc.assert(
      fc.property(tree, currency, currency, ({ worth, fx }, from, to) => {
        const { rate, quote } = fxRate({ asOf, fx }, from, to);
        expect((rate * worth[to]) / worth[from]).toBeCloseTo(1, 12);
        const [base, terms] = quote.pair.split('/');
        expect((quote.rate * worth[terms]) / worth[base]).toBeCloseTo(1, 12);
      }),
    );
  });

  test('is its inverse’s inverse, even where the quotes disagree with each other', () => {
    const quotes = fc.uniqueArray(
      fc.tuple(currency, currency, fc.double({ min: 0.1, max: 10, noNaN: true })).filter(([a, b]) => a !== b),
      { selector: ([a, b]) => [a, b].sort().join(), maxLength: 5 },
    );
    fc.assert(
      fc.property(tree, quotes, currency, currency, (held, extra, from, to) => {
        const others = extra.filter(([a, b]) => !(`${b}/${a}` in held.fx)).map(([a, b, rate]) => [`${a}/${b}`, rate]);
        const market = { asOf, fx: { ...held.fx, ...Object.fromEntries(others) } };
        expect(fxRate(market, from, to).rate * fxRate(market, to, from).rate).toBeCloseTo(1, 12);
      }),
    );
  });

  test('is missing, and named, once a leg that it needs is gone', () => {
    fc.assert(
      fc.property(tree, fc.nat(4), ({ fx }, n) => {
        const gone = Object.keys(fx)[n];
        const market = { asOf, fx: Object.fromEntries(Object.entries(fx).toSpliced(n, 1)) };
        expect(() => fxRate(market, ...gone.split('/'))).toThrow(
          expect.objectContaining({ code: 'missing-fx', message: expect.stringContaining(gone) }),
        );
      }),
    );
    expect(() => fxRatesInto({ asOf }, ['USD', 'GBP', 'EUR'], 'USD')).toThrow('no EUR/USD or GBP/USD exchange rate');
  });

  test('is worded as the market quotes it, with the date of its oldest leg', () => {
    const market = marketOf({ 'EUR/USD': 1.25, 'EUR/JPY': 160 }, { fxDates: { 'EUR/JPY': '2025-02-07' } });
    const rates = fxRatesInto(market, ['EUR', 'JPY'], 'USD');
    expect(describeFxRates(rates)).toBe(
      'EUR/USD 1.2500 (2025-02-10); USD/JPY 128.00 (2025-02-07, crossed from EUR/JPY and EUR/USD)',
    );
    expect(fxWarnings(rates, asOf)).toEqual([{ code: 'stale-quotes', text: expect.stringContaining('USD/JPY') }]);
  });

  test('keeps its own date through rolls, and is stale only after a business day', () => {
    const friday = marketOf({ 'EUR/USD': 1.03 }, { asOf: '2025-02-07' });
    const on = (...dates) => fxRate(dates.reduce(rollMarket, friday), 'EUR', 'USD');
    expect(on('2025-02-09')).toMatchObject({ date: '2025-02-07', stale: false });
    expect(on('2025-02-09', '2025-02-10')).toMatchObject({ date: '2025-02-07', stale: true });
    expect(rollMarket(rollMarket(friday, asOf), friday.asOf)).toEqual(friday);
  });

  test('is flagged if it is made up', () => {
    const rates = fxRatesInto(rollMarket(illustrativeMarket('2025-02-03'), asOf), ['JPY'], 'EUR');
    expect(fxWarnings(rates, asOf).map(({ code }) => code)).toEqual(['illustrative-data']);
  });

  test.each([
    [{ fx: { 'EUR/USD': 1.03, 'USD/EUR': 0.97 } }, 'are one rate'],
    [{ fx: { 'EUR/USD': 0 } }, 'fx'],
    [{ fx: { 'EUR/EUR': 1 } }, 'fx'],
    [{ fx: { 'EUR/USD': 1.03 }, fxDates: { 'USD/EUR': asOf } }, 'has a date, but no rate'],
  ])('is refused in a market of %j', (fields, why) => {
    expect(() => parseMarket({ asOf, curves: [], ...fields })).toThrow(why);
  });
});

describe('the checks', () => {
  const HELD = { 'EUR/USD': 1.032, 'EUR/GBP': 0.8325 };
  const faults = (fx, before = marketOf(HELD)) =>
    Object.values(fxFaults(before, marketOf({ ...before.fx, ...fx }))).flat();

  test.each([
    [{ 'EUR/USD': 0.969 }, /EUR\/USD at 0.9690 looks inverted/],
    [{ 'EUR/USD': 1.132 }, /EUR\/USD moves 9.7%/],
    [{ 'USD/JPY': 0.0066 }, /USD\/JPY at 0.0066 looks inverted/],
    [{ 'USD/JPY': 15.2 }, /usually nearer/],
    [{ 'GBP/USD': 1.26 }, /GBP\/USD is 1.2600, but EUR\/GBP and EUR\/USD give 1.23964/],
  ])('warn once of %j', (fx, text) => {
    expect(faults(fx)).toEqual([expect.stringMatching(text)]);
  });

  test('pass an ordinary day, a consistent cross, a year’s drift, and real rates after made-up ones', () => {
    expect(faults({ 'EUR/USD': 1.045, 'USD/JPY': 152, 'USD/PLN': 4 })).toEqual([]);
    expect(faults({ 'GBP/USD': 1.24 })).toEqual([]);
    expect(faults({ 'EUR/USD': 1.17 }, marketOf(HELD, { asOf: '2024-02-10' }))).toEqual([]);
    expect(fxFaults(illustrativeMarket(asOf), marketOf(HELD))).toEqual({ jumps: [], crosses: [] });
  });
});

test('P&Ls are added on the days that every currency has', () => {
  const series = [
    { currency: 'USD', dates: ['2025-01-02', '2025-01-03', '2025-01-06'], pnl: [1, 2, 3] },
    { currency: 'EUR', dates: ['2025-01-03', '2025-01-06'], pnl: [10, -20] },
  ];
  const { dates, pnl, warnings } = combinedPnl(series, [{ from: 'EUR', to: 'USD', rate: 1.5 }], 'USD');
  expect([dates, pnl]).toEqual([series[1].dates, [17, -27]]);
  expect(warnings.map(({ code }) => code)).toEqual(['fx-held', 'history-gap']);
  expect(() => combinedPnl(series, [], 'USD')).toThrow('EUR/USD');
});
