import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromIso } from '../../core/dates/day';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { spanObservation } from '../../core/indices/observation';
import { resolveTrade } from '../../core/instruments/book';
import { seeded } from '../../core/math/random';
import { latticeValue } from '../../core/models/binomial';
import { factorOf } from '../../core/models/calibration';
import { runStudy } from '../../core/studies/run-study';
import { compareModels } from '../../core/ticket/compare-models';
import { parseTrade } from '../../core/trades/schema';
import { FORM } from '../support/desk';
import {
  anyCap,
  AS_OF,
  asFloor,
  atm,
  CAP,
  detail,
  EN,
  flatData,
  marketOf,
  near,
  pv,
  ready,
  sample,
  sampleData,
  steadyFixings,
} from '../support/pricing';
import reference from '../reference/quantlib.json';

const FITTING = [
  { model: 'binomial', vol: 0.3, steps: 7 },
  { model: 'hjm', vol: 0.01, meanReversion: 0.1 },
  { model: 'hjm', volCurve: { '1Y': 0.007, '5Y': 0.01 } },
  { model: 'hjm' },
];
const VASICEK = { model: 'vasicek', alpha: 0.006, beta: 0.2, sigma: 0.011, rate: 0.025 };

test('cap less floor is the swap in every model that fits the curve', () => {
  fc.assert(
    fc.property(anyCap, fc.constantFrom(...FITTING), (terms, pricing) => {
      const { capStrike, ...rest } = { ...terms, pricing };
      near(
        pv({ ...rest, capStrike }) - pv(asFloor({ ...rest, capStrike })),
        pv({ ...rest, product: 'swap', fixedRate: capStrike }),
        1e-4,
      );
    }),
    { numRuns: 60 },
  );
});

test.each([...FITTING, VASICEK, { ...FITTING[0], rateSpread: 0.001 }])(
  'under %j, cap equals floor at the money, and a fixed caplet is its discounted payoff',
  (pricing) => {
    for (const terms of [
      {},
      { payment: 'atReset' },
      ...(pricing.model === 'binomial' ? [] : [{ product: 'average-cap' }]),
    ]) {
      const cap = { ...CAP, ...terms, pricing };
      near(pv({ ...cap, capStrike: atm(cap) }), pv(asFloor({ ...cap, capStrike: atm(cap) })), 1e-4);
    }
    const running = marketOf({ ...sampleData(), fixings: { [CAP.index]: { '2026-01-13': 0.04 } } });
    const [first] = detail({ ...CAP, start: '2026-01-15', pricing }, running).caplets;
    near(first.pv, detail({ ...CAP, start: '2026-01-15' }, running).caplets[0].discount * 1e6 * first.accrual, 1e-6);
    expect(first.vegaPerBp).toBe(0);
  },
);

