import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rateOf } from '../../core/curves/rates';
import { following } from '../../core/dates/calendar';
import { fromIso, toIso } from '../../core/dates/day';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { observe } from '../../core/indices/observation';
import { rollMarket } from '../../core/market/roll';
import { range, sum } from '../../core/math/arrays';
import { seeded } from '../../core/math/random';
import { solveStrike } from '../../core/pricing/solve-strike';
import { twoWay } from '../../core/pricing/two-way';
import { explainPnlByDeal } from '../../core/risk/explain';
import { scenarioValues } from '../../core/risk/scenarios';
import {
  anyCap,
  AS_OF,
  asFloor,
  atm,
  bumpedValue,
  CAP,
  detail,
  flatData,
  marketOf,
  near,
  pv,
  ready,
  sample,
  sampleData,
  steadyFixings,
} from '../support/pricing';

const AVERAGE = { ...CAP, product: 'average-cap' };
const today = fromIso(AS_OF);
const inDays = (days) => toIso(today + days);

const withSurface = (surface) => ({
  ...sampleData(),
  surfaces: [{ index: CAP.index, kind: 'caplet', tenors: ['1Y', '3Y', '8Y'], strikes: [0.01, 0.05], ...surface }],
  volBasis: { 'EUR-ESTR': surface.model === 'black' ? 0.02 : 0.0005 },
});
const BLACK = withSurface({
  model: 'black',
  vols: [
    [0.6, 0.4],
    [0.5, 0.3],
    [0.45, 0.3],
  ],
});
const SHIFTED = { ...BLACK, surfaces: [{ ...BLACK.surfaces[0], shift: 0.02 }] };
const FALLING = withSurface({
  model: 'normal',
  vols: [
    [0.02, 0.025],
    [0.004, 0.005],
    [0.002, 0.003],
  ],
});
const EURO_MARKETS = [BLACK, SHIFTED, FALLING].map(marketOf);

/** The terms of a cap whose periods an average shares, and a market that prices it. */
const anyCase = fc
  .tuple(anyCap, fc.constantFrom(sample, ...EURO_MARKETS))
  .map(([terms, market]) => ({
    cap: {
      ...terms,
      ...(BUILT_IN_INDICES.get(terms.index).kind === 'overnight' && { averaging: 'simple' }),
      pricing: undefined,
    },
    market: terms.index.startsWith('EUR') ? market : sample,
  }));
const averaged = (cap) => ({ ...cap, product: cap.product.replace(/^/, 'average-') });

