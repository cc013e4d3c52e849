import { describe, expect, test } from 'vitest';
import { fromIso, toIso } from '../../core/dates/day';
import { price } from '../../core/index';
import { fixingsIn } from '../../core/indices/observation';
import { netted, presentValues, resolveTrades } from '../../core/instruments/book';
import { range, sum } from '../../core/math/arrays';
import { normalCdf, normalPdf } from '../../core/math/gaussian';
import { seeded } from '../../core/math/random';
import { scenarioValues } from '../../core/risk/scenarios';
import { parseTrade } from '../../core/trades/schema';
import { expectRiskAsBumped } from '../support/bumping';
import { AS_OF, asFloor, atm, bumpedValue, detail, marketOf, near, pv, ready, steadyFixings } from '../support/pricing';

const TODAY = fromIso(AS_OF);
const RATE = 0.04;
const index = 'USD-SOFR';
const fixings = { [index]: steadyFixings('2025-11-01', AS_OF, 0.039) };
const flatData = {
  asOf: AS_OF,
  fixings,
  curves: [{ index, discountFactors: { [toIso(TODAY + 365 * 40)]: Math.exp(-40 * RATE) } }],
};
const flat = marketOf(flatData);

const CAP = { product: 'cap', index, notional: 1e8, end: '5Y', capStrike: 0.04, paymentLag: 0 };
const SIMPLE = { averaging: 'simple' };
const YEARLY = { paymentFrequency: '12M' };
const KINDS = {
  'a simple average': SIMPLE,
  'a delayed payment': YEARLY,
  'a delayed term rate': { ...YEARLY, index: 'USD-TERM-SOFR-3M', includeFirst: true },
  both: { ...SIMPLE, ...YEARLY },
};
const asSwap = ({ capStrike, optionOn: _, ...terms }: Record<string, unknown>) => ({
  ...terms,
  product: 'swap',
  fixedRate: capStrike,
});
const bookOf = (trades, market) =>
  resolveTrades(
    trades.map((trade) => parseTrade(trade, market.indices)),
    market,
  );

/**
 * Hull-White in the bank-account measure, a day at a time: r = forward + drift + x. It gives a deal's value less that of
 * the same periods compounded and paid at their ends, on the same paths. Overnight rates only.
 */
function simulatedDifference(trade, vol: number, a: number, paths: number): number {
  const periods = ready(trade, flat).deal.periods();
  const days = Math.max(...periods.map(({ pay }) => pay)) - TODAY;
  const dt = 1 / 365;
  const drift = range(days).map((n) => RATE + (vol * (1 - Math.exp(-a * (n + 0.5) * dt))) ** 2 / (2 * a * a));
  const daily = periods.map(({ rate }) => fixingsIn(rate));
  const random = seeded(5);
  const shocks = new Float64Array(days);
  const states = new Float64Array(days);
  const integral = new Float64Array(days + 1);
  const [decay, spread] = [Math.exp(-a * dt), vol * Math.sqrt((1 - Math.exp(-2 * a * dt)) / (2 * a))];
  const gain = (interest: number, accrual: number) => Math.max(interest - trade.capStrike * accrual, 0);
  let total = 0;
  for (let path = 0; path < paths; path++) {
    for (let n = 0; n < days; n++) shocks[n] = path % 2 ? -shocks[n] : random.normal();
    for (let n = 0, x = 0; n < days; n++) {
      const next = x * decay + spread * shocks[n];
      integral[n + 1] = integral[n] + (drift[n] + (x + next) / 2) * dt;
      states[n] = x;
      x = next;
    }
    const growth = (from: number, to: number) => Math.expm1(integral[to - TODAY] - integral[from - TODAY]);
    periods.forEach(({ start, end, pay, accrual }, n) => {
      const compounded = growth(start, end);
      let averaged = 0;
      for (const { date, next } of daily[n]) {
        const years = (next - date) * dt;
        averaged += Math.expm1(years * (drift[date - TODAY] + states[date - TODAY] * (1 - (a * years) / 2)));
      }
      total += gain(trade.averaging ? averaged : compounded, accrual) / (1 + growth(TODAY, pay));
      total -= gain(compounded, accrual) / (1 + growth(TODAY, end));
    });
  }
  return (trade.notional * total) / paths;
}

