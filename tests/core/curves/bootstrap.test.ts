import { describe, expect, test } from 'vitest';
import { buildCurve } from '../../../core/curves/bootstrap';
import { discountFactor, LooseSmoothCurve, nodelessCurve, SmoothCurve } from '../../../core/curves/curve';
import { futurePeriod, quotedRate, quoteLabel, shiftedQuote } from '../../../core/curves/instruments';
import { fromIso, toIso } from '../../../core/dates/day';
import { expectRiskAsBumped } from '../../support/bumping';
import { slopeOf } from '../../support/numerics';
import { AS_OF, atm, marketOf, near, steadyFixings } from '../../support/pricing';

const ESTR = 'EUR-ESTR';
const SIX = 'EUR-EURIBOR-6M';
const built = (index, curve, rest = {}) =>
  marketOf({ asOf: AS_OF, curves: [{ index, ...curve }], ...rest }).projection(index);
const nodesOf = (...given) => Array.from(built(...given).days.subarray(1), toIso);
const growth = ({ curve }, from, to) => discountFactor(curve, fromIso(from)) / discountFactor(curve, fromIso(to));
const forward = (curve, from, to) => ((growth(curve, from, to) - 1) * 360) / (fromIso(to) - fromIso(from));
const ois = (tenor, rate, rest = {}) => ({ type: 'ois', tenor, rate, ...rest });
const dated = (start, end, rate) => ({ type: 'ois', start, end, rate });

describe('a quote of one rate is the forward over its period, with a node at the end', () => {
  test.each([
    [ESTR, { type: 'deposit', rate: 0.02 }, AS_OF, '2026-03-18'],
    [ESTR, { type: 'deposit', tenor: '1W', rate: 0.02 }, '2026-03-19', '2026-03-26'],
    [ESTR, { type: 'fra', start: '1M', tenor: '1D', rate: 0.02 }, '2026-04-20', '2026-04-21'],
    [SIX, { type: 'deposit', rate: 0.02 }, '2026-03-19', '2026-09-21'],
    [SIX, { type: 'fra', start: '3M', rate: 0.02 }, '2026-06-19', '2026-12-21'],
    [
      SIX,
      { type: 'future', start: '2026-06-17', tenor: '3M', price: 97.9, convexity: 0.001 },
      '2026-06-17',
      '2026-09-17',
    ],
    [ESTR, { type: 'future', start: '2026-06-17', tenor: '3M', price: 98 }, '2026-06-17', '2026-09-16'],
    [ESTR, dated('2026-05-06', '2026-06-17', 0.02), '2026-05-06', '2026-06-17'],
  ])('%s %j', (index, quote, from, to) => {
    const fixings = { [index]: { [AS_OF]: 0.05 } };
    near(forward(built(index, { quotes: [quote] }, { fixings }), from, to), 0.02, 1e-12);
    expect(nodesOf(index, { quotes: [quote] })).toEqual([to]);
  });
});

test('a one-month future is the simple average of its days, published or not', () => {
  const quotes = [{ type: 'future', start: '2026-03-02', tenor: '1M', price: 97 }];
  const curve = built(ESTR, { quotes }, { fixings: { [ESTR]: steadyFixings('2026-03-01', AS_OF, 0.02) } });
  const end = curve.days[1];
  const left = end - fromIso(AS_OF);
  near((15 * 0.02 + left * forward(curve, AS_OF, '2026-03-18')) / (15 + left), 0.03, 1e-6);
});

test('a three-month contract accrues a quarter, and settles the day after its last fixing', () => {
  const index = marketOf({ asOf: AS_OF, curves: [] }).indices.get('EUR-EURIBOR-3M');
  const { accrual, pay } = futurePeriod(index, fromIso('2026-06-17'), fromIso('2026-09-16'));
  expect([accrual, toIso(pay)]).toEqual([0.25, '2026-06-16']);
});

test('moving a quote moves its rate, and so lowers a future’s price', () => {
  near(shiftedQuote({ type: 'future', price: 98 }, 0.001).price, 97.9, 1e-12);
  near(quotedRate(shiftedQuote(ois('1Y', 0.02), 0.001)), 0.021, 1e-15);
});

