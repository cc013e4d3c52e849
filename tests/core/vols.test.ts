import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toIso } from '../../core/dates/day';
import { sabrVol } from '../../core/formulas/sabr';
import { estimateVols, fitGarch } from '../../core/history/realised-vol';
import { surfaceAnalytics } from '../../core/market-edits/surface-analytics';
import { seeded } from '../../core/math/random';
import { surfaceFromPremiums } from '../../core/vols/from-premiums';
import {
  anyCap,
  asFloor,
  atm,
  CAP,
  flatData,
  marketOf,
  near,
  notes,
  pv,
  ready,
  sample,
  sampleData,
} from '../support/pricing';
import reference from '../reference/quantlib.json';

const GRID = {
  index: 'EUR-EURIBOR-6M',
  kind: 'cap',
  model: 'normal',
  tenors: ['2Y', '3Y', '5Y', '10Y'],
  strikes: [0.01, 0.02, 0.03],
  vols: [
    [0.006, 0.0055, 0.0065],
    [0.0068, 0.0064, 0.0072],
    [0.0074, 0.0071, 0.0077],
    [0.0073, 0.0072, 0.0076],
  ],
};
const withGrid = (changes) => marketOf({ ...sampleData(), surfaces: [{ ...GRID, ...changes }] });
const withVol = (row, column, vol) => GRID.vols.with(row, GRID.vols[row].with(column, vol));
const states = (market) =>
  surfaceAnalytics(market.data.surfaces[0], undefined, market).rows.map(({ cells }) => cells.map(({ state }) => state));

describe('quoted caps reprice through the public pricer', () => {
  const atmVols = [0.0059, 0.0066, 0.0074, 0.0075];
  test.each(
    Object.entries({
      stepped: {},
      linear: { stripping: 'linear' },
      'with at-the-money quotes clear of the strikes': { atm: atmVols, strikes: [0.005, 0.015, 0.035] },
      'at the money alone': { atm: atmVols, strikes: [], vols: [] },
      'with a gap and no corner': { vols: withVol(0, 0, null).with(2, [0.0074, null, 0.0077]) },
      'on 3M up to 2Y': { shortEnd: { index: 'EUR-EURIBOR-3M', upTo: '2Y' } },
      'shifted Black': { model: 'black', shift: 0.03, vols: GRID.vols.map((row) => row.map((vol) => vol * 20)) },
    }),
  )('%s', (_, changes) => {
    const market = withGrid(changes);
    const { tenors, strikes, vols, model, shift, shortEnd, atm: atTheMoney } = market.data.surfaces[0];
    tenors.forEach((end, row) => {
      const cap = { ...CAP, end, index: row === 0 && shortEnd ? shortEnd.index : CAP.index };
      const quotes = [...strikes.map((strike, n) => [strike, vols[row][n]]), [atm(cap, market), atTheMoney?.[row]]];
      for (const [capStrike, vol] of quotes.filter(([, given]) => given))
        near(
          pv({ ...cap, capStrike }, market),
          pv({ ...cap, capStrike, pricing: { model, vol, ...(shift ? { shift } : {}) } }, market),
          1e-4,
        );
    });
  });
});

test('a gap is marked as filled, and a quote out of line is flagged', () => {
  expect(states(withGrid({ vols: withVol(1, 1, null) }))[1][1]).toBe('filled');
  expect(states(withGrid({ vols: withVol(3, 1, 0.0172) }))[3].slice(0, 3)).toEqual(['quoted', 'outlier', 'quoted']);
});

test('a quote that cannot be stripped is named, and spoils only the trades that need it', () => {
  const market = withGrid({ vols: withVol(2, 2, 0.001) });
  expect(() => pv(CAP, market)).toThrow(/5Y vol at 3% cannot be stripped/);
  expect(states(market)[2][2]).toBe('bad');
  for (const other of [{ end: '3Y' }, { capStrike: 0.02 }])
    near(pv({ ...CAP, ...other }, market), pv({ ...CAP, ...other }, withGrid({})), 1e-6);
});

test('forwards beyond the strikes price, with a note', () => {
  const market = marketOf(flatData(0.05, { surfaces: [GRID] }));
  expect(pv(CAP, market)).toBeGreaterThan(7e6);
  expect(notes(CAP, market)).toContain('extrapolated');
});