describe('the lattice', () => {
  /** Hubbes' tree as he gives it, with each node's own probability. */
  function walked({ strike, omega, tau, move, atReset }, rate, steps, forward = rate) {
    const bill = (level) => 1 / (1 + tau * level);
    if (steps === 0) return Math.max(omega * (rate - strike), 0) * (atReset ? 1 : bill(rate) / bill(forward));
    const [up, down] = [rate * Math.exp(move), rate * Math.exp(-move)];
    const p = (bill(rate) - bill(down)) / (bill(up) - bill(down));
    const next = (level) => walked({ strike, omega, tau, move, atReset }, level, steps - 1, forward);
    return p * next(up) + (1 - p) * next(down);
  }

  test('its tail sums are the tree walked node by node', () => {
    const lattices = fc.record({
      strike: fc.integer({ min: 0, max: 120 }).map((n) => n / 1e3),
      omega: fc.constantFrom(1, -1),
      tau: fc.constantFrom(0.25, 1),
      move: fc.constantFrom(0.02, 0.3),
      atReset: fc.boolean(),
    });
    fc.assert(
      fc.property(lattices, fc.integer({ min: 1, max: 9 }), (lattice, steps) =>
        near(latticeValue(lattice, 0.05, steps), walked(lattice, 0.05, steps), 1e-13),
      ),
    );
  });

  test.each(['deferred', 'atReset'])('at 5,000 steps it is Black’s closed form, %s, Greeks too', (payment) => {
    const [tree, black] = [{ model: 'binomial', steps: 5000 }, { model: 'black' }].map((pricing) =>
      detail({ ...CAP, payment, pricing: { ...pricing, vol: 0.3 } }),
    );
    for (const [greek, within] of [
      ['pv', 1e-4],
      ['deltaPerBp', 0.01],
      ['gammaPerBp', 0.02],
      ['vegaPerBp', 0.01],
    ])
      near(tree[greek] / black[greek], 1, within);
  });

  test('one step gives the hedge ratio of the study, and a spread raises caps and floors alike', () => {
    const [{ forward, hedge }] = detail({
      ...CAP,
      start: '2027-03-19',
      end: '6M',
      capStrike: 0.025,
      pricing: { model: 'binomial', vol: 0.3, steps: 1 },
    }).caplets;
    const scaled = (rate) => (rate * 185) / 360;
    const [up, down] = [0.3, -0.3].map((move) => scaled(forward * Math.exp(move)));
    near(
      hedge.ratio,
      runStudy({
        study: 'replication',
        product: 'cap',
        rate: scaled(forward),
        up,
        down,
        strike: scaled(0.025),
        depositRate: 0,
      }).hedgeRatio,
      1e-12,
    );
    for (const trade of [CAP, asFloor(CAP)])
      expect(pv({ ...trade, pricing: { ...FITTING[0], rateSpread: 0.001 } })).toBeGreaterThan(
        pv({ ...trade, pricing: FITTING[0] }),
      );
  });
});

describe('hjm', () => {
  test.each(reference.hullWhite)('agrees with QuantLib’s Hull-White engine', ({ trade, pv: expected }) => {
    const deal = resolveTrade(parseTrade(trade, BUILT_IN_INDICES), sample);
    for (const { period } of deal.events())
      period.rate = spanObservation(period.rate.index, period.start, period.start, period.end);
    near(deal.value(marketOf(flatData(0.03))), expected, 1e-5);
  });

  test('a level vol curve, and a vanishing mean reversion, are the constant vol', () => {
    for (const index of [CAP.index, 'GBP-SONIA']) {
      const at = (pricing) => pv({ ...CAP, index, pricing: { model: 'hjm', ...pricing } });
      for (const pricing of [{ volCurve: { '1Y': 0.01, '3Y': 0.01 } }, { vol: 0.01, meanReversion: 1e-13 }])
        near(at(pricing), at({ vol: 0.01 }), 1e-5);
    }
  });

  test('on an overnight rate it has the variance of the normal model’s rule', () => {
    const cap = { ...CAP, index: 'GBP-SONIA', end: '1Y', capStrike: 0.0368 };
    near(
      pv({ ...cap, pricing: { model: 'hjm', vol: 0.01 } }) /
        pv({ ...cap, pricing: { model: 'normal', vol: 0.01 * (1 + 0.0368 / 4) } }),
      1,
      0.01,
    );
  });

  test.each(['deferred', 'atReset'])('the two bonds are worth the caplet, %s', (payment) => {
    const market = marketOf(flatData(0.03));
    const [caplet] = detail({ ...CAP, start: '2027-02-19', end: '6M', payment, pricing: FITTING[1] }, market).caplets;
    const bond = (date) => Math.exp((-0.03 * (fromIso(date) - fromIso(AS_OF))) / 365);
    near(caplet.hedge.startBond * bond(caplet.start) + caplet.hedge.endBond * bond(caplet.end), caplet.pv, 1e-5);
  });

  test('calibration recovers the parameters that made the surface', () => {
    const tenors = ['2Y', '5Y', '10Y'];
    const vols = tenors.map((end) => {
      const cap = { ...CAP, end, capStrike: atm({ ...CAP, end }) };
      const { deal, market } = ready(cap);
      return deal.impliedVol(market, pv({ ...cap, pricing: FITTING[1] }), { model: 'normal' });
    });
    const market = marketOf({
      ...sampleData(),
      surfaces: [{ index: CAP.index, kind: 'cap', model: 'normal', tenors, atm: vols }],
    });
    const { model } = factorOf({}, market, CAP.index, Infinity);
    near(model.vol, 0.01, 1e-8);
    near(model.meanReversion, 0.1, 1e-6);
  });
});