describe('an average on the surface', () => {
  test('of one period is the caplet', () => {
    fc.assert(
      fc.property(anyCase, ({ cap, market }) => {
        const one = { ...cap, end: '1M' };
        // A caplet on a simple average also has the convexity of its payment lag and lookback.
        const within = one.averaging ? 60 : 1e-5;
        for (const terms of [one, asFloor(one)]) near(pv(averaged(terms), market), pv(terms, market), within);
      }),
      { seed: 1 },
    );
  });

  test('is worth no more than its cap or floor, and cap less floor is a forward', () => {
    fc.assert(
      fc.property(anyCase, ({ cap, market }) => {
        for (const terms of [cap, asFloor(cap)])
          expect(pv(averaged(terms), market)).toBeLessThanOrEqual(pv(terms, market) + 1e-6);
        const average = averaged(cap);
        const annuity = sum(detail(average, market).caplets.map((row) => row.notional * row.accrual * row.discount));
        near(
          pv(average, market) - pv(asFloor(average), market),
          annuity * (atm(average, market) - cap.capStrike),
          1e-3,
        );
      }),
      { seed: 2 },
    );
  });

  test('agrees with a simulation of the forwards, discounted along each path', () => {
    // Under the measure of the rolling deposit, each forward drifts by its covariance with those up to it.
    const surface = { index: CAP.index, kind: 'caplet', model: 'normal', stripping: 'linear', tenors: ['1Y', '5Y'] };
    const market = marketOf(flatData(0.03, { surfaces: [{ ...surface, atm: [0.022, 0.012] }] }));
    const cap = { ...CAP, start: '2026-09-21', end: '5Y' };
    const rows = detail(cap, market).caplets;
    const times = rows.map(({ fixingDate }) => (fromIso(fixingDate) - today) / 365);
    const vols = rows.map((row) => row.vols[0]);
    const whole = sum(rows.map(({ accrual }) => accrual));
    const firstBond = rows[0].discount * (1 + rows[0].accrual * rows[0].forward);
    const random = seeded(7);
    const paths = range(40_000).flatMap(() => {
      const shocks = times.map(() => random.normal());
      return [1, -1].map((sign) => {
        const rates = rows.map(({ forward }) => forward);
        times.forEach((time, step) => {
          const length = time - (times[step - 1] ?? 0);
          let bondVol = 0;
          for (let n = step; n < rows.length; n++) {
            bondVol += (rows[n].accrual * vols[n]) / (1 + rows[n].accrual * rates[n]);
            rates[n] += vols[n] * (bondVol * length + sign * shocks[step] * Math.sqrt(length));
          }
        });
        return {
          mean: sum(rates.map((rate, n) => rate * rows[n].accrual)) / whole,
          discount: rates.reduce((soFar, rate, n) => soFar / (1 + rows[n].accrual * rate), firstBond),
        };
      });
    });
    // Leaving out the convexity would miss each of these by over 3%.
    for (const capStrike of [-0.05, 0.03, 0.045]) {
      const paid = sum(paths.map(({ mean, discount }) => discount * Math.max(mean - capStrike, 0))) / paths.length;
      near(pv({ ...averaged(cap), capStrike }, market) / (1e8 * whole * paid), 1, capStrike < 0 ? 0.001 : 0.015);
    }
  });

  test('of overlapping windows at one vol has the variance of their mean', () => {
    const index = 'USD-SOFR-30D-AVG';
    const surface = { index: 'USD-SOFR', kind: 'caplet', model: 'normal', tenors: ['1Y'], atm: [0.01] };
    const market = marketOf({ ...sampleData(), surfaces: [surface] });
    const terms = { ...AVERAGE, index, end: undefined, dates: ['2026-05-05', '2026-05-12', '2026-05-19'] };
    const periods = ready(terms, market).deal.periods();
    const stillOpen = (day) =>
      sum(
        periods.map(({ rate }) =>
          Math.max(0, Math.min(1, (rate.lastFixing - day) / (rate.lastFixing - rate.firstFixing))),
        ),
      ) / 2;
    const variance = sum(range(1000).map((n) => (0.01 * stillOpen(today + (n + 0.5) / 10)) ** 2 / 3650));
    const { pv: value, caplets } = detail({ ...terms, capStrike: atm(terms, market) }, market);
    near(value / (1e8 * (14 / 360) * caplets[0].discount * Math.sqrt(variance / (2 * Math.PI))), 1, 1e-4);
  });

  test('takes a spread, a scenario and a budget', () => {
    const { deal, market, resolved } = ready(AVERAGE);
    const { bid, mid, offer } = twoWay(deal, market, { normalSpread: 2e-4 });
    near((offer - bid) / (2 * detail(AVERAGE).vegaPerBp), 1, 1e-3);
    const data = sampleData();
    for (const surface of data.surfaces) surface.vols = surface.vols.map((row) => row.map((vol) => vol * 1.1));
    near(scenarioValues(resolved, sample, { volChange: 0.1 })[0], pv(AVERAGE, marketOf(data)), 1e-3);
    near(pv({ ...AVERAGE, capStrike: solveStrike(deal, market, 'capStrike', { amount: mid / 2 }) }), mid / 2, 1e-3);
  });

  test('is refused where its cap is, for a quote that cannot be stripped', () => {
    const vols = [
      [0.01, 0.01],
      [0.01, 0.0005],
      [0.01, 0.01],
    ];
    const market = marketOf(
      withSurface({ kind: 'cap', model: 'normal', tenors: ['2Y', '3Y', '8Y'], strikes: [0.01, 0.03], vols }),
    );
    const [{ message }] = market.surfaceFor(CAP.index).surface.failures;
    expect(() => pv(AVERAGE, market)).toThrow(message);
    expect(pv({ ...AVERAGE, capStrike: 0.005 }, market)).toBeGreaterThan(0);
  });
});

const MODELS = [undefined, { model: 'hjm' }, { model: 'hjm', vol: 0.01, meanReversion: 0.1 }, { model: 'vasicek' }];

