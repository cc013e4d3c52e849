// Each quick way to a figure, against the plain one.
import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { forwardOf } from '../../core/curves/forward';
import { deferredFormula } from '../../core/formulas/deferred';
import { exponentialFactor } from '../../core/formulas/gaussian-factor';
import { impliedNormalStdDev } from '../../core/formulas/implied-normal';
import { projectPeriods } from '../../core/instruments/strip/projection';
import { observedPeriods } from '../../core/instruments/book';
import { buildMarket } from '../../core/market/market';
import { range } from '../../core/math/arrays';
import { choleskySolver } from '../../core/math/cholesky';
import { millsRatio, normalPdf } from '../../core/math/gaussian';
import { rootOfNearlyLinear } from '../../core/math/nearest-root';
import { targetsOf, timeValueUnder } from '../../core/models/calibration-targets';
import { hjmModel } from '../../core/models/hjm';
import { volResidualsOf } from '../../core/models/vol-residuals';
import { LocalFlatVol } from '../../core/vols/local-flat-vol';
import { quotedCap } from '../../core/vols/quoted-cap';
import { portfolioOf } from '../bench/mixed-jobs';
import { mixedBook, mixedMarket } from '../support/mixed-book';
import { slopeOf } from '../support/numerics';
import { near } from '../support/pricing';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const market = buildMarket(mixedMarket());

test('the inverse of Bachelier’s formula gives back its standard deviation', () => {
  fc.assert(
    fc.property(between(0, 9.5), between(1e-5, 0.2), (x, stdDev) => {
      const timeValue = stdDev * normalPdf(x) * (1 - x * millsRatio(x));
      near(impliedNormalStdDev(x * stdDev, timeValue) / stdDev, 1, 1e-12);
    }),
  );
  expect(impliedNormalStdDev(1, 1e-40)).toBeNaN();
});

test.each([
  ['normal', 0.009],
  ['black', 0.25],
])('a %s flat vol by its series is the one that gave the time value, near its anchor and far from it', (model, vol) => {
  const cap = quotedCap('USD-SOFR', '5Y', market, 0.01);
  const { batch } = cap;
  fc.assert(
    fc.property(between(0.015, 0.07), fc.array(between(-0.5, 0.5), { minLength: 1, maxLength: 4 }), (strike, moves) => {
      const flat = new LocalFlatVol({ row: 0, column: 0, cap, strike, vol }, model, 0.002, vol);
      for (const trial of moves.flatMap((move) => [1, 1.0019].map((nudge) => nudge * vol * Math.exp(move)))) {
        batch.strike.fill(strike);
        batch.vol.fill(trial);
        deferredFormula(model)(batch);
        const vega = batch.total(batch.vega);
        expect(flat.solve(batch.total(batch.timeValue))).toBe(true);
        near(flat.vol / trial, 1, 1e-11);
        near(flat.vega / vega, 1, 1e-9);
      }
      expect([flat.solve(0), flat.solve(1e3)]).toEqual([false, false]);
    }),
  );
});

test.each(['USD-SOFR', 'EUR-EURIBOR-3M', 'USD-TERM-SOFR-1M'])(
  'a calibration’s residuals on %s are those of the model itself, and their slopes are finite differences',
  (index) => {
    const targets = targetsOf(market, index).slice(0, 4);
    const residualsOf = volResidualsOf(targetsOf(market, index), market.asOf);
    const plain = (vol, a, n) =>
      (timeValueUnder(hjmModel(exponentialFactor(vol, a), false), targets[n], market.asOf) - targets[n].timeValue) /
      targets[n].vega;
    fc.assert(
      fc.property(between(0.004, 0.02), between(-0.4, 2), (vol, a) => {
        const { residuals, dVol, dMeanReversion } = residualsOf(4, vol, a);
        dMeanReversion().forEach((slope, n) => {
          near(residuals[n], plain(vol, a, n), 1e-12);
          near(
            dVol[n],
            slopeOf((step) => plain(vol + step, a, n), 1e-6),
            1e-6,
          );
          near(
            slope,
            slopeOf((step) => plain(vol, a + step, n), 1e-4),
            1e-7,
          );
        });
      }),
      { numRuns: 15 },
    );
  },
);

test('a book’s forwards are those of each period by itself, and a missing fixing fails only the periods that need it', () => {
  const data = mixedMarket();
  delete data.fixings['USD-SOFR']['2026-03-10'];
  const { resolved, market: lacking } = portfolioOf(data, mixedBook(60));
  const periods = observedPeriods(resolved).filter(({ pay }) => pay > lacking.asOf);
  const { forward, errors } = projectPeriods(periods, lacking);
  expect(errors.size).toBeGreaterThan(0);
  periods.forEach(({ rate }, id) => {
    if (errors.has(id)) expect(() => forwardOf(rate, lacking)).toThrow(errors.get(id).message);
    else near(forward[id], forwardOf(rate, lacking), 1e-13);
  });
});

test('Cholesky’s solution is that of elimination, and a singular matrix has none', () => {
  const vector = fc.array(between(-1, 1), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(fc.array(vector, { minLength: 4, maxLength: 4 }), vector, (rows, b) => {
      const matrix = new Matrix(rows).mmul(new Matrix(rows).transpose()).add(Matrix.eye(4));
      const found = choleskySolver(matrix.to2DArray().map((row) => Float64Array.from(row)))(Float64Array.from(b));
      for (const n of range(4)) near(found[n], solve(matrix, Matrix.columnVector(b)).get(n, 0), 1e-13);
    }),
  );
  expect(choleskySolver([Float64Array.of(1), Float64Array.of(2, 4)])).toBeUndefined();
});

test('the secant method finds a near root in a few steps, and leaves a far one to the search', () => {
  let calls = 0;
  near(
    rootOfNearlyLinear((x) => (calls++, Math.expm1(0.031 - x)), 0.03, -0.9),
    0.031,
    1e-15,
  );
  expect(calls).toBeLessThan(6);
  near(
    rootOfNearlyLinear((x) => 0.5 - x, 0.03, -1),
    0.5,
    1e-15,
  );
});