describe('average-rate options', () => {
  /** Short-rate paths by the day, discounted along each path. `bond` gives a term rate from the state at its fixing. */
  function simulated(trade, { drift, beta, sigma, start }, termRate) {
    const periods = ready(trade).deal.periods();
    const today = fromIso(AS_OF);
    const [first, last] = [periods[0], periods.at(-1)];
    const random = seeded(5);
    const decay = Math.exp(-beta / 365);
    const samples = Array.from({ length: 12_000 }, () => {
      const shocks = Array.from(
        { length: last.pay - today },
        () => random.normal() * sigma * Math.sqrt((1 - decay ** 2) / (2 * beta)),
      );
      const [a, b] = [1, -1].map((sign) => {
        let [x, integral, total] = [start, 0, 0];
        shocks.forEach((shock, n) => {
          const next = x * decay + sign * shock;
          const rate = (x + next) / 2 + drift((n + 0.5) / 365);
          const fixing = termRate && periods.find((period) => period.rate.fixingDate === today + n);
          if (fixing) total += termRate(x, n / 365, fixing.rate) * (fixing.end - fixing.start);
          if (!termRate && today + n >= first.start && today + n < last.end) total += rate;
          integral += rate / 365;
          x = next;
        });
        const accrual = periods.reduce((total, { amount }) => total + amount, 0);
        return Math.exp(-integral) * accrual * Math.max(total / (last.end - first.start) - trade.capStrike, 0);
      });
      return (a + b) / 2;
    });
    const mean = samples.reduce((soFar, sample) => soFar + sample) / samples.length;
    return {
      mean,
      error: Math.sqrt(samples.reduce((soFar, sample) => soFar + (sample - mean) ** 2, 0)) / samples.length,
    };
  }

  test('under Vasicek it agrees with a simulation, and with Longstaff’s closed form', () => {
    const [alpha, beta, sigma, rate] = [0.06, 1, 0.025, 0.05];
    const trade = {
      ...CAP,
      product: 'average-cap',
      index: 'GBP-SONIA',
      end: '1Y',
      capStrike: 0.05,
      pricing: { model: 'vasicek', alpha, beta, sigma, rate },
    };
    const { mean, error } = simulated(trade, { drift: () => alpha / beta, beta, sigma, start: rate - alpha / beta });
    near(pv(trade), mean, 3.5 * error);
    near(
      pv(trade) /
        1e8 /
        runStudy({ study: 'average-rate', alpha, beta, sigma, rate, strike: 0.05, years: 1, payments: 1 }).averageCap,
      1,
      2e-3,
    );
  });

  test('under hjm, on a term rate, it agrees with a Hull-White simulation', () => {
    // A vol this high makes the convexity of paying at the end many times the simulation's error.
    const [a, sigma, level] = [0.1, 0.04, 0.03];
    const B = (years) => (1 - Math.exp(-a * years)) / a;
    const V = (years) => (sigma / a) ** 2 * (years - 2 * B(years) + (1 - Math.exp(-2 * a * years)) / (2 * a));
    const bond = (x, t, T) => Math.exp(-level * (T - t) - B(T - t) * x + (V(T - t) - V(T) + V(t)) / 2);
    const years = (day) => (day - fromIso(AS_OF)) / 365;
    const termRate = (x, t, { from, to, tau }) => (bond(x, t, years(from)) / bond(x, t, years(to)) - 1) / tau;
    for (const capStrike of [-0.05, 0.03]) {
      const trade = {
        ...CAP,
        product: 'average-cap',
        start: '2026-06-15',
        end: '2Y',
        capStrike,
        pricing: { model: 'hjm', vol: sigma, meanReversion: a },
      };
      const { mean, error } = simulated(
        trade,
        { drift: (t) => level + (sigma * B(t)) ** 2 / 2, beta: a, sigma, start: 0 },
        termRate,
      );
      near(pv(trade, marketOf(flatData(level))), mean, 3.5 * error);
    }
  });

  test('past fixings count towards the mean, and it is paid once', () => {
    const market = marketOf({ ...sampleData(), fixings: { 'USD-SOFR': steadyFixings('2025-03-01', AS_OF, 0.05) } });
    const trade = {
      ...CAP,
      product: 'average-cap',
      index: 'USD-SOFR',
      start: '2025-03-17',
      end: '1Y',
      capStrike: 0.04,
    };
    const { deal } = ready(trade, market);
    expect(deal.cashFlows(market)).toMatchObject([{ state: 'due', amount: 1_013_888.89 }]);
    near(pv(trade, market), 1_013_888.89 * detail(trade, market).caplets[0].discount, 0.01);
    expect(pv({ ...trade, end: '2Y' }, market)).toBeGreaterThan(pv({ ...trade, start: '2026-03-19' }, market));
  });

  test('it is cheaper than the cap, and a model that cannot price it says why', () => {
    const { twins, models } = compareModels(FORM, EN, sample);
    expect(twins[0].rows[1].value).toBeLessThan(twins[0].rows[0].value);
    expect(models.filter(({ error }) => error)).toEqual([]);
    expect(() => pv({ ...CAP, product: 'average-cap', pricing: { model: 'normal', vol: 0.01 } })).toThrow(
      'use hjm or vasicek',
    );
  });
});

