import { describe, expect, test } from 'vitest';
import { curveFactor, exponentialFactor, exposure, spanOf, unitVariance } from '../../../core/formulas/gaussian-factor';
import { overlapOf } from '../../../core/formulas/overlap';
import {
  QUANTILES,
  quantileSmile,
  SlopeSensitivities,
  smileOption,
  valueOnSmile,
} from '../../../core/formulas/quantile-smile';
import { interpolate, sum } from '../../../core/math/arrays';
import { batchOf, bell, integral, slopeOf } from '../../support/numerics';
import { near } from '../../support/pricing';

/** Piece by piece between the points where the integrand bends. */
function piecewise(f, bends, from, to, pieces = 20) {
  const edges = [...new Set([from, ...bends.filter((x) => x > from && x < to), to])].sort((a, b) => a - b);
  return to > from ? sum(edges.slice(1).map((edge, n) => integral(f, edges[n], edge, pieces))) : 0;
}

describe('one Gaussian factor', () => {
  const SPANS = [
    { from: 3, to: 3.5, fixed: 2.9 },
    { from: 2, to: 3, fixed: 2.99 },
    { from: -0.2, to: 0.8, fixed: 0.79 },
    { from: -0.1, to: 0.4, fixed: -0.11 },
  ];
  function expectVariances(factor, bondVol, maturities) {
    for (const span of SPANS) {
      const squared = (t) => (bondVol(Math.max(span.to - t, 0)) - bondVol(Math.max(span.from - t, 0))) ** 2;
      const bends = maturities.flatMap((years) => [span.from - years, span.to - years]);
      const variance = piecewise(squared, bends, 0, span.fixed, 600);
      near(factor.vol ** 2 * unitVariance(factor, span), variance, 3e-6 * variance);
    }
  }

  test.each([0, 0.3, -0.1, 12])('with mean reversion %f has the integral of its squared bond vols', (a) =>
    expectVariances(exponentialFactor(0.01, a), (x) => 0.01 * (a === 0 ? x : (1 - Math.exp(-a * x)) / a), [0]),
  );

  test('on a vol curve has that integral too, whatever the order of the tenors', () => {
    const factor = curveFactor({ '2Y': 0.006, '6M': 0.012, '1Y': 0.015 });
    expectVariances(factor, (x) => x * interpolate([0.5, 1, 2], [0.012, 0.015, 0.006], x), [0, 0.5, 1, 2]);
    near(factor.vol, 0.011, 1e-15);
    expect(curveFactor({ '1Y': 0.01 }, 0.02).vol).toBe(0.02);
    expect(curveFactor({ '1Y': 0 }).bondVol(1)).toBe(0);
  });

  test('moves a rate until it fixes', () => {
    const span = spanOf({ from: 830, to: 1195, lastFixing: 465 }, 100);
    expect(span).toEqual({ from: 2, to: 3, fixed: 1 });
    expect([0.5, 1, 1.5].map((t) => exposure(exponentialFactor(0.01, 0), span, t))).toEqual([1, 0, 0]);
  });
});

test.each([
  { name: 'term rates', days: [-9, 80, 170, 260].map((day) => [day, day]) },
  { name: 'overnight rates', days: [-130, -40, 50, 140].map((day) => [day, day + 89]) },
  { name: 'overlapping windows', days: [-150, -60, -20, 30, 70, 300].map((day) => [day, day + 120]) },
])('the covariance of $name is the integral of the product of their open shares', ({ days }) => {
  const periods = days.map(([firstFixing, lastFixing]) => ({ rate: { firstFixing, lastFixing } }));
  const rows = days.map(() => ({}));
  const overlap = overlapOf(batchOf(rows, { periods }), 0);
  const share = ([first, last], day) => (day <= first + 1e-9 ? 1 : (last - day) / (last - first));
  const covariance = (a, b) => piecewise((day) => share(a, day) * share(b, day), days.flat(), 0, a[1], 2) / 365;
  const x = days.map((_, n) => n + 2);
  days.forEach((own, i) => {
    near(overlap.earlier(x)[i], sum(days.map((other, j) => (j < i ? covariance(other, own) * x[j] : 0))), 1e-12);
    near(overlap.later(x)[i], sum(days.map((other, j) => (j > i ? covariance(own, other) * x[j] : 0))), 1e-12);
  });
  expect([overlap.earlier(x).length, overlap.later(x).length]).toEqual([x.length, x.length]);
});

describe('a quantile smile', () => {
  const SLOPES = QUANTILES.map((z, n) => 1 + 0.08 * z + 0.03 * z * z + 0.1 * (n % 2));
  const POINTS = [-5.5, -4, -2, -0.7, 0.3, 0.8, 1.4, 3, 4.2, 5.5];
  const rise = (z) => piecewise((y) => interpolate(QUANTILES, SLOPES, y), QUANTILES, -12, z, 2);
  const expectation = (f, from, to) => piecewise((z) => f(z) * bell(z), [-7, 7, ...QUANTILES], from, to, 30);
  function optionAt(moneyness, slopes = SLOPES) {
    const option = smileOption();
    const smile = quantileSmile(Float64Array.from(slopes));
    valueOnSmile(smile, moneyness, option);
    const sensitivities = new SlopeSensitivities();
    sensitivities.add(option, 1);
    return { ...option, sensitivities: sensitivities.take(smile) };
  }

  test('values the option out of the money as its expected payoff', () => {
    const mean = expectation(rise, -12, 12);
    for (const z of POINTS) {
      const payoff = (y) => Math.abs(rise(y) - rise(z));
      const { value, roughVol } = optionAt(rise(z) - mean);
      near(value / (z > 0 ? expectation(payoff, z, 12) : expectation(payoff, -12, z)), 1, 2e-4);
      near(roughVol, Math.abs(z) > 1 ? (rise(z) - mean) / z : interpolate(QUANTILES, SLOPES, z), 1e-5);
    }
  });

  test('has the slopes that differences give', () => {
    for (const moneyness of [-9, -5, -2, -0.7, -0.01, 0.01, 0.8, 3, 7, 10]) {
      const { value, delta, sensitivities } = optionAt(moneyness);
      near(delta / slopeOf((move) => optionAt(moneyness - move).value, 1e-5), 1, 1e-6);
      SLOPES.forEach((slope, n) => {
        const moved = (move) => optionAt(moneyness, SLOPES.with(n, slope * Math.exp(move))).value;
        near(sensitivities[n], slopeOf(moved, 1e-5), 1e-6 * value);
      });
    }
  });
});