test('a borrowed surface takes its basis, and says so', () => {
  const level = { ...GRID, vols: GRID.vols.map((row) => row.map(() => 0.007)) };
  const market = marketOf({ ...sampleData(), surfaces: [level], volBasis: { 'EUR-ESTR': 0.0005 } });
  const cap = { ...CAP, index: 'EUR-ESTR' };
  near(pv(cap, market), pv({ ...cap, pricing: { model: 'normal', vol: 0.0075 } }, market), 1e-3);
  expect(notes(cap, market)).toContain('borrowed from the EUR-EURIBOR-6M surface, with a basis of 5 bp');
});

test('SABR agrees with QuantLib, and fits a smooth smile closely', () => {
  for (const { forward, strike, years, vol, ...sabr } of reference.sabr)
    near(sabrVol('black', sabr, forward, strike, years), vol, 1e-12);
  const data = sampleData();
  data.surfaces[1].smile = 'sabr';
  const market = marketOf(data);
  expect(Math.max(...market.surfaceFor(CAP.index).surface.sabr.map(({ error }) => error))).toBeLessThan(4e-4);
  near(pv(CAP, market) / pv(CAP), 1, 0.02);
});

describe('implied vols', () => {
  const solve = (trade, premium, terms) => {
    const { deal, market } = ready(trade);
    return deal.impliedVol(market, premium, terms);
  };

  test('every vol returned reprices its premium', () => {
    const terms = fc.constantFrom({ model: 'normal' }, { model: 'black' }, { model: 'black', shift: 0.03 });
    fc.assert(
      fc.property(anyCap, fc.boolean(), terms, fc.constantFrom(0.05, 0.3, 1, 3), (cap, floor, pricing, size) => {
        const trade = floor ? asFloor(cap) : cap;
        const premium = pv({
          ...trade,
          pricing: { ...pricing, vol: size * (pricing.model === 'normal' ? 0.01 : 0.3) },
        });
        near(
          pv({ ...trade, pricing: { ...pricing, vol: solve(trade, premium, pricing) } }),
          premium,
          1e-9 * premium + 1e-9,
        );
      }),
    );
  });

  test('a day from expiry, and far from the money', () => {
    for (const capStrike of [0.02, 0.021, 0.024, 0.03]) {
      const trade = { ...CAP, start: '2026-03-20', end: '6M', capStrike };
      near(solve(trade, pv({ ...trade, pricing: { model: 'normal', vol: 0.009 } }), { model: 'normal' }), 0.009, 1e-7);
    }
  });

  test('a premium with no vol names the bound passed', () => {
    expect(() => solve({ ...CAP, capStrike: 0.01 }, 1000, { model: 'normal' })).toThrow('below the intrinsic value');
    expect(() => solve(CAP, 5e7, { model: 'black' })).toThrow('above the upper bound');
  });

  test('a collar’s vol reprices it', () => {
    const collar = { ...CAP, product: 'collar', capStrike: 0.025, floorStrike: 0.005 };
    near(solve(collar, pv({ ...collar, pricing: { model: 'normal', vol: 0.007 } }), { model: 'normal' }), 0.007, 1e-10);
  });

  test('a grid of premiums gives back the vols behind it', () => {
    const premiums = GRID.tenors.map((end, row) =>
      GRID.strikes.map((capStrike, n) =>
        pv({ ...CAP, notional: 1, end, capStrike, pricing: { model: 'normal', vol: GRID.vols[row][n] } }),
      ),
    );
    const { vols } = surfaceFromPremiums({ ...GRID, of: 'caps', values: premiums }, sample, 'normal', undefined, []);
    vols.flat().forEach((vol, n) => near(vol, GRID.vols.flat()[n], 1e-8));
  });
});

test('GARCH recovers the parameters of a simulated path', () => {
  const random = seeded(3);
  let variance = 1;
  const changes = Array.from({ length: 20_000 }, () => {
    const change = Math.sqrt(variance) * random.normal();
    variance = 0.05 + 0.1 * change ** 2 + 0.85 * variance;
    return change;
  });
  const { alpha, beta } = fitGarch(changes);
  near(alpha, 0.1, 0.015);
  near(beta, 0.85, 0.025);
});

test('changes of 5 bp a day are a vol of 5√252 bp, and a negative rate has no lognormal vol', () => {
  const series = (level) => ({
    dates: Array.from({ length: 1001 }, (_, n) => toIso(19_000 + n)),
    rates: Array.from({ length: 1001 }, (_, n) => level + (n % 2) * 5e-4),
  });
  const { whole, ewma } = estimateVols(series(0.03), 'normal', 1);
  for (const vol of [whole, ewma]) near(vol, 5e-4 * Math.sqrt(252), 5e-6);
  expect(() => estimateVols(series(-1e-4), 'black', 1)).toThrow('501 rates at or below zero');
});