describe('combinations follow the smile', () => {
  const at = (capStrike) => pv({ ...CAP, capStrike });

  test('a corridor, a straddle and a digital are their caps and floors', () => {
    near(pv({ ...CAP, product: 'corridor', upperStrike: 0.042 }), at(0.03) - at(0.042), 1e-6);
    near(pv({ ...CAP, product: 'straddle' }), at(0.03) + pv(asFloor(CAP)), 1e-6);
    const digital = { ...CAP, product: 'digital-cap', capStrike: 0.037, payout: 0.01 };
    const data = sampleData();
    data.surfaces[1].stripping = 'smooth';
    const [low, high] = [-1e-7, 1e-7].map((move) => pv({ ...CAP, capStrike: 0.037 + move }, marketOf(data)));
    near(pv(digital) / ((0.01 * (low - high)) / 2e-7), 1, 1e-4);
    near(
      pv(digital) + pv(asFloor(digital)),
      pv({ ...asFloor(CAP), floorStrike: 0.51 }) - pv({ ...asFloor(CAP), floorStrike: 0.5 }),
      1e-3,
    );
  });

  test('a digital that has fixed pays all or nothing, however near the strike', () => {
    const market = marketOf({ ...sampleData(), fixings: { [CAP.index]: { '2026-01-13': 0.03 } } });
    const paid = (capStrike) =>
      detail({ ...CAP, product: 'digital-cap', start: '2026-01-15', capStrike, payout: 0.01 }, market).caplets[0];
    const { pv: value, accrual, discount } = paid(0.02999);
    near(value, 1e6 * accrual * discount, 1e-4);
    expect([paid(0.03).pv, paid(0.03001).pv]).toEqual([0, 0]);
  });
});
