import { describe, expect, test } from 'vitest';
import { fromIso } from '../../../core/dates/day';
import { slopeOf as localSlope } from '../../../core/formulas/quantile-smile';
import { sabrVol } from '../../../core/formulas/sabr';
import { range, linspace } from '../../../core/math/arrays';
import { residualOf } from '../../../core/vols/residuals';
import { lossOf, residualWeight } from '../../../core/vols/smooth-objective';
import { SMILE_SIZE, smilesOf, splineCount, splineYears } from '../../../core/vols/smooth-smiles';
import { volAt } from '../../../core/vols/surface';
import { expectRiskAsBumped } from '../../support/bumping';
import { slopeOf } from '../../support/numerics';
import { AS_OF, detail, marketOf, near, pv } from '../../support/pricing';
import { BLACK, capAt, INDEX, marketWith, NORMAL, surfaceOf, withVol } from '../../support/small-surface';

const volsOf = (trade, market) => detail(trade, market).caplets.map(({ vols }) => vols[0]);

describe('a SABR smile', () => {
  const STRIKES = [0.01, 0.02, 0.035, 0.05];

  test.each([
    ['normal', undefined, 0.03],
    ['black', 0.01, 0.01],
  ])('finds the %s smile that made its quotes, and extends it', (model, shift, under) => {
    const { forward, fixingDate } = detail(capAt('6M', 0, { start: '2028-03-21' }), marketWith(NORMAL)).caplets[0];
    const years = (fromIso(fixingDate) - fromIso(AS_OF)) / 365;
    const smile = (strike) =>
      sabrVol(model, { alpha: 0.04, rho: -0.3, nu: 0.5 }, forward + under, strike + under, years);
    const quotes = {
      index: INDEX,
      kind: 'caplet',
      model,
      shift,
      tenors: ['2Y'],
      strikes: STRIKES,
      vols: [STRIKES.map(smile)],
    };
    const surface = surfaceOf({ ...quotes, smile: 'sabr' });
    for (const strike of [0.002, 0.015, 0.03, 0.069])
      near(volAt(surface, fromIso(fixingDate), strike) / smile(strike), 1, 1e-4);
    near(surface.sabr[0].fit.parameters[1], -0.3, 1e-4);
    near(surface.sabr[0].fit.parameters[2], 0.5, 1e-4);
  });

  test('serves the caplets that its cap adds, is centred on them, and reports its miss', () => {
    const quotes = {
      ...NORMAL,
      tenors: ['4Y', '2Y', '1Y'],
      vols: NORMAL.vols.toReversed(),
      atm: [0.0086, 0.0081, 0.0072],
    };
    const market = marketWith({ ...quotes, smile: 'sabr' });
    const surface = market.surfaceFor(INDEX).surface;
    const vols = volsOf(capAt('4Y', 0.03), market);
    expect(vols.map((vol) => vols.indexOf(vol))).toEqual([0, 1, 1, 3, 3, 3, 3]);
    expect(new Set(volsOf(capAt('4Y', 0.03), marketWith({ ...quotes, smile: 'sabr', stripping: 'linear' }))).size).toBe(
      7,
    );
    const { fit, error, lastDay } = surface.sabr[1];
    const added = detail(capAt('2Y', 0.03), market).caplets.slice(1);
    near(fit.forward, (added[0].forward + added[1].forward) / 2, 1e-15);
    const misses = [...NORMAL.strikes, fit.cap.atmStrike].map(
      (k) => volAt(surface, lastDay, k) - volAt(surface.stripped, lastDay, k),
    );
    near(error, Math.hypot(...misses) / 2, 1e-6);
  });

  test('leaves the stripped vols where it has fewer than three', () => {
    expect(
      surfaceOf({ ...NORMAL, strikes: [0.02, 0.03], vols: NORMAL.vols.map((row) => row.slice(1)), smile: 'sabr' }).sabr,
    ).toBeUndefined();
    const surface = surfaceOf({ ...withVol(NORMAL, 1, 2, 0.002), smile: 'sabr' });
    expect(surface.sabr.map(({ fit }) => fit !== null)).toEqual([true, false, true]);
    const { lastDay } = surface.sabr[1];
    near(volAt(surface, lastDay, 0.025), volAt(surface.stripped, lastDay, 0.025), 1e-15);
    expect(surfaceOf({ ...NORMAL, tenors: ['6M', '2Y', '4Y'], smile: 'sabr' }).sabr).toHaveLength(2);
  });

  test.each([
    { ...NORMAL, tenors: ['1Y', '3Y'], vols: NORMAL.vols.slice(1), atm: [0.0078, 0.0088] },
    { ...BLACK, kind: 'caplet', tenors: ['2Y'], vols: [[0.2, 0.24, 0.2]] },
    withVol(NORMAL, 1, 2, 0.002),
  ])('has the risk that moving each quote gives', (surface) =>
    expectRiskAsBumped(capAt('3Y', 0.027), marketWith({ ...surface, smile: 'sabr' }), 1),
  );
});

