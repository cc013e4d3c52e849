import { describe, expect, test } from 'vitest';
import { presentValues, resolveTrades } from '../../../core/instruments/book';
import { marketAfter } from '../../../core/history/replayed-market';
import { buildMarket } from '../../../core/market/market';
import { keysOf, positionOf, riskFactorKeySchema, riskFactorsOf } from '../../../core/market/risk-factors';
import { bumpOf, shiftedMarket, shiftsUnder } from '../../../core/market/shifts';
import { sum } from '../../../core/math/arrays';
import { bookRisk } from '../../../core/risk/quote-risk';
import { marketUnder } from '../../../core/risk/stressed-market';
import { parseTrade } from '../../../core/trades/schema';
import { bumpedData } from '../../support/bumping';
import { slopeOf } from '../../support/numerics';
import { AS_OF, marketOf, near } from '../../support/pricing';

const SOFR = 'USD-SOFR';
const EURIBOR = 'EUR-EURIBOR-6M';

/** Every kind of quote, several of which share a tenor or a start. */
const DATA = {
  asOf: AS_OF,
  curves: [
    {
      index: SOFR,
      quotes: [
        { type: 'deposit', tenor: '1M', rate: 0.037 },
        { type: 'future', start: '2026-07-01', tenor: '1M', price: 96.35 },
        { type: 'future', start: '2026-07-01', tenor: '3M', price: 96.4 },
        { type: 'ois', start: '2026-10-28', end: '2027-01-27', rate: 0.0355 },
        { type: 'ois', tenor: '2Y', rate: 0.035 },
        { type: 'ois', tenor: '4Y', rate: 0.036 },
      ],
    },
    { index: 'EUR-ESTR', discountFactors: { [AS_OF]: 1, '2027-03-17': 0.98, '2031-03-17': 0.885 } },
    {
      index: EURIBOR,
      quotes: [
        { type: 'deposit', rate: 0.022 },
        { type: 'fra', start: '6M', rate: 0.023 },
        { type: 'fra', start: '6M', tenor: '12M', rate: 0.024 },
        { type: 'swap', tenor: '2Y', rate: 0.024 },
        { type: 'swap', tenor: '4Y', rate: 0.026 },
      ],
    },
  ],
  surfaces: [
    {
      index: SOFR,
      kind: 'cap',
      model: 'normal',
      tenors: ['2Y', '4Y'],
      strikes: [0.045, 0.025],
      vols: [
        [0.0085, 0.0082],
        [0.009, null],
      ],
      atm: [0.008, 0.0086],
      straddles: [{ start: '0M', end: '2Y', premiumBp: 135 }],
    },
    {
      index: EURIBOR,
      kind: 'cap',
      model: 'black',
      shift: 0.01,
      relative: true,
      tenors: ['2Y', '4Y'],
      strikes: [0.01],
      vols: [[0.19], [0.2]],
      atm: [0.2, 0.21],
    },
  ],
};

const market = marketOf(DATA);
const factors = riskFactorsOf(market);

/** Each number in a market's data, by its path. */
const numbersIn = (value, path = '') => {
  if (typeof value === 'number') return [[path, value]];
  return value && typeof value === 'object'
    ? Object.entries(value).flatMap(([name, inner]) => numbersIn(inner, `${path}/${name}`))
    : [];
};

const changesIn = (data) => {
  const before = new Map(numbersIn(market.data));
  return numbersIn(data).flatMap(([path, value]) =>
    value === before.get(path) ? [] : [[path, value - before.get(path)]],
  );
};

describe('keys', () => {
  test('name each quote once, in file order, and no blank cell', () => {
    expect(keysOf(factors, 'curve', EURIBOR).map(({ tenor }) => tenor)).toEqual([
      'spot deposit',
      'FRA in 6M',
      'FRA in 6M #2',
      '2Y swap',
      '4Y swap',
    ]);
    expect(keysOf(factors, 'vol', SOFR).map(({ tenor, strike }) => `${tenor} ${strike}`)).toEqual([
      '2Y 0.045',
      '2Y 0.025',
      '2Y atm',
      '4Y 0.045',
      '4Y atm',
      '2Y straddle',
    ]);
  });

  test('are unique, and survive a trip to the page and back', () => {
    expect(factors.keys).toHaveLength(24);
    factors.keys.forEach((key, n) =>
      expect(positionOf(factors, riskFactorKeySchema.parse(JSON.parse(JSON.stringify(key))))).toBe(n),
    );
  });

  test('are unique where a curve quotes one instrument twice', () => {
    const quote = { type: 'ois', tenor: '2Y', rate: 0.035 };
    const { keys } = riskFactorsOf(marketOf({ asOf: AS_OF, curves: [{ index: SOFR, quotes: [quote, quote] }] }));
    expect(keys.map(({ tenor }) => tenor)).toEqual(['2Y OIS', '2Y OIS #2']);
  });

  test('of a quote that the market lacks are refused', () => {
    expect(() => bumpOf(market, { kind: 'vol', index: SOFR, tenor: '4Y', strike: 0.025 }, 1e-4)).toThrow(
      'no longer has that quote',
    );
  });
});

