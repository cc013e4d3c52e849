/** Simple averages of an overnight rate, and options on each of its days. */
import { describe, expect, test } from 'vitest';
import { fromIso } from '../../../core/dates/day';
import { averageVolScale, compoundingStep } from '../../../core/formulas/compounding';
import { aggregateGreeks, aggregateValue, dailyPayoff } from '../../../core/formulas/daily-options';
import {
  curveFactor,
  exponentialFactor,
  rateVariance,
  spanWeight,
  unitCovariance,
} from '../../../core/formulas/gaussian-factor';
import { normalFormula } from '../../../core/formulas/normal';
import { exposureTime } from '../../../core/formulas/overlap';
import { BUILT_IN_INDICES } from '../../../core/indices/built-in';
import { observe } from '../../../core/indices/observation';
import { sum } from '../../../core/math/arrays';
import { batchOf, integral, slopeOf } from '../../support/numerics';
import { near } from '../../support/pricing';

const SIMPLE = { averaging: 'simple' };
const sofr = (start, end, terms = {}) => observe(BUILT_IN_INDICES.get('USD-SOFR'), fromIso(start), fromIso(end), terms);

test('a simple average compounds over its fixings’ mean length, and any other rate over its period', () => {
  // From a Thursday, the fixings last 1, 3, 1, 1 and 1 days.
  near(compoundingStep(sofr('2026-03-12', '2026-03-19', SIMPLE)), 13 / 7 / 360, 1e-16);
  for (const terms of [{}, { lookback: 2 }])
    expect(compoundingStep(sofr('2026-03-12', '2026-03-19', terms))).toBe(7 / 360);
});

describe('the vol of a simple average, as a share of the compounded rate’s', () => {
  function scaleAt(model, forward, shift = 0.01) {
    const periods = [{ rate: sofr('2026-03-12', '2026-09-14', SIMPLE) }];
    return averageVolScale(batchOf([{ forward, strike: 0.05, shift }], { periods }), 0, model);
  }
  function compounded(average) {
    const { daily, tau } = sofr('2026-03-12', '2026-09-14', SIMPLE);
    return (daily.reduce((growth, { days }) => growth * (1 + (average * days) / 360), 1) - 1) / tau;
  }

  test('is the slope of one rate in the other between forward and strike', () => {
    const slope = (0.05 - 0.03) / (compounded(0.05) - compounded(0.03));
    near(scaleAt('normal', 0.03).volScale, slope, 1e-5);
    near(scaleAt('black', 0.03).volScale, slope * Math.sqrt((compounded(0.03) + 0.01) / 0.04), 3e-5);
    expect(scaleAt('black', -0.01)).toEqual(scaleAt('normal', -0.01));
  });

  test.each(['normal', 'black'])('has the %s slope in the forward that a difference gives', (model) => {
    const slope = slopeOf((move) => Math.log(scaleAt(model, 0.03 + move).volScale), 1e-6);
    near(scaleAt(model, 0.03).dLogScaleDForward, slope, 1e-8);
  });
});

describe.each([
  [1, true],
  [-1, true],
  [1, false],
  [-1, false],
])('options on each day, with ω = %i and compounding %s', (omega, compounded) => {
  const DAYS = [0.02, 0.05, 0.035].map((forward, n) => ({
    forward,
    amount: 0.2 + n / 10,
    strike: 0.03,
    rootTime: 1 + n,
  }));
  const interest = (rates) =>
    rates.reduce((total, rate, n) => total + DAYS[n].amount * rate * (compounded ? 1 + total : 1), 0) / 0.9;
  /** The change in the period's rate when each day's is moved by its option. */
  const saving = (options) =>
    omega *
    (interest(DAYS.map(({ forward }) => forward)) -
      interest(DAYS.map(({ forward }, n) => forward - omega * options[n])));
  const payoffs = DAYS.map(({ forward }) => Math.max(omega * (forward - 0.03), 0));

  function valued(vol = 0.01, day = 0, move = 0) {
    const rows = DAYS.map((row, n) => ({ ...row, vol, forward: row.forward + (n === day ? move : 0) }));
    const batch = batchOf([rows[0], ...rows], { omega, from: 1 });
    normalFormula(batch);
    return { value: aggregateValue(batch, compounded), ...aggregateGreeks(batch, compounded), batch };
  }

  test('are worth the interest that they save, with the slopes that differences give', () => {
    const { value, timeValue, vega, batch } = valued();
    near(value, saving([...batch.value.subarray(1)]), 1e-15);
    near(timeValue, value - saving(payoffs), 1e-15);
    near(
      vega,
      slopeOf((move) => valued(0.01 + move).value, 1e-6),
      1e-8,
    );
    DAYS.forEach((_, n) =>
      near(
        batch.delta[n + 1],
        slopeOf((move) => valued(0.01, n, move).value, 1e-6),
        1e-8,
      ),
    );
  });

  test('pay the interest that they save', () => {
    const days = DAYS.map(({ amount, forward }) => ({ accrual: amount, rate: forward }));
    near(dailyPayoff(days, 0.03, omega, compounded), saving(payoffs), 1e-15);
  });
});