describe('under one Gaussian factor', () => {
  const pricing = { model: 'hjm', vol: 0.012, meanReversion: 0.15 };

  test.each([SIMPLE, YEARLY, KINDS.both])('%j differs from the plain cap as a daily Monte Carlo does', (terms) => {
    const plain = { ...CAP, end: '4Y', pricing };
    const simulated = simulatedDifference({ ...plain, ...terms }, 0.012, 0.15, 8000);
    near(pv({ ...plain, ...terms }, flat) - pv(plain, flat), simulated, 0.035 * Math.abs(simulated));
  });

  test.each([{}, { paymentLag: 5 }, YEARLY, { lookback: 5 }, { lockout: 3 }, { start: '2026-01-15' }])(
    'a simple average with %j has Ho-Lee’s mean and variance, summed over every pair of days',
    (terms) => {
      const cap = { ...CAP, ...SIMPLE, ...terms, pricing: { model: 'hjm', vol: 0.01 } };
      const years = (day: number) => (day - TODAY) / 365;
      const values = ready(cap, flat)
        .deal.periods()
        .map(({ rate, pay, accrual }) => {
          const days = fixingsIn(rate).map(({ date, next, days: count }) => {
            const [fixed, length, weight] = [Math.max(years(date), 0), (next - date) / 365, count / (next - date)];
            const growth = Math.exp(length * (RATE - 1e-4 * fixed * years(TODAY + pay - next)));
            const interest = date < TODAY ? (0.039 * count) / 360 : weight * (growth - 1);
            return { fixed, interest, load: 0.01 * weight * length * growth };
          });
          const deviation = Math.sqrt(
            sum(days.flatMap((i) => days.map((j) => i.load * j.load * Math.min(i.fixed, j.fixed)))),
          );
          const x = (sum(days.map(({ interest }) => interest)) - 0.04 * accrual) / deviation;
          return 1e8 * Math.exp(-RATE * years(pay)) * deviation * (x * normalCdf(x) + normalPdf(x));
        });
      near(pv(cap, flat), sum(values), 'lockout' in terms ? 500 : 100);
    },
  );

  test('a delayed term rate has Ho-Lee’s mean, (1 + τF) exp(−σ² × tenor × wait × expiry)', () => {
    const swap = asSwap({ ...CAP, ...KINDS['a delayed term rate'] });
    const periods = ready(swap, flat).deal.periods();
    const drifts = periods.map(({ rate, pay, accrual }) => {
      const exponent = (0.01 ** 2 * (rate.to - rate.from) * (pay - rate.to) * (rate.fixingDate - TODAY)) / 365 ** 3;
      const growth = Math.exp((RATE * (rate.to - rate.from)) / 365);
      return (1e8 * accrual * Math.exp((-RATE * (pay - TODAY)) / 365) * growth * Math.expm1(-exponent)) / rate.tau;
    });
    near(pv({ ...swap, pricing: { model: 'hjm', vol: 0.01 } }, flat) - pv(swap, flat), sum(drifts), 1e-3);
  });

  test.each(Object.entries(KINDS))('%s is the same on a vol curve that spells out the mean reversion', (_, terms) => {
    const zeroVol = (years: number) => (0.012 * (1 - Math.exp(-0.15 * years))) / (0.15 * years);
    const volCurve = Object.fromEntries(range(32).map((n) => [`${2 * n + 1}M`, zeroVol((2 * n + 1) / 12)]));
    const swap = asSwap({ ...CAP, ...terms });
    const [exact, spelt] = [pricing, { model: 'hjm', volCurve }].map(
      (model) => pv({ ...swap, pricing: model }, flat) - pv(swap, flat),
    );
    expect(exact).toBeLessThan(-1000);
    near(spelt, exact, -0.005 * exact);
  });

  test.each(Object.entries(KINDS))('%s under Vasicek is as under HJM on Vasicek’s curve', (_, terms) => {
    const [alpha, beta, sigma, rate] = [0.006, 0.15, 0.012, 0.038];
    const bond = (t: number) => {
      const b = (1 - Math.exp(-beta * t)) / beta;
      return Math.exp(
        (alpha / beta - sigma ** 2 / (2 * beta ** 2)) * (b - t) - (sigma * b) ** 2 / (4 * beta) - b * rate,
      );
    };
    const discountFactors = Object.fromEntries(range(1900).map((n) => [toIso(TODAY + n + 1), bond((n + 1) / 365)]));
    const own = marketOf({ asOf: AS_OF, curves: [{ index, discountFactors }] });
    const cap = { ...CAP, ...terms, start: '2026-04-15' };
    near(
      pv({ ...cap, pricing: { model: 'vasicek', alpha, beta, sigma, rate } }, flat),
      pv({ ...cap, pricing }, own),
      1,
    );
  });

  test('an average of one day is that day’s rate', () => {
    const cap = { ...CAP, start: '2028-03-14', end: '2028-03-15', pricing };
    near(pv({ ...cap, ...SIMPLE }, flat), pv(cap, flat), 1e-6);
  });
});