describe('the smooth surface', () => {
  const small = (surface, rest = {}) => ({
    ...surface,
    tenors: ['1Y', '2Y'],
    vols: surface.vols.slice(0, 2),
    stripping: 'smooth',
    ...rest,
  });

  test('halves the weight 150 bp from the money, and counts a miss beyond 3 bp by its size', () => {
    near(residualWeight(NORMAL, 0.045, 0.03), 5e3, 1e-9);
    near(residualWeight(NORMAL, 0, 0.03), 2e3, 1e-9);
    near(residualWeight(BLACK, 0.015, 0.03), 5e3 * Math.sqrt(0.025 * 0.04), 1e-9);
    near(lossOf(0.01).loss, 0.01 ** 2 / 2, 1e-9);
    near(lossOf(3000).loss - lossOf(2000).loss, 3000, 0.01);
    near(
      lossOf(4).stiffness * 4,
      slopeOf((move) => lossOf(4 + move).loss, 1e-5),
      1e-8,
    );
  });

  test('is a spline that keeps a straight line in ln(1 + years), and is level outside its span', () => {
    const span = { asOf: 0, lastYears: 5 };
    const rows = range(splineCount(span));
    const smileOn = smilesOf(
      span,
      Float64Array.from(rows.flatMap((row) => new Array(SMILE_SIZE).fill(0.3 * (row - 0.5)))),
    );
    for (const [day, years] of [
      [-9, 0],
      [73, 0.2],
      [730, 2],
      [1825, 5],
      [4000, 5],
    ])
      near(localSlope(smileOn(day).shape, 3), 1 + years, 1e-12);
    for (const row of rows.slice(1, -2)) near(Math.max(...smileOn(365 * splineYears(row)).weights), 0.75, 1e-12);
  });

  test('meets a flat grid of normal vols exactly, with any basis on top', () => {
    const { data } = marketWith(small(NORMAL, { vols: range(2).map(() => [0.008, 0.008, 0.008]) }), [
      INDEX,
      'EUR-EURIBOR-3M',
    ]);
    const market = marketOf({ ...data, volBasis: { 'EUR-EURIBOR-3M': 0.001 } });
    for (const strike of [-0.01, 0.03, 0.08, 0.9]) {
      for (const vol of volsOf(capAt('3Y', strike), market)) near(vol, 0.008, 1e-7);
      near(volsOf(capAt('1Y', strike, { index: 'EUR-EURIBOR-3M' }), market)[1], 0.009, 1e-7);
    }
  });

  test.each([
    [NORMAL, {}, 1.5e-4],
    [BLACK, {}, 0.004],
    [NORMAL, { kind: 'caplet' }, 1.5e-4],
    [NORMAL, { index: 'EUR-ESTR' }, 1.5e-4],
  ])('misses its quotes a little, and has no negative density', (quotes, rest, within) => {
    const market = marketWith(small(quotes, rest));
    const { index } = market.data.surfaces[0];
    const { surface } = market.surfaceFor(index);
    for (const quote of surface.quotes) near(residualOf(surface, quote) ?? NaN, 0, within);
    const prices = linspace(0, 0.07, 15).map((strike) =>
      pv(capAt('6M', strike, { index, start: '2027-06-15' }), market),
    );
    prices.slice(2).forEach((price, n) => expect(price + prices[n]).toBeGreaterThan(2 * prices[n + 1]));
  });

  test('passes over a quote that it cannot use, and is refused if that leaves none', () => {
    const priceOn = (surface) => pv(capAt('2Y', 0.03), marketWith(surface));
    for (const [quotes, strike] of [
      [BLACK, -0.02],
      [NORMAL, 0.9],
    ]) {
      const without = small(quotes, {
        strikes: [0.035, 0.05],
        vols: quotes.vols.slice(0, 2).map((row) => row.slice(1)),
      });
      near(priceOn(small(quotes, { strikes: [strike, 0.035, 0.05] })), priceOn(without), 1e-3);
    }
    expect(() => priceOn(small(NORMAL, { vols: range(2).map(() => [0, 0, 0]) }))).toThrow(
      /none of the quoted caps has time value/,
    );
    expect(surfaceOf(small(withVol(NORMAL, 1, 1, 0.001), { smile: 'sabr' }))).toMatchObject({
      failures: [],
      stripped: { failures: [{ row: 1 }] },
    });
  });

  test.each([
    small(NORMAL, { index: 'EUR-ESTR', tenors: ['9M'], strikes: [0.02, 0.035], vols: [[0.007, 0.009]], atm: [0.0085] }),
    small(BLACK, { tenors: ['18M'], strikes: [0.02], vols: [[0.25]], atm: [0.2] }),
  ])('has the risk that moving each quote gives', (surface) =>
    expectRiskAsBumped(capAt('18M', 0.031, { index: surface.index }), marketWith(surface), 0.05),
  );
});