test('the adjoint equals a bump and a rebuild at every key', () => {
  const caps = [SOFR, EURIBOR].flatMap((index) =>
    ['1Y', '3Y'].map((end) => ({ product: 'collar', index, notional: 1e8, end, capStrike: 0.038, floorStrike: 0.023 })),
  );
  const resolved = resolveTrades(
    caps.map((trade) => parseTrade(trade, market.indices)),
    market,
  );
  const { values } = bookRisk(resolved, market).byFactor;
  factors.keys.forEach((key, n) => {
    const valueAfter = (shift) => sum(presentValues(resolved, buildMarket(bumpedData(market, key, shift))));
    near(values[n], 1e-4 * slopeOf(valueAfter, 1e-7), 2e-3);
  });
  // Only today's discount factor, which is always 1, has no risk.
  expect(factors.keys.filter((_, n) => values[n] === 0)).toEqual([{ kind: 'curve', index: 'EUR-ESTR', tenor: AS_OF }]);
});

describe('shifts', () => {
  test('by one key change that quote alone', () => {
    const changed = factors.keys
      .filter(({ tenor }) => tenor !== AS_OF)
      .map((key) => {
        const changes = changesIn(bumpedData(market, key, 1e-4));
        expect(changes).toHaveLength(1);
        return changes[0];
      });
    expect(new Set(changed.map(([path]) => path)).size).toBe(23);
    expect(Object.fromEntries(changed)).toMatchObject({
      '/curves/0/quotes/2/price': expect.closeTo(-0.01, 12),
      '/curves/1/discountFactors/2027-03-17': expect.closeTo(0.98 * Math.expm1(-1e-4), 12),
      '/curves/2/quotes/2/rate': expect.closeTo(1e-4, 12),
      '/surfaces/0/atm/1': expect.closeTo(1e-4, 12),
      '/surfaces/0/straddles/0/premiumBp': expect.closeTo(1, 12),
    });
  });

  test('are the same for a stress and for a day of history that moves alike', () => {
    const day = {
      rates: { years: [1], changes: [0.002] },
      vols: { unit: 'black', years: [1], changes: [0], shares: [0.1] },
    };
    const stressed = marketUnder(market, { byTenor: { years: [1], shifts: [0.002] }, volChange: 0.1 });
    expect(changesIn(stressed.data)).toHaveLength(23);
    expect(changesIn(marketAfter(marketOf(DATA), day).data)).toEqual(changesIn(stressed.data));
  });

  test('that differ only in vols share their curves, and others do not', () => {
    const first = marketUnder(market, { parallel: 0.01 });
    const second = marketUnder(market, { parallel: 0.01, volChange: 0.1 });
    const third = marketUnder(market, { parallel: 0.01 });
    expect(second.projection).toBe(first.projection);
    expect(second.discounting).toBe(first.discounting);
    expect(second.surfaceFor(EURIBOR).surface.data.atm[0]).toBeCloseTo(0.22, 12);
    expect(third.surfaceFor(EURIBOR).surface.data.atm[0]).toBe(0.2);
    expect(marketUnder(market, { volChange: 0.1 }).projection).toBe(market.projection);
    expect(marketUnder(market, { parallel: 0.02 }).projection).not.toBe(first.projection);
  });

  test('that take one surface to zero fail only its users', () => {
    const moved = marketUnder(
      marketOf({ ...DATA, surfaces: [DATA.surfaces[0], { ...DATA.surfaces[1], shift: 0.1 }] }),
      { volShift: -0.009 },
    );
    expect(() => moved.surfaceFor('USD-TERM-SOFR-3M')).toThrow('takes a quoted USD-SOFR vol to zero');
    expect(moved.surfaceFor(EURIBOR).surface.data.atm[0]).toBeLessThan(0.2);
  });

  test('of nothing leave the data as it is', () => {
    expect(shiftedMarket(market, shiftsUnder(market, {})).data).toBe(market.data);
  });
});