describe('on a surface that Ho-Lee made', () => {
  const pricing = { model: 'hjm', vol: 0.01, meanReversion: 0 };
  const strikes = range(13).map((n) => 0.01 + 0.005 * n);
  /** Ho-Lee's normal vol of a quarterly ACT/360 rate, and Hagan's lognormal equivalent at the forward. */
  const normalVol = (strike: number) => 0.01 * (360 / 365) * (1 + (0.253 * (RATE + strike)) / 2);
  const blackVol = (strike: number, years: number) => {
    const [forward, shifted] = [0.03965 + 0.02, strike + 0.02];
    const vol = (normalVol(strike) * Math.log(forward / shifted)) / (forward - shifted);
    return vol * (1 + (vol * vol * years) / 24);
  };
  const surfaceOf = (model: string) =>
    marketOf({
      ...flatData,
      surfaces: [
        {
          ...{ index, kind: 'caplet', model, tenors: ['1Y', '6Y'], strikes },
          ...(model === 'black' && { shift: 0.02 }),
          vols: [1, 6].map((years) => strikes.map((k) => (model === 'black' ? blackVol(k, years) : normalVol(k)))),
        },
      ],
    });

  describe.each(['normal', 'black'])('in %s vols', (model) => {
    const market = surfaceOf(model);
    test.each(Object.entries(KINDS))('%s takes Ho-Lee’s correction', (_, terms) => {
      for (const capStrike of [0.03, 0.04, 0.05]) {
        const { averaging: _a, paymentFrequency: _p, ...plain } = { ...SIMPLE, ...YEARLY, ...CAP, ...terms, capStrike };
        const [onSurface, exact] = [undefined, pricing].map(
          (own) => pv({ ...plain, ...terms, pricing: own }, market) - pv({ ...plain, pricing: own }, market),
        );
        near(onSurface, exact, 0.12 * Math.abs(exact));
      }
    });
  });
});

const smileData = (model = 'normal', extra = {}) => ({
  asOf: AS_OF,
  fixings,
  curves: [
    { index, quotes: ['6M', '1Y', '2Y', '4Y'].map((tenor, n) => ({ type: 'ois', tenor, rate: 0.037 + 0.0012 * n })) },
  ],
  surfaces: [
    {
      ...{ index, kind: 'cap', model, tenors: ['1Y', '2Y', '4Y'], strikes: [0.02, 0.035, 0.05, 0.06], ...extra },
      vols: range(3).map((row) =>
        (model === 'black' ? [0.33, 0.25, 0.225, 0.22] : [0.0088, 0.009, 0.0099, 0.0107]).map(
          (vol) => vol * (1 + 0.05 * row),
        ),
      ),
    },
  ],
});
const smile = marketOf(smileData());
const RUNNING = { product: 'cap', index, notional: 1e8, start: '2026-01-15', end: '3Y', capStrike: 0.0412 };
const VASICEK = { model: 'vasicek', alpha: 0.006, beta: 0.15, sigma: 0.01, rate: 0.038 };
const HJM = { model: 'hjm', vol: 0.01, meanReversion: 0.1 };

describe.each([
  ['the surface', smile, undefined],
  ['a Black surface', marketOf(smileData('black')), undefined],
  ['a smooth surface', marketOf(smileData('normal', { stripping: 'smooth' })), undefined],
  ['HJM', smile, HJM],
  ['calibrated HJM', smile, { model: 'hjm' }],
  ['Vasicek', smile, VASICEK],
  ['a typed vol', smile, { model: 'normal', vol: 0.01 }],
])('on %s', (_, market, pricing) => {
  test.each([SIMPLE, YEARLY, KINDS.both, { ...KINDS.both, optionOn: 'each-day' }])(
    'cap less floor is the swap, and nothing at the ATM strike, for %j',
    (terms) => {
      const cap = { ...RUNNING, ...terms, pricing };
      for (const capStrike of [0.025, 0.0412, 0.055]) {
        const struck = { ...cap, capStrike };
        near(pv(struck, market) - pv(asFloor(struck), market), pv(asSwap(struck), market), 0.01);
      }
      const money = { ...cap, capStrike: atm(cap, market) };
      near(pv(money, market), pv(asFloor(money), market), 0.01);
      near(atm(asSwap(cap), market), money.capStrike, 1e-10);
    },
  );
});

