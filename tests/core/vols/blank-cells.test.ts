import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { residualOf } from '../../../core/vols/residuals';
import { straddleResidual } from '../../../core/vols/straddles';
import { expectRiskAsBumped } from '../../support/bumping';
import { marketOf, near, pv } from '../../support/pricing';
import { skewedData, SOFR_CAP } from '../../support/skewed-market';
import { atFlatVol, BLACK, capAt, marketWith, NORMAL, surfaceOf, withVol } from '../../support/small-surface';

const SHORT = 'EUR-EURIBOR-3M';
const BOTH = [NORMAL.index, SHORT];
const ATM = [0.0069, 0.0079, 0.0085];
const KINDS = {
  normal: NORMAL,
  black: BLACK,
  linear: { ...NORMAL, stripping: 'linear' },
  'caplet vols': { ...NORMAL, kind: 'caplet' },
  relative: { ...NORMAL, relative: true, strikes: [-0.01, 0.005, 0.02], atm: ATM },
  'short end': { ...NORMAL, shortEnd: { index: SHORT, upTo: '1Y' } },
};
const blanked = (surface, ...cells) => cells.reduce((grid, [row, column]) => withVol(grid, row, column, null), surface);

function expectFlatVol(surface, row, column, vol) {
  const cap = capAt(surface.tenors[row], surface.strikes[column]);
  const market = marketWith(surface);
  near(pv(cap, market), pv(atFlatVol(cap, surface, vol), market), 1e-4);
}

