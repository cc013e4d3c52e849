import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/basics/errors';
import { fromIso, toIso } from '../../core/dates/day';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { presentValues, resolveTrades, withoutLatticeSteps } from '../../core/instruments/book';
import { buildMarket } from '../../core/market/market';
import { rollMarket } from '../../core/market/roll';
import { sum } from '../../core/math/arrays';
import { riskToQuote } from '../../core/risk/by-bump';
import { explainPnlByDeal } from '../../core/risk/explain';
import { bookRisk } from '../../core/risk/quote-risk';
import { changeIn, scenarioValues } from '../../core/risk/scenarios';
import { strikeRisk } from '../../core/risk/strike-risk';
import { fullRisk, totalsOf } from '../../core/risk/summary';
import { parseTrade } from '../../core/trades/schema';
import { curveKey, inFileOrder } from '../support/bumping';
import {
  anyCap,
  AS_OF,
  asFloor,
  CAP,
  detail,
  flatData,
  marketOf,
  near,
  pv,
  sample,
  sampleData,
  steadyFixings,
} from '../support/pricing';

const bookOf = (trades) =>
  resolveTrades(
    trades.map((trade) => parseTrade(trade, BUILT_IN_INDICES)),
    sample,
  );
const worth = (book, data) =>
  sum(
    presentValues(book, buildMarket(data)).map((value) => {
      if (value instanceof InputError) throw value;
      return value;
    }),
  );
const idle = () => undefined;

/** Every quote in a market file, each with a way to move it there that owes nothing to the risk code. */
function quotesOf(data) {
  const curves = data.curves.flatMap((curve, part) =>
    Object.keys(curve.quotes ?? curve.discountFactors).map((key, row) => ({
      name: `${curve.index} quote ${row}`,
      pick: ({ delta }) => delta[part][row],
      move(
        {
          curves: {
            [part]: { quotes, discountFactors },
          },
        },
        by,
      ) {
        if (!quotes) discountFactors[key] *= Math.exp((-by * (fromIso(key) - fromIso(data.asOf))) / 365);
        else if (quotes[row].type === 'future') quotes[row].price -= 100 * by;
        else quotes[row].rate += by;
      },
    })),
  );
  const vols = data.surfaces.flatMap((surface, part) =>
    surface.tenors.flatMap((tenor, row) =>
      [...(surface.vols[row] ?? []), surface.atm?.[row] ?? null].flatMap((vol, column) =>
        vol === null
          ? []
          : [
              {
                name: `${surface.index} ${tenor} vol ${column}`,
                pick: ({ vega }) => vega[part][row][column],
                move: ({ surfaces: { [part]: moved } }, by) =>
                  column === surface.strikes.length ? (moved.atm[row] += by) : (moved.vols[row][column] += by),
              },
            ],
      ),
    ),
  );
  return [...curves, ...vols];
}

function bumped(book, data, move, step = 1e-7) {
  const [up, down] = [step, -step].map((by) => {
    const moved = structuredClone(data);
    move(moved, by);
    return worth(book, moved);
  });
  return ((up - down) / (2 * step)) * 1e-4;
}

function checkEveryQuote(trades, given, within, step) {
  const [resolved, market] = [bookOf(trades), marketOf(given)];
  const risk = inFileOrder(bookRisk(resolved, market));
  expect(Math.max(...risk.delta.flat().map(Math.abs))).toBeGreaterThan(100);
  for (const { name, pick, move } of quotesOf(market.data)) {
    const want = bumped(withoutLatticeSteps(resolved), market.data, move, step);
    expect(Math.abs(pick(risk) - want), `${name}: ${pick(risk)} against ${want}`).toBeLessThan(within);
  }
  return risk;
}