test('a quote is named as a trader would name it', () =>
  expect(
    [
      { type: 'future', start: '2026-06-17', tenor: '3M' },
      { type: 'fra', start: '6M' },
      dated('2026-05-06', '2026-06-17'),
      { type: 'ois', start: '2026-05-06', tenor: '1Y' },
      { type: 'ois', end: '2026-06-17' },
      ois('5Y'),
      { type: 'swap', tenor: '5Y' },
      { type: 'deposit' },
    ].map(quoteLabel),
  ).toEqual([
    'future 2026-06-17',
    'FRA in 6M',
    'OIS 2026-05-06 to 2026-06-17',
    'OIS 2026-05-06 to 1Y',
    '2026-06-17 OIS',
    '5Y OIS',
    '5Y swap',
    'spot deposit',
  ]));

describe('nodes', () => {
  test('are on the last payment of an OIS, in order of date', () => {
    const curve = built(ESTR, { quotes: [dated('2026-03-19', '2028-03-20', 0.02), ois('1Y', 0.02)] });
    expect(curve.dayOf.map(toIso)).toEqual(['2028-03-21', '2027-03-22']);
    expect(curve.nodeOf).toEqual([2, 1]);
  });

  test('hold a rate until the meeting that follows it', () => {
    const quotes = [
      { type: 'deposit', rate: 0.02 },
      dated('2026-05-06', '2026-06-17', 0.025),
      dated('2026-06-17', '2026-07-29', 0.03),
    ];
    expect(built(ESTR, { quotes }).dayOf.map(toIso)).toEqual(['2026-05-06', '2026-06-17', '2026-07-29']);
    expect(nodesOf(ESTR, { quotes: [ois('3M', 0.02), dated('2026-06-19', '2026-09-16', 0.02)] })[0]).toBe('2026-06-19');
    expect(nodesOf(ESTR, { quotes: [ois('3M', 0.02), dated('2026-05-06', '2026-09-16', 0.02)] })[0]).toBe('2026-06-22');
    expect(nodesOf(ESTR, { quotes: [ois('2Y', 0.02), dated('2028-03-20', '2028-09-20', 0.02)] })[0]).toBe('2028-03-21');
  });

  test('follow the end-of-month rule only where the curve has it, on months, from a month’s last business day', () => {
    const endOf = (quote, endOfMonth, asOf = '2026-02-25') =>
      nodesOf(SIX, { quotes: [quote], endOfMonth }, { asOf })[0];
    const fra = (start) => ({ type: 'fra', start, tenor: '1W', rate: 0.02 });
    expect(endOf(fra('2M'), true)).toBe('2026-05-07');
    expect(endOf(fra('2M'), undefined)).toBe('2026-05-04');
    expect(endOf(fra('2W'), true)).toBe('2026-03-20');
    expect(endOf(fra('2M'), true, '2026-02-18')).toBe('2026-04-27');
    const paidOn = (quote, endOfMonth) =>
      nodesOf('GBP-SONIA', { quotes: [quote], endOfMonth }, { asOf: '2026-02-27' })[0];
    expect(paidOn(ois('2M', 0.02), true)).toBe('2026-04-30');
    expect(paidOn(ois('2M', 0.02), false)).toBe('2026-04-27');
    expect(paidOn({ type: 'ois', end: '2026-04-27', rate: 0.02 }, true)).toBe('2026-04-27');
  });
});

test('a swap quote is the par rate of the swap with its own fixed leg', () => {
  const leg = { fixedFrequency: '6M', fixedDayCount: 'ACT/365F' };
  const market = marketOf({
    asOf: AS_OF,
    curves: [{ index: SIX, quotes: [{ type: 'swap', tenor: '3Y', rate: 0.03, ...leg }] }],
  });
  near(atm({ product: 'swap', index: SIX, notional: 1, end: '3Y', fixedRate: 0, ...leg }, market), 0.03, 1e-13);
});