describe('under one Gaussian factor', () => {
  test.each([
    ['2026-01-05', {}],
    ['2026-01-05', { lookback: 2 }],
    ['2026-03-17', { lockout: 3 }],
  ])('seen from %s, a simple average under %j has Ho-Lee’s variance, ΣΣ δᵢ δⱼ min(tᵢ, tⱼ)', (asOf, terms) => {
    const rate = sofr('2026-03-12', '2026-03-31', { ...SIMPLE, ...terms });
    const days = rate.daily.map(({ date, days }) => [days / 365, Math.max(date - fromIso(asOf), 0) / 365]);
    const variance = sum(days.flatMap(([a, s]) => days.map(([b, t]) => a * b * Math.min(s, t))));
    near(rateVariance(exponentialFactor(0.01, 0), rate, fromIso(asOf)) / variance, 1, 1e-12);
  });

  test('each day of a simple average decays from its own fixing', () => {
    const rate = sofr('2026-03-12', '2026-03-19', SIMPLE);
    const years = (day) => (day - fromIso('2026-03-11')) / 365;
    const loading = ({ date, next }) => (Math.exp(-3 * years(date)) - Math.exp(-3 * years(next))) / 3;
    const covariance = (a, b) => (loading(a) * loading(b) * Math.expm1(6 * years(Math.min(a.date, b.date)))) / 6;
    const variance = sum(rate.daily.flatMap((a) => rate.daily.map((b) => covariance(a, b))));
    near(rateVariance(exponentialFactor(0.01, 3), rate, fromIso('2026-03-11')) / variance, 1, 1e-4);
  });

  test('a compounded rate counts for its span of curve, whatever its lookback', () => {
    const rate = sofr('2026-03-12', '2026-03-31', { lookback: 2 });
    const [from, to, fixed] = [rate.from, rate.to, rate.lastFixing].map((day) => (day - rate.from + 365) / 365);
    const variance = from * (to - from) ** 2 + ((to - from) ** 3 - (to - fixed) ** 3) / 3;
    near(rateVariance(exponentialFactor(0.01, 0), rate, rate.from - 365) / variance, 1, 1e-12);
    expect(spanWeight(rate)).toBe(1);
  });

  test.each([
    [() => exponentialFactor(1, 0.3), (x) => (1 - Math.exp(-0.3 * x)) / 0.3],
    [() => curveFactor({ '1Y': 1.5, '2Y': 0.5 }), (x) => x * Math.min(1.5, Math.max(0.5, 2.5 - x))],
  ])('two rates’ covariance is the integral of the product of their bond vols', (factor, bondVol) => {
    const loading = ({ from, to }, t) => bondVol(Math.max(to - t, 0)) - bondVol(Math.max(from - t, 0));
    const span = { from: 1, to: 1.5, fixed: 1.4 };
    const later = { from: 2.2, to: 2.7, fixed: 2.2 };
    const covariance = integral((t) => loading(span, t) * loading(later, t), 0, 1.4, 280);
    near(unitCovariance(factor(), span, later), covariance, 1e-9);
  });

  test('a rate is exposed until the middle of its fixings', () => {
    near(exposureTime({ firstFixing: 465, lastFixing: 830 }, 100), 1.5, 1e-15);
    near(exposureTime({ firstFixing: -265, lastFixing: 465 }, 100), 0.25, 1e-15);
    expect(exposureTime({ firstFixing: 0, lastFixing: 90 }, 100)).toBe(0);
  });
});