const small = (curve = {}, surface = {}) => ({
  asOf: AS_OF,
  curves: [
    {
      index: 'EUR-EURIBOR-6M',
      quotes: [
        { type: 'swap', tenor: '7Y', rate: 0.0291 },
        { type: 'deposit', rate: 0.0221 },
        { type: 'fra', start: '6M', rate: 0.0234 },
        { type: 'swap', tenor: '3Y', rate: 0.0258 },
      ],
      ...curve,
    },
    {
      index: 'EUR-ESTR',
      quotes: [
        { type: 'ois', tenor: '1Y', rate: 0.02 },
        { type: 'ois', tenor: '4Y', rate: 0.0235 },
        { type: 'ois', tenor: '8Y', rate: 0.027 },
      ],
      ...curve,
    },
    {
      index: 'EUR-EURIBOR-3M',
      quotes: [
        { type: 'future', start: '2026-06-17', tenor: '3M', price: 97.8, convexity: 1e-5 },
        { type: 'swap', tenor: '5Y', rate: 0.0262 },
      ],
      ...curve,
    },
    { index: 'EUR-EURIBOR-1M', discountFactors: { '2033-01-01': 0.84, '2028-01-01': 0.96 }, ...curve },
  ],
  surfaces: [
    {
      index: 'EUR-EURIBOR-6M',
      kind: 'cap',
      model: 'normal',
      tenors: ['6Y', '2Y', '4Y'],
      strikes: [0.035, 0.015, 0.025, 0.045],
      vols: [
        [0.0079, 0.0073, 0.0074, 0.0086],
        [0.0068, 0.0061, 0.0059, 0.0079],
        [0.0076, null, 0.007, 0.0084],
      ],
      ...surface,
    },
  ],
  fixings: {
    'EUR-EURIBOR-6M': steadyFixings('2025-06-01', AS_OF, 0.0236),
    'EUR-ESTR': steadyFixings('2025-06-01', AS_OF, 0.0195),
  },
});
const on = (index, terms) => ({ ...CAP, index: `EUR-${index}`, capStrike: 0.0283, start: '2026-08-05', ...terms });
const EVERY_PRODUCT = [
  on('EURIBOR-6M', { start: '2025-11-20', end: '7Y' }),
  asFloor(on('EURIBOR-3M', { side: 'sell', capStrike: 0.0213 })),
  on('ESTR', { product: 'collar', floorStrike: 0.0171, start: '2026-01-15', lookback: 5 }),
  on('EURIBOR-1M', { product: 'straddle', end: '2Y', payment: 'atReset' }),
  on('EURIBOR-6M', { product: 'corridor', upperStrike: 0.0391 }),
  on('EURIBOR-6M', { product: 'digital-cap', payout: 0.01 }),
  on('EURIBOR-6M', { product: 'average-cap', start: '2025-11-20' }),
  asFloor(on('ESTR', { product: 'average-cap', start: '2026-01-15', end: '3Y', capStrike: 0.0193 })),
  { product: 'swap', index: 'EUR-EURIBOR-6M', notional: 5e7, end: '6Y', fixedRate: 0.02, fixedFrequency: '1Y' },
  { product: 'future', index: 'EUR-EURIBOR-3M', notional: 3e8, start: '2026-06-17', end: '3M', fixedRate: 0.03 },
  { product: 'future', index: 'EUR-EURIBOR-3M', notional: 9e8, start: '2029-06-20', end: '3M', fixedRate: 0.04 },
];
const ATM = [0.00752, 0.00597, 0.00708];