test('a running OIS counts only the payments still to come', () => {
  const fixings = { 'GBP-SONIA': { [AS_OF]: 0.04 } };
  const curve = built('GBP-SONIA', { quotes: [dated('2025-03-17', '2027-03-17', 0.03)] }, { fixings });
  near((1 + 0.04 / 365) * growth(curve, '2026-03-18', '2027-03-17'), 1.03, 1e-13);
});

test('discount factors are met in any order, and their forwards continue', () => {
  const curve = built(SIX, { discountFactors: { '2028-03-16': 0.9, [AS_OF]: 1, '2027-03-17': 0.96 } });
  expect(curve).toMatchObject({ nodeOf: [2, 0, 1], excluded: [], instruments: [] });
  expect(curve.dayOf.map(toIso)).toEqual(['2028-03-16', AS_OF, '2027-03-17']);
  near(growth(curve, AS_OF, '2027-03-17'), 1 / 0.96, 1e-15);
  near(growth(curve, '2028-03-16', '2029-03-16'), 0.96 / 0.9, 1e-14);
});

test.each([
  [SIX, { quotes: [ois('1Y', 0.02)] }, /EUR-EURIBOR-6M curve cannot use its 1Y OIS: an OIS needs an overnight index/],
  [ESTR, { quotes: [{ type: 'ois', rate: 0.02 }] }, /either a tenor or an end/],
  [ESTR, { quotes: [ois('1Y', 0.02, { end: '2027-01-04' })] }, /either a tenor or an end/],
  [ESTR, { quotes: [dated('2026-06-17', '2026-05-06', 0.02)] }, /must end after it starts/],
  [ESTR, { quotes: [dated('2026-06-13', '2026-06-14', 0.02)] }, /must end after it starts/],
  [ESTR, { quotes: [dated('2026-01-05', '2026-02-05', 0.02)] }, /it ended on/],
  [
    ESTR,
    { quotes: [dated('2026-03-16', '2026-06-17', 0.02)] },
    /cannot use its OIS.*no EUR-ESTR fixing for 2026-03-16/,
  ],
  [ESTR, { quotes: [ois('1Y', 0.02), ois('12M', 0.02)] }, /12M OIS: it ends on 2027-03-22, as its 1Y OIS does/],
  [ESTR, { quotes: [ois('10Y', 0.01), ois('11Y', 0.5)] }, /11Y OIS: no discount factor reprices it/],
  [ESTR, {}, /either quotes or discountFactors/],
  [ESTR, { quotes: [ois('1Y', 0.02)], discountFactors: { '2027-01-04': 0.9 } }, /either quotes or discountFactors/],
  [ESTR, { discountFactors: { '2026-03-16': 1, '2027-01-04': 0.9 } }, /2026-03-16 is not after/],
  [ESTR, { discountFactors: { [AS_OF]: 0.99, '2027-01-04': 0.9 } }, /2026-03-17 is not after/],
  [ESTR, { discountFactors: { [AS_OF]: 1 } }, /needs a date after/],
  [ESTR, { discountFactors: { '2027-01-04': 97 } }, /discountFactors/],
])('%s %j is refused', (index, curve, why) => expect(() => built(index, curve)).toThrow(why));

describe('a spline', () => {
  const DAYS = Int32Array.of(0, 100, 300, 310, 700, 1500);
  const LOGS = Float64Array.of(0, -0.01, -0.025, -0.026, -0.07, -0.13);
  const slopeAt = (curve, day) => slopeOf((move) => curve.logDiscount(day + move), 1e-3);

  test('meets its nodes with no jump in the forward, and continues the last', () => {
    const curve = new SmoothCurve(DAYS, LOGS);
    DAYS.forEach((day, n) => {
      near(curve.logDiscount(day), LOGS[n], 1e-15);
      near(slopeAt(curve, day - 0.01), slopeAt(curve, day + 0.01), 1e-7);
    });
    near(slopeAt(curve, 4000), slopeAt(curve, 1499.9), 1e-11);
  });

  test('meets a loose node, which moves nothing beyond its neighbours', () => {
    const curve = new LooseSmoothCurve(DAYS, LOGS, [3]);
    DAYS.forEach((day, n) => near(curve.logDiscount(day), LOGS[n], 1e-15));
    const without = new SmoothCurve(
      DAYS.filter((_, n) => n !== 3),
      LOGS.filter((_, n) => n !== 3),
    );
    for (const day of [50, 200, 1000]) near(curve.logDiscount(day), without.logDiscount(day), 1e-15);
  });

  test('is what smooth discount factors make', () => {
    const discountFactors = { '2027-03-17': 0.99, '2028-03-16': 0.9 };
    const { curve, days } = built(SIX, { discountFactors, interpolation: 'smooth' });
    near(slopeAt(curve, days[1] - 0.01), slopeAt(curve, days[1] + 0.01), 1e-7);
  });
});