describe('delta and vega agree with moving each quote and building again', () => {
  const BOTH = { ...RUNNING, ...KINDS.both };
  const capletVols = [{ period: 9, strike: 'capStrike', model: 'normal', vol: 0.012 }];
  test.each([
    ['a cap', BOTH, smile],
    ['a collar on Black vols', { ...BOTH, product: 'collar', floorStrike: 0.03 }, marketOf(smileData('black'))],
    ['a swap', asSwap(BOTH), smile],
    ['a swap on Black vols', asSwap(BOTH), marketOf(smileData('black'))],
    ['a digital', { ...BOTH, product: 'digital-cap', payout: 0.01 }, smile],
    ['a held caplet vol', { ...BOTH, capletVols }, smile],
    ['each day, averaged', { ...BOTH, optionOn: 'each-day' }, smile],
    ['each day, compounded', { ...RUNNING, ...YEARLY, optionOn: 'each-day' }, smile],
    ['each day under HJM', { ...BOTH, optionOn: 'each-day', pricing: HJM }, smile],
    ['HJM', { ...BOTH, pricing: HJM }, smile],
    ['a swap under calibrated HJM', { ...asSwap(BOTH), pricing: { model: 'hjm' } }, smile],
    ['Vasicek', { ...BOTH, pricing: VASICEK }, smile],
  ])('for %s', (_, trade, market) => expectRiskAsBumped(trade, market, 0.1));
});

test.each([undefined, HJM])('the ticket’s vega is the change for a move in every vol, under %j', (pricing) => {
  for (const trade of [RUNNING, asSwap(RUNNING)]) {
    const terms = { ...trade, ...KINDS.both, pricing };
    const { deal, market } = ready(terms, smile);
    const moved = (step: number) =>
      bumpedValue(deal, market, ({ vol, count }) => range(count).forEach((row) => (vol[row] += step)));
    near(detail(terms, smile).vegaPerBp, ((moved(1e-6) - moved(-1e-6)) / 2e-6) * 1e-4, 0.01);
  }
});

test('a typed vol takes no convexity: a delayed payoff is only discounted further', () => {
  const cap = { ...CAP, pricing: { model: 'black', vol: 0.25 } };
  const undiscounted = (trade) => detail(trade, flat).caplets.map((caplet) => caplet.pv / caplet.discount);
  expect(undiscounted({ ...cap, ...YEARLY })).toEqual(undiscounted(cap).map((value) => expect.closeTo(value, 6)));
});

test('a payment lag alone, or a payment frequency of one period, takes no convexity', () => {
  const undiscounted = (trade) => detail(trade, smile).caplets.map((caplet) => caplet.pv / caplet.discount);
  const plain = undiscounted(RUNNING).map((value) => expect.closeTo(value, 6));
  expect(undiscounted({ ...RUNNING, paymentLag: 20 })).toEqual(plain);
  expect(pv({ ...RUNNING, paymentFrequency: '3M' }, smile)).toBe(pv(RUNNING, smile));
});

test('on a surface, an average-rate cap of one period is the caplet on its simple average', () => {
  const terms = { ...CAP, start: '2029-03-15', end: '3M' };
  near(pv({ ...terms, product: 'average-cap' }, smile), pv({ ...terms, ...SIMPLE }, smile), 1);
});

test('a swap with no surface is valued on the curve, and says what it omits', () => {
  const swap = asSwap({ ...CAP, ...SIMPLE });
  const [bare, typed] = price([swap, { ...swap, pricing: { model: 'normal', vol: 0.01 } }] as never, flatData).trades;
  expect(bare.pv).toBe(typed.pv);
  expect(bare.warnings?.map(({ code }) => code)).toContain('convexity-omitted');
});

describe('in a book', () => {
  const trades = [{}, SIMPLE, YEARLY, KINDS.both, { ...SIMPLE, paymentFrequency: '3M' }, { paymentFrequency: '3M' }]
    .map((terms) => ({ ...RUNNING, ...terms }))
    .flatMap((cap) => [cap, asFloor({ ...cap, end: '2Y' }), { ...cap, product: 'digital-cap', payout: 0.01 }]);

  test('each deal is worth what it is alone, whichever comes first', () => {
    const alone = trades.map((trade) => pv(trade, smile));
    for (const first of range(trades.length)) {
      const rotated = <T>(list: T[]): T[] => [...list.slice(first), ...list.slice(0, first)];
      expect(presentValues(bookOf(rotated(trades), smile), smile)).toEqual(rotated(alone));
    }
  });

  test('netting gives the deals’ own total under any move', () => {
    const book = bookOf(trades, smile);
    const net = netted(book, smile);
    for (const move of [{}, { parallel: 0.01, volChange: 0.3 }, { steepening: -0.005, volShift: -0.002 }])
      near(sum(scenarioValues(net, smile, move).map(Number)), sum(scenarioValues(book, smile, move).map(Number)), 1e-3);
  });
});