describe('the backward pass agrees with moving each quote and building again', () => {
  test.each([
    ['by default', {}, {}],
    ['on smooth curves', { interpolation: 'smooth' }, {}],
    ['stripped linearly', {}, { stripping: 'linear' }],
    ['with at-the-money quotes', {}, { atm: ATM }],
    ['with them, stripped linearly', {}, { atm: ATM, stripping: 'linear' }],
    ['with them beside a quoted strike', {}, { atm: ATM, strikes: [0.035, 0.015, 0.0272, 0.045] }],
    ['through the smooth fit', {}, { stripping: 'smooth', atm: ATM }],
    ['through it, on caplet vols', {}, { stripping: 'smooth', kind: 'caplet' }],
    ['with them alone', {}, { atm: ATM, strikes: [], vols: [] }],
    ['with a 3M short end', {}, { shortEnd: { index: 'EUR-EURIBOR-3M', upTo: '2Y' } }],
    ['on caplet vols', {}, { kind: 'caplet', atm: ATM }],
    [
      'on shifted Black vols',
      {},
      {
        model: 'black',
        shift: 0.01,
        strikes: [0.015, 0.035],
        vols: [
          [0.25, 0.2],
          [0.23, 0.17],
          [0.245, 0.19],
        ],
        atm: [0.21, 0.19, 0.205],
      },
    ],
  ])('%s', (_, curve, surface) => {
    checkEveryQuote(EVERY_PRODUCT, small(curve, surface), 0.05);
  });

  test.each([{}, { atm: ATM }])('through a SABR smile', (surface) => {
    checkEveryQuote(EVERY_PRODUCT, small({}, { smile: 'sabr', ...surface }), 5, 1e-6);
  });

  test.each([
    { model: 'black', vol: 0.3, shift: 0.01 },
    { model: 'binomial', vol: 0.3, steps: 40, rateSpread: 0.001 },
    { model: 'hjm', vol: 0.008, meanReversion: 0.05 },
    { model: 'hjm', volCurve: { '1Y': 0.007, '5Y': 0.009 } },
    { model: 'hjm' },
    { model: 'vasicek' },
  ])('under %j', (pricing) => {
    const average =
      pricing.model === 'hjm' || pricing.model === 'vasicek'
        ? [on('ESTR', { product: 'average-cap', end: '2Y', capStrike: 0.02, pricing })]
        : [];
    checkEveryQuote(
      [on('EURIBOR-6M', { pricing }), on('EURIBOR-3M', { pricing, end: '2Y', payment: 'atReset' }), ...average],
      small(),
      2,
      1e-6,
    );
  });

  test('on random books of every index, along random moves of all the quotes', () => {
    const quotes = quotesOf(sample.data);
    fc.assert(
      fc.property(
        fc.array(anyCap, { minLength: 1, maxLength: 6 }),
        fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 11, maxLength: 11 }),
        (trades, sizes) => {
          const resolved = bookOf(trades);
          const risk = inFileOrder(bookRisk(resolved, sample));
          const want = bumped(
            resolved,
            sample.data,
            (data, by) => quotes.forEach(({ move }, n) => move(data, by * sizes[n % 11])),
            1e-9,
          );
          near(sum(quotes.map(({ pick }, n) => pick(risk) * sizes[n % 11])), want, 0.5 + 1e-5 * Math.abs(want));
        },
      ),
      { numRuns: 25 },
    );
  });
});

test('a quoted cap has vega in its own cell alone, and that is its vega at the flat vol', () => {
  const { vega } = inFileOrder(bookRisk(bookOf([CAP]), sample));
  const { tenors, strikes, vols } = sample.data.surfaces[1];
  const [row, column] = [tenors.indexOf('5Y'), strikes.indexOf(0.03)];
  near(vega[1][row][column], detail({ ...CAP, pricing: { model: 'normal', vol: vols[row][column] } }).vegaPerBp, 1e-6);
  near(sum(vega.flat(2).map(Math.abs)), vega[1][row][column], 1e-6);
});

test('a deal that fails on its second leg leaves nothing in the risk', () => {
  const collar = { ...CAP, product: 'collar', floorStrike: -0.01, pricing: { model: 'black', vol: 0.3 } };
  const risk = bookRisk(bookOf([collar, CAP]), sample);
  expect(risk.values[0].message).toMatch(/negative strike/);
  expect({ ...risk, values: [] }).toEqual({ ...bookRisk(bookOf([CAP]), sample), values: [] });
});

test('the deals behind a bucket add up to it', () => {
  const [resolved, market] = [bookOf(EVERY_PRODUCT), marketOf(small())];
  const { delta, vega } = inFileOrder(bookRisk(resolved, market));
  const { index, tenors, strikes } = market.data.surfaces[0];
  near(sum(riskToQuote(resolved, market, curveKey(market, 0, 3))), delta[0][3], 0.05);
  near(
    sum(riskToQuote(resolved, market, { kind: 'vol', index, tenor: tenors[0], strike: strikes[2] })),
    vega[0][0][2],
    0.05,
  );
});