test('a curve with no nodes gives what it was given', () =>
  near(
    discountFactor(
      nodelessCurve((day) => -day / 100),
      5,
    ),
    Math.exp(-0.05),
    0,
  ));

describe.each(['log-linear', 'smooth'])('on %s curves', (interpolation) => {
  const SWAP = { product: 'swap', index: SIX, notional: 1e8, start: '2026-05-11', end: '4Y', fixedRate: 0.01 };
  const overnight = [
    ois('2Y', 0.021),
    ois('6M', 0.019),
    ois('1Y', 0.02),
    dated('2026-03-19', '2027-04-05', 0.02003),
    ois('3Y', 0.024),
  ];
  const swaps = [
    { type: 'deposit', rate: 0.021 },
    { type: 'swap', tenor: '2Y', rate: 0.024 },
    { type: 'swap', tenor: '5Y', rate: 0.028 },
  ];
  const factors = { discountFactors: { '2027-03-17': 0.98, '2031-03-17': 0.88 }, interpolation };
  const marketWith = (...curves) => marketOf({ asOf: AS_OF, curves });
  const estr = { index: ESTR, quotes: overnight, interpolation };
  const euribor = { index: SIX, quotes: swaps, interpolation };

  test('a quoted swap is at par on another curve’s discounting', () =>
    near(
      atm(
        { ...SWAP, start: undefined, end: '2Y', fixedFrequency: '1Y', fixedDayCount: '30/360' },
        marketWith(estr, euribor),
      ),
      0.024,
      1e-13,
    ));

  test('delta is what moving each quote gives', () => {
    expectRiskAsBumped(SWAP, marketWith(estr, euribor));
    expectRiskAsBumped(SWAP, marketWith({ index: ESTR, ...factors }, euribor));
    expectRiskAsBumped({ ...SWAP, end: '2Y' }, marketWith(euribor));
  });

  test('a quote that is set aside changes nothing, has no delta, and stays aside when it is moved', () => {
    const twin = dated('2026-03-19', '2028-03-22', 0.0215);
    const market = marketWith({ ...estr, quotes: [...overnight, twin] });
    const curve = market.projection(ESTR);
    expect(curve.excluded).toMatchObject([{ row: 5, winner: '2Y OIS', miss: expect.closeTo(-0.0005, 4) }]);
    expect([curve.nodeOf[5], toIso(curve.dayOf[5])]).toEqual([0, '2028-03-23']);
    near(growth(curve, AS_OF, '2028-06-01'), growth(built(ESTR, estr), AS_OF, '2028-06-01'), 1e-15);
    expectRiskAsBumped({ ...SWAP, index: ESTR, end: '2Y' }, market);
    const forced = buildCurve(curve.data, market, undefined, [...curve.excluded, { row: 1 }]);
    expect(forced.nodeOf).toEqual([3, 0, 1, 2, 4, 0]);
  });

  test('a close quote that is met leaves the curve alone before the node that it is close to', () => {
    const withClose = (rate) => built(ESTR, { ...estr, quotes: overnight.with(3, { ...overnight[3], rate }) });
    near(growth(withClose(0.02003), AS_OF, '2026-12-15'), growth(withClose(0.02005), AS_OF, '2026-12-15'), 1e-8);
  });
});
