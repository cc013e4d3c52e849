import { describe, expect, test } from 'vitest';
import { forwardOf } from '../../core/curves/forward';
import { following, isBusinessDay } from '../../core/dates/calendar';
import { fromIso, toIso } from '../../core/dates/day';
import { price, risk } from '../../core/index';
import { observe } from '../../core/indices/observation';
import { presentValues, resolveTrades } from '../../core/instruments/book';
import { range, sum } from '../../core/math/arrays';
import { carryOf, dailyCarries } from '../../core/risk/daily-carry';
import { explainPnlByDeal, type PnlExplain } from '../../core/risk/explain';
import { parseTrade } from '../../core/trades/schema';
import { AS_OF, detail, marketOf, near, pv, ready } from '../support/pricing';

const TODAY = fromIso(AS_OF);
const index = 'USD-SOFR';
const TERM = 'USD-TERM-SOFR-3M';
const logDiscount = (day: number) => -(0.036 * ((day - TODAY) / 365) + 0.0006 * ((day - TODAY) / 365) ** 2);

const GRID = {
  ...{ index, kind: 'cap', model: 'normal', tenors: ['1Y', '2Y', '3Y', '5Y'], strikes: [0.025, 0.04, 0.055] },
  vols: [0.006, 0.008, 0.009, 0.0097].map((vol) => [vol, vol, 1.1 * vol]),
};
const SURFACES = {
  'a cap grid': GRID,
  'a caplet grid': { ...GRID, kind: 'caplet' },
  'a grid from the money': {
    ...GRID,
    relative: true,
    strikes: [-0.015, 0.005, 0.015],
    atm: GRID.vols.map(([vol]) => vol),
  },
  'a smooth surface': { ...GRID, stripping: 'smooth' },
};

const curvesOn = (asOf: number) => {
  const nodes = range(80)
    .map((n) => TODAY + 30 * n)
    .filter((day) => day > asOf);
  const logAt = (day: number) => {
    const before = TODAY + 30 * Math.floor((day - TODAY) / 30);
    return logDiscount(before) + ((logDiscount(before + 30) - logDiscount(before)) * (day - before)) / 30;
  };
  const factors = nodes.map((day) => [toIso(day), Math.exp(logAt(day) - logAt(asOf))]);
  return [{ index, discountFactors: Object.fromEntries(factors) }];
};

const first = marketOf({ asOf: AS_OF, curves: curvesOn(TODAY) });
const forwardFixings = [index, TERM].map((name) => {
  const rateIndex = first.indices.get(name);
  const days = range(400)
    .map((n) => TODAY + n)
    .filter((day) => isBusinessDay(rateIndex.calendar, day));
  const rateOn = (day: number) => observe(rateIndex, day, following(rateIndex.calendar, day + 1), { fixingLag: 0 });
  return { name, rates: days.map((day): [string, number] => [toIso(day), forwardOf(rateOn(day), first)]) };
});

/** The market `days` on, built afresh: every rate has set at its forward, and the vol quotes are the same. */
function marketAfter(days: number, surface: object = GRID) {
  const asOf = toIso(TODAY + days);
  const fixings = Object.fromEntries(
    forwardFixings.map(({ name, rates }) => [name, Object.fromEntries(rates.filter(([date]) => date < asOf))]),
  );
  return marketOf({ asOf, curves: curvesOn(TODAY + days), surfaces: [surface], fixings });
}

const CAP = { product: 'cap', index, notional: 1e8, start: '2026-03-19', end: '3Y', capStrike: 0.036 };
const carry = (trade, market) => Number(dailyCarries(ready(trade, market).resolved, market)[0]);

/** The change in value from the first market to that `days` on, with the cash paid between them. */
function changeOver(trade, days: number, surface: object = GRID): number {
  const later = marketAfter(days, surface);
  const { deal } = ready(trade, later);
  const paid = deal.cashFlows(later).filter(({ state }) => state === 'paid');
  return pv(trade, later) + sum(paid.map(({ amount }) => amount ?? NaN)) - pv(trade, marketAfter(0, surface));
}