describe('a blank vol', () => {
  // Vol = level(T) + slope(T) × K + smile(K) / √T, whose cells follow exactly from their row and a neighbour's skew.
  const years = [1, 2, 4];
  const levels = [0.006, 0.008, 0.0087];
  const smile = [0.002, 0.0003, 0.003];
  const separable = (slopes) => ({
    ...NORMAL,
    vols: years.map((T, row) => NORMAL.strikes.map((K, n) => levels[row] + slopes[row] * K + smile[n] / Math.sqrt(T))),
  });

  test.each([0, 1, 2])('inside row %i takes that row’s level and slope, and its neighbours’ curvature', (row) => {
    const full = separable([0.03, 0.01, -0.005]);
    expectFlatVol(blanked(full, [row, 1]), row, 1, full.vols[row][1]);
  });

  test.each([0, 2])('at edge %i takes the row’s level and its neighbours’ skew', (column) => {
    const full = separable([0, 0, 0]);
    for (const row of [0, 1, 2]) expectFlatVol(blanked(full, [row, column]), row, column, full.vols[row][column]);
  });

  test('is the same written as a zero', () => {
    const cap = capAt('1Y', 0.035);
    expect(pv(cap, marketWith(withVol(NORMAL, 0, 1, 0)))).toBe(pv(cap, marketWith(blanked(NORMAL, [0, 1]))));
  });

  test('keeps half of its row’s vol under a neighbour’s far deeper smile', () => {
    const vols = [[0.002, null, 0.002], ...[1, 2].map(() => [0.012, 0.008, 0.012])];
    expectFlatVol({ ...NORMAL, vols }, 0, 1, 0.001);
  });

  test('in a whole row or column is as if that were not listed', () => {
    const cap = capAt('30M', 0.033);
    const noRow = { ...NORMAL, tenors: ['1Y', '4Y'], vols: NORMAL.vols.toSpliced(1, 1) };
    near(pv(cap, marketWith(blanked(NORMAL, [1, 0], [1, 1], [1, 2]))), pv(cap, marketWith(noRow)), 1e-6);
    const noColumn = { ...NORMAL, strikes: [0.02, 0.05], vols: NORMAL.vols.map((row) => row.toSpliced(1, 1)) };
    near(pv(cap, marketWith(blanked(NORMAL, [0, 1], [1, 1], [2, 1]))), pv(cap, marketWith(noColumn)), 1e-6);
  });

  test('takes its level from an at-the-money quote that is alone in its row', () => {
    const vols = [[null, null, null], ...[1, 2].map(() => [0.009, 0.009, 0.009])];
    expectFlatVol({ ...NORMAL, vols, atm: [0.006, null, null] }, 0, 2, 0.006);
  });

  test('gives way to an at-the-money quote beside it', () => {
    const money = surfaceOf(NORMAL).caps[0].atmStrike;
    const grid = { ...NORMAL, strikes: [0.02, money + 0.0005, 0.05], atm: [0.0062, null, null] };
    const surface = surfaceOf(blanked(grid, [0, 1]));
    for (const quote of surface.quotes) near(residualOf(surface, quote), 0, 1e-7);
  });

  test('is not filled from a quote that cannot be stripped', () => {
    const cap = capAt('1Y', 0.035);
    const [mistyped, cleared] = [0.00084, null].map((vol) => marketWith(withVol(blanked(NORMAL, [1, 1]), 2, 1, vol)));
    expect(mistyped.surfaceFor(NORMAL.index).surface.failures).toMatchObject([{ row: 2, column: 1 }]);
    for (const end of ['1Y', '2Y']) near(pv({ ...cap, end }, mistyped), pv({ ...cap, end }, cleared), 1e-6);
  });

  test.each([{}, { relative: true, strikes: [-0.005, 0.0001, 0.005] }])(
    'is left unfilled where its fill would make a quote impossible: %o',
    (layout) => {
      const vols = [
        [0.03, null, 0.03],
        [0.03, 0.003, null],
        [0.03, 0.03, 0.03],
      ];
      const grid = { ...NORMAL, ...layout, vols: layout.relative ? vols.with(0, [0.003, null, null]) : vols };
      const surface = surfaceOf(layout.relative ? withVol(grid, 2, 0, 0.02) : grid);
      expect(surface.failures).toEqual([]);
      for (const quote of surface.quotes) near(residualOf(surface, quote), 0, 1e-10);
    },
  );

  test('leaves every straddle met', () => {
    const straddles = [{ start: '0M', end: '2Y', premiumBp: 110 }];
    const surface = surfaceOf({ ...blanked(NORMAL, [0, 1], [1, 0]), straddles });
    near(straddleResidual(surface, surface.level.met[0]), 0, 1e-8);
  });

  test.each(['step', 'linear'])('never stops a quote from repricing under %s stripping [slow]', (stripping) => {
    const data = skewedData({ stripping });
    const [full] = data.surfaces;
    const cell = fc.tuple(fc.nat(full.tenors.length - 1), fc.nat(full.strikes.length - 1));
    fc.assert(
      fc.property(fc.array(cell, { minLength: 1, maxLength: 60, size: 'max' }), (cells) => {
        const { surface } = marketOf({ ...data, surfaces: [blanked(full, ...cells)] }).surfaceFor(full.index);
        expect(surface.failures).toEqual([]);
        for (const quote of surface.quotes) near(residualOf(surface, quote), 0, 1e-9);
      }),
      { numRuns: 25 },
    );
  });

  test('prices a cap near the quote that was removed, at the foot of a sharp smile', () => {
    const data = skewedData();
    const cap = { ...SOFR_CAP, end: '1Y', capStrike: 0.04 };
    const filled = pv(cap, marketOf({ ...data, surfaces: [blanked(data.surfaces[0], [0, 5])] }));
    near(filled / pv(cap, marketOf(data)), 1, 0.1);
  });

  describe.each(Object.entries(KINDS))('on a %s surface', (_, full) => {
    const grid = blanked(full, [0, 1], [1, 2], [2, 0]);

    test('leaves every quote met', () => {
      const surface = surfaceOf(grid, BOTH);
      expect(surface.quotes).toHaveLength(full.atm ? 9 : 6);
      for (const quote of surface.quotes) near(residualOf(surface, quote), 0, 1e-10);
    });

    test('passes its vega to the quotes that fill it', () => {
      const trade = capAt('3Y', 0.041, { product: 'collar', floorStrike: 0.024, start: '2026-07-20' });
      expectRiskAsBumped(trade, marketWith(blanked(full, [0, 1], [1, 2], [1, 0]), BOTH), 5e-3);
    });
  });

  test.each([
    ['at-the-money quotes', { atm: ATM }],
    ['an at-the-money quote alone in its row', { atm: ATM, vols: NORMAL.vols.with(1, [null, null, null]) }],
    ['straddles', { straddles: [{ start: '0M', end: '2Y', premiumBp: 110 }] }],
  ])('has the delta and vega of a rebuilt market beside %s', (_, more) => {
    expectRiskAsBumped(capAt('18M', 0.032), marketWith(blanked({ ...NORMAL, ...more }, [0, 1], [1, 0])), 5e-3);
  });
});