describe('scenarios', () => {
  const typed = { ...CAP, pricing: { model: 'normal', vol: 0.008 } };

  test('give the price on a market file moved by hand, with typed vols moved too', () => {
    const data = sampleData();
    for (const { quotes } of data.curves) for (const quote of quotes) quote.rate += 0.005;
    for (const surface of data.surfaces) surface.vols = surface.vols.map((row) => row.map((vol) => vol * 1.1));
    const [onSurface, own] = scenarioValues(bookOf([CAP, typed]), sample, { parallel: 0.005, volChange: 0.1 });
    near(onSurface, pv(CAP, marketOf(data)), 1e-5);
    near(own, pv({ ...CAP, pricing: { model: 'normal', vol: 0.0088 } }, marketOf(data)), 1e-5);
  });

  test('a steepener takes half off a 2Y rate and puts half on a 10Y one', () => {
    for (const [end, share] of [
      ['2Y', -0.5],
      ['10Y', 0.5],
    ]) {
      const fixedRate = sample.data.curves[4].quotes.find(({ tenor }) => tenor === end).rate + share * 0.0025;
      const swap = {
        product: 'swap',
        index: CAP.index,
        notional: 1e8,
        end,
        fixedRate,
        includeFirst: true,
        fixedFrequency: '1Y',
        fixedDayCount: '30/360',
      };
      near(scenarioValues(bookOf([swap]), sample, { steepening: 0.0025 })[0], 0, 1);
    }
  });

  test('delta and gamma foretell a small move, and theta is the ticket’s', () => {
    const resolved = bookOf([CAP]);
    const risk = fullRisk(resolved, sample);
    const { delta, gamma, theta } = totalsOf(risk, sample);
    near(
      changeIn(risk.values, scenarioValues(resolved, sample, { parallel: 5e-4 })).change,
      5 * delta + 12.5 * gamma,
      0.01 * 12.5 * gamma,
    );
    near(theta, detail(CAP).thetaPerDay, 1e-6);
  });

  test('count a deal that a move takes out of its model’s range', () => {
    const resolved = bookOf([{ ...CAP, pricing: { model: 'black', vol: 0.3 } }]);
    expect(changeIn(presentValues(resolved, sample), scenarioValues(resolved, sample, { parallel: -0.04 }))).toEqual({
      change: 0,
      failures: 1,
    });
  });
});

test('strike risk nets the deals on one strike, and counts a digital’s jump', () => {
  const terms = { ...CAP, start: '2026-04-07', end: '1Y', capStrike: 0.031, dayCount: '30/360' };
  const resolved = bookOf([
    { ...terms, side: 'sell' },
    asFloor({ ...terms, notional: 4e7 }),
    asFloor({ ...terms, product: 'digital-cap', payout: 0.02 }),
    { ...terms, capStrike: 0.06 },
  ]);
  const { rows } = strikeRisk(resolved, marketOf(flatData(0.03)), 30, 0.005);
  expect(rows).toEqual([expect.objectContaining({ date: '2026-04-01', strike: 0.031, deals: [0, 1, 2] })]);
  near(rows[0].deltaJump, -6e7 * 0.5 * 1e-4, 1e-6);
  near(rows[0].cashJump, -1e8 * 0.5 * 0.02, 1e-4);
});