describe('a year of carry', () => {
  const markets = range(364).map((n) => marketAfter(n));

  test.each([
    ['a cap', CAP],
    [
      'a sold floor on a term rate',
      { ...CAP, product: 'floor', capStrike: undefined, floorStrike: 0.04, index: TERM, side: 'sell' },
    ],
    ['a simple average paid yearly', { ...CAP, averaging: 'simple', paymentFrequency: '6M' }],
    ['an average-rate cap', { ...CAP, product: 'average-cap' }],
  ])('sums to the change in value of %s', (_, trade) => {
    const change = changeOver(trade, 364);
    near(sum(markets.map((market) => carry(trade, market))), change, 0.01 * Math.abs(change));
  });

  test.each([
    ['a swap', { ...CAP, product: 'swap', capStrike: undefined, fixedRate: 0.03 }],
    ['a typed vol', { ...CAP, index: TERM, pricing: { model: 'normal', vol: 0.009 } }],
    ['each day under HJM', { ...CAP, end: '15M', optionOn: 'each-day', pricing: { model: 'hjm', vol: 0.009 } }],
    ['Vasicek', { ...CAP, pricing: { model: 'vasicek', alpha: 0.008, beta: 0.2, sigma: 0.01, rate: 0.036 } }],
  ])('sums exactly to it for %s, which reads no surface', (_, trade) => {
    near(sum(markets.map((market) => carry(trade, market))), changeOver(trade, 364), 0.01);
  });

  test('has no spike on the days when a caplet crosses a step of the surface', () => {
    for (const start of ['2026-03-19', '2026-04-30', '2026-06-17']) {
      const carries = markets.map((market) => carry({ ...CAP, start, capStrike: 0.05 }, market));
      carries.slice(1).forEach((today, n) => near(today, carries[n], 0.12 * Math.abs(today)));
    }
  });

  test('is a larger loss than theta, on vols that rise with the term', () => {
    const theta = sum(markets.filter((_, n) => n % 7 === 0).map((market) => 7 * detail(CAP, market).thetaPerDay));
    expect(theta / changeOver(CAP, 364)).toBeLessThan(0.8);
  });
});

describe.each([
  ...Object.entries(SURFACES).map(([name, surface]) => [name, surface, CAP] as const),
  ['calibrated HJM', GRID, { ...CAP, end: '30M', pricing: { model: 'hjm' } }] as const,
])('on %s', (_, surface, trade) => {
  const markets = range(22).map((n) => marketAfter(n, surface));
  const carries = markets.slice(0, -1).map((market) => carry(trade, market));

  test('carry is smooth through weekends, a month end and Easter', () => {
    carries.slice(1).forEach((today, n) => near(today, carries[n], 0.08 * Math.abs(today)));
  });

  test('three weeks of it are the carry of P&L explained', () => {
    const { resolved } = ready(trade, markets[0]);
    const [explained] = explainPnlByDeal(resolved, markets[0], markets[21], () => undefined) as PnlExplain[];
    near(sum(carries), explained.carry, 0.05 * Math.abs(explained.carry));
  });
});

test('at one typed vol, carry is theta', () => {
  const typed = { ...CAP, start: '2026-06-17', pricing: { model: 'normal', vol: 0.009 } };
  near(carry(typed, marketAfter(0)), detail(typed, marketAfter(0)).thetaPerDay, 1e-6);
});

test('a book’s carry is its deals’, without those that have no value today', () => {
  const market = marketAfter(40);
  const trades = [CAP, { ...CAP, start: '2026-02-17' }, { ...CAP, index: TERM, pricing: { model: 'vasicek' } }];
  const book = resolveTrades(
    trades.map((trade) => parseTrade(trade, market.indices)),
    market,
  );
  expect(dailyCarries(book, market)[1]).toMatchObject({ message: expect.stringContaining('fixing for 2026-02-17') });
  near(carryOf(book, market, presentValues(book, market)), carry(trades[0], market) + carry(trades[2], market), 1e-6);
});

test('the library gives each trade’s carry, signed by its side, and each currency’s', () => {
  const market = marketAfter(0);
  const trades = [CAP, { ...CAP, side: 'sell', notional: 3e7 }] as never;
  const bought = carry(CAP, market);
  expect(price(trades, market.data, { greeks: true }).trades.map(({ carryPerDay }) => carryPerDay)).toEqual(
    [bought, -0.3 * bought].map((amount) => expect.closeTo(amount, 6)),
  );
  near(risk(trades, market.data).totals[0].carryPerDay, 0.7 * bought, 1e-6);
});

test('quote delta is sticky strike on a fixed grid and sticky moneyness on a relative one', () => {
  const skew = 0.1;
  const vols = GRID.tenors.map(() => [-0.03, 0.03].map((offset) => 0.009 + skew * offset));
  const cap = { ...CAP, capStrike: 0.04 };
  const [fixed, relative] = [{ strikes: [0.01, 0.07] }, { strikes: [-0.03, 0.03], relative: true }].map((grid) => {
    const market = marketAfter(0, { ...GRID, ...grid, vols });
    return { ...detail(cap, market), quoteDelta: risk([cap] as never, market.data).totals[0].deltaPerBp };
  });
  // Quote delta also moves the discounting, and is per basis point of a zero rate.
  near(fixed.quoteDelta, fixed.deltaPerBp, 0.035 * fixed.deltaPerBp);
  near(relative.quoteDelta, relative.deltaPerBp - skew * relative.vegaPerBp, 0.035 * relative.deltaPerBp);
  expect(skew * relative.vegaPerBp).toBeGreaterThan(0.08 * relative.deltaPerBp);
});