describe.each(MODELS)('an average under %j', (pricing) => {
  test('does not jump as its end passes a quoted tenor', () => {
    const { calendar } = BUILT_IN_INDICES.get('USD-SOFR');
    for (const years of [2, 3, 5]) {
      const ends = [...new Set(range(25).map((n) => following(calendar, today + 365 * years - 5 + n)))];
      const values = ends.map((end) =>
        pv({ ...AVERAGE, index: 'USD-SOFR', end: toIso(end), stub: 'short-last', capStrike: 0.04, pricing }),
      );
      for (let n = 1; n < ends.length; n++)
        near(values[n] / values[n - 1], 1, (4 * (ends[n] - ends[n - 1])) / (365 * years));
    }
  });

  test.each([
    [CAP.index, undefined, sampleData()],
    [CAP.index, '2026-01-15', SHIFTED],
    ['EUR-ESTR', '2026-01-15', BLACK],
  ])('on %s from %s has the Greeks that repricing gives', (index, start, data) => {
    const fixings = { [index]: steadyFixings('2026-01-01', AS_OF, 0.021) };
    const market = marketOf({ ...data, fixings });
    const terms = { ...AVERAGE, index, start, end: '3Y', capStrike: 0.026, pricing };
    const { deal } = ready(terms, market);
    const greeks = detail(terms, market);
    const open = greeks.caplets.map(({ start: from, end, fixed }) => {
      if (index === CAP.index) return fixed ? 0 : 1;
      return Math.min(1, (fromIso(end) - today) / (fromIso(end) - fromIso(from)));
    });
    const moved = (column, by, shares) =>
      bumpedValue(deal, market, (batch) => shares.forEach((share, row) => (batch[column][row] += by * share)));
    const [up, down] = [1e-4, -1e-4].map((by) => moved('forward', by, open));
    const [more, less] = [1e-6, -1e-6].map((by) =>
      moved(
        'vol',
        by,
        open.map(() => 1),
      ),
    );
    near(greeks.deltaPerBp / ((up - down) / 2), 1, 1e-4);
    near(greeks.gammaPerBp / (up + down - 2 * greeks.pv), 1, 5e-3);
    near(greeks.vegaPerBp / (50 * (more - less)), 1, 1e-5);
  });

  test('shows no fixings in its P&L before it starts, and nor does a cap', () => {
    const fixings = { 'GBP-SONIA': steadyFixings(AS_OF, inDays(8), 0.045) };
    const later = marketOf({ ...rollMarket(sample.data, inDays(7)), fixings });
    for (const product of ['average-cap', 'cap']) {
      const terms = { ...CAP, product, index: 'GBP-SONIA', start: '2026-09-21', capStrike: 0.04, pricing };
      const [parts] = explainPnlByDeal(ready(terms).resolved, sample, later, () => undefined);
      expect(parts.fixings).toBe(0);
      near(parts.remainder, 0, 0.05 * Math.abs(parts.carry));
    }
  });
});

test.each([undefined, MODELS[2]])(
  'theta under %j is what a day does to an average, where rates and vols are level',
  (pricing) => {
    const surfaces = [{ index: CAP.index, kind: 'caplet', model: 'normal', tenors: ['1Y'], atm: [0.01] }];
    const data = flatData(0.03, { surfaces });
    const terms = { ...AVERAGE, start: '2026-09-21', pricing };
    const market = marketOf(data);
    near(
      detail(terms, market).thetaPerDay,
      pv(terms, marketOf(rollMarket(market.data, inDays(1)))) - pv(terms, market),
      1e-3,
    );
  },
);

test('a running average’s P&L shows each fixing’s surprise at its delta', () => {
  const index = 'USD-SOFR';
  const past = steadyFixings('2026-01-01', AS_OF, 0.037);
  const from = marketOf({ ...sampleData(), fixings: { [index]: past } });
  const terms = { ...AVERAGE, index, start: '2026-01-15', end: '1Y', capStrike: 0 };
  const fixingsAt = (rate) => {
    const to = marketOf({ ...rollMarket(from.data, inDays(1)), fixings: { [index]: { ...past, [AS_OF]: rate } } });
    return explainPnlByDeal(ready(terms, from).resolved, from, to, () => undefined)[0].fixings;
  };
  const { curve } = from.projection(index);
  const forward = 360 * Math.expm1(curve.logDiscount(today) - curve.logDiscount(today + 1));
  near(fixingsAt(forward), 0, 1e-3);
  near(fixingsAt(forward + 0.001), (1e8 * 0.001 * detail(terms, from).caplets[0].discount) / 360, 0.1);
});

test.each(['EUR-EURIBOR-6M', 'EUR-ESTR'])(
  'an average on %s runs down day by day, through its fixings, without a jump',
  (index) => {
    const surfaces = [{ index, kind: 'caplet', model: 'normal', tenors: ['1Y'], atm: [0.01] }];
    const first = marketOf({ asOf: AS_OF, curves: [{ ...flatData(0.03).curves[0], index }], surfaces });
    const terms = { ...AVERAGE, index, start: '2026-03-24', end: '2Y' };
    const struck = { ...terms, capStrike: atm(terms, first) };
    const { calendar } = BUILT_IN_INDICES.get(index);
    const { curve } = first.projection(index);
    const fixingOn = (day) =>
      rateOf(observe(BUILT_IN_INDICES.get(index), day, following(calendar, day + 1), { fixingLag: 0 }), first, curve);
    const open = range(220)
      .map((n) => today + n)
      .filter((day) => following(calendar, day) === day);
    const worth = range(220).map((days) => {
      const fixings = Object.fromEntries(
        open.filter((day) => day < today + days).map((day) => [toIso(day), fixingOn(day)]),
      );
      return detail(struck, marketOf({ ...rollMarket(first.data, inDays(days)), fixings: { [index]: fixings } }));
    });
    for (let n = 1; n < worth.length; n++) {
      near(worth[n].pv - worth[n - 1].pv, worth[n - 1].thetaPerDay, 0.01);
      near(worth[n].pv / worth[n - 1].pv, 1, 0.006);
    }
  },
);