describe('P&L explained', () => {
  const trade = { ...CAP, start: '2026-03-19', end: '4Y', capStrike: 0.02 };
  const explain = (data, terms = trade, from = sample) =>
    explainPnlByDeal(bookOf([terms]), from, marketOf(data), idle)[0];

  test('a move in rates is delta and gamma, as the ladder has them', () => {
    const data = sampleData();
    for (const { quotes } of data.curves) for (const quote of quotes) quote.rate += 0.001;
    const parts = explain(data);
    const { delta, gamma } = totalsOf(fullRisk(bookOf([trade]), sample), sample);
    near(parts.total, pv(trade, marketOf(data)) - pv(trade), 1e-6);
    near(parts.delta / (10 * delta), 1, 2e-3);
    near(parts.gamma / (50 * gamma), 1, 0.05);
    for (const part of ['carry', 'fixings', 'vega']) near(parts[part], 0, 1e-6);
    near(parts.remainder, 0, 0.1 * parts.gamma);
  });

  test('a move in vols is vega alone', () => {
    const data = sampleData();
    data.surfaces[1].vols = data.surfaces[1].vols.map((row) => row.map((vol) => vol + 5e-4));
    const parts = explain(data);
    expect(parts.total).toBeGreaterThan(1e4);
    near(parts.vega, parts.total, 1e-5);
  });

  test('a fixing above its forward is worth the difference, whether it is still due or has been paid', () => {
    const terms = { ...trade, capStrike: 0, pricing: { model: 'normal', vol: 0.001 } };
    const from = marketOf(flatData(0.03));
    const [first] = detail(terms, from).caplets;
    for (const asOf of ['2026-03-18', '2026-09-22']) {
      const second = detail(terms, from).caplets[1];
      const fixings = {
        [CAP.index]: {
          [first.fixingDate]: first.forward + 0.001,
          ...(asOf > second.fixingDate && { [second.fixingDate]: second.forward }),
        },
      };
      const parts = explain({ ...rollMarket(from.data, asOf), fixings }, terms, from);
      near(parts.fixings / (1e8 * first.accrual * 0.001), 1, 0.02);
      // What is paid earns nothing more.
      const carry = detail(terms, from).caplets.map(
        ({ pv: value, payDate }) =>
          value * Math.expm1((0.03 * (Math.min(fromIso(asOf), fromIso(payDate)) - fromIso(AS_OF))) / 365),
      );
      near(parts.carry / sum(carry), 1, 1e-6);
      for (const part of ['delta', 'gamma', 'vega', 'remainder']) near(parts[part], 0, 1e-3);
    }
  });

  test('a payment whose fixing is missing is named', () => {
    const short = { ...trade, end: '6M', includeFirst: true };
    expect(explain(rollMarket(sample.data, toIso(fromIso(AS_OF) + 200)), short).message).toMatch(
      /lacks a EUR-EURIBOR-6M fixing for the payment of 2026-09-21/,
    );
  });
});

test('beside a bad vol quote, a calibrated deal is fitted to the same caps in every moved market', () => {
  const data = small();
  data.surfaces[0].vols[2][2] = 0.001;
  const trades = [on('EURIBOR-6M', { pricing: { model: 'hjm' } })];
  const [resolved, market] = [bookOf(trades), marketOf(data)];
  expect(market.surfaceFor(CAP.index).surface.failures).not.toEqual([]);
  const [up, down] = [1e-4, -1e-4].map((by) => {
    const moved = structuredClone(market.data);
    for (const { name, move } of quotesOf(moved)) if (name.includes('quote')) move(moved, by);
    return worth(resolved, moved);
  });
  // Gamma, which is about 173, reads the caps’ vols along the smile’s mean slope.
  near(fullRisk(resolved, market).gamma, up + down - 2 * worth(resolved, market.data), 1);
  checkEveryQuote(trades, data, 2, 1e-6);
});

test('risk with margins and gearings matches a rebuild', () => {
  const loan = { ...CAP, end: '2Y', margin: [0.02, 0.02, 0.0225, 0.025], gearing: [1, 0.7, 0.8, 1.3] };
  const trades = [
    { ...loan, capStrike: 0.0413, strikeOn: 'all-in' },
    { ...loan, product: 'collar', capStrike: 0.0313, floorStrike: 0.0187 },
    { ...loan, product: 'swap', capStrike: undefined, fixedRate: 0.045, fixedFrequency: '1Y', notional: 3e7 },
  ];
  checkEveryQuote(trades, small(), 1e-4);
});
