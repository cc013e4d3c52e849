/** Rates of running periods, interpolated rates, and gaps between nodes. */
import { describe, expect, test } from 'vitest';
import { accruedFixings, accruedRate } from '../../../core/curves/accrued-rate';
import { curveWarnings } from '../../../core/curves/curve-warnings';
import { forwardOf } from '../../../core/curves/forward';
import { formatGap, isInside, longGaps } from '../../../core/curves/gaps';
import { rateOf, unknownFixings } from '../../../core/curves/rates';
import { fromIso } from '../../../core/dates/day';
import { observe } from '../../../core/indices/observation';
import { periodOf } from '../../../core/indices/period';
import { expectRiskAsBumped } from '../../support/bumping';
import { AS_OF, CAP, marketOf, near } from '../../support/pricing';

const SOFR = 'USD-SOFR';
const THREE = 'EUR-EURIBOR-3M';
const SIX = 'EUR-EURIBOR-6M';

describe('the accrued rate', () => {
  const fixings = {
    [SOFR]: { '2026-03-12': 0.04, '2026-03-13': 0.05, '2026-03-16': 0.06, [AS_OF]: 0.07 },
    [SIX]: { '2026-03-12': 0.025 },
  };
  function running(work, index, start, end, terms = {}, asOf = AS_OF) {
    const market = marketOf({ asOf, curves: [], fixings });
    return work(periodOf(market.indices.get(index), fromIso(start), fromIso(end), terms), market);
  }
  const accrued = (...period) => running(accruedRate, ...period);
  const daysCounted = (...period) => running(accruedFixings, ...period).map(({ accrual }) => Math.round(360 * accrual));

  test('of an overnight period is that of its days before today', () => {
    const growth = (1 + 0.04 / 360) * (1 + 0.15 / 360) * (1 + 0.06 / 360);
    near(accrued(SOFR, '2026-03-12', '2026-04-13'), ((growth - 1) * 360) / 5, 1e-13);
    near(accrued(SOFR, '2026-03-12', '2026-04-13', { averaging: 'simple' }), 0.25 / 5, 1e-15);
    expect(accrued(SOFR, AS_OF, '2026-04-13')).toBeUndefined();
  });

  test('counts a weekend only as far as today, and the whole window of a period that has ended', () => {
    expect(daysCounted(SOFR, '2026-03-12', '2026-04-13', {}, '2026-03-15')).toEqual([1, 2]);
    expect(daysCounted(SOFR, '2026-03-16', AS_OF, { lookback: 1, observationShift: true })).toEqual([3]);
  });

  test('of a term rate is its fixing, once that is published', () => {
    expect(accrued(SIX, '2026-03-16', '2026-09-16')).toBe(0.025);
    expect(accrued(SIX, '2026-03-19', '2026-09-21')).toBeUndefined();
  });
});

describe('an interpolated rate', () => {
  const deposit = (index, rate) => ({ index, quotes: [{ type: 'deposit', rate }] });
  const twoTenors = () => marketOf({ asOf: AS_OF, curves: [deposit(THREE, 0.02), deposit(SIX, 0.03)] });

  test('is the weighted mean of its tenors’ fixings', () => {
    const market = twoTenors();
    const [short, long] = [THREE, SIX].map((name) => observe(market.indices.get(name), fromIso('2026-03-19'), 0));
    const tenors = [
      { rate: short, weight: 0.25 },
      { rate: long, weight: 0.75 },
    ];
    near(forwardOf({ ...long, tenors }, market), 0.0275, 1e-13);
    expect(unknownFixings({ ...long, tenors }, market)).toEqual([
      { index: THREE, date: market.asOf, share: 0.25 },
      { index: SIX, date: market.asOf, share: 0.75 },
    ]);
    const { curve } = market.projection(SIX);
    const whole = new Float64Array(2);
    const parts = new Float64Array(2);
    const mean = tenors.reduce((total, { rate, weight }) => total + weight * rateOf(rate, market, curve), 0);
    near(rateOf({ ...long, tenors }, market, curve, { weight: 2, into: whole }), mean, 1e-16);
    for (const { rate, weight } of tenors) rateOf(rate, market, curve, { weight: 2 * weight, into: parts });
    expect(whole).toEqual(parts);
  });

  test('has delta to both of their curves', () => {
    const stub = { start: '2026-04-15', end: '10M', stubRate: 'interpolated', pricing: { model: 'normal', vol: 0.01 } };
    expectRiskAsBumped({ ...CAP, ...stub }, twoTenors());
  });
});

describe('a gap between nodes', () => {
  const gapsIn = (...days) => longGaps(Int32Array.from([0, ...days], (day) => 1000 + day));

  test('is long a month beyond both nine months and the term at which it starts', () => {
    expect(gapsIn(305, 641)).toEqual([]);
    expect(gapsIn(306, 643, 1318)).toEqual([
      { from: 1000, to: 1306 },
      { from: 1643, to: 2318 },
    ]);
  });

  test('leaves out the ten days beside each node', () =>
    expect([110, 111, 489, 490].map((day) => isInside({ from: 100, to: 500 }, day))).toEqual([
      false,
      true,
      true,
      false,
    ]));

  test('is named by its ends', () => {
    const curves = [{ index: SIX, discountFactors: { '2027-03-17': 0.97, '2031-03-17': 0.86 } }];
    const { gaps } = curveWarnings(marketOf({ asOf: AS_OF, curves }).projection(SIX));
    expect(gaps.map((gap) => formatGap(gap, fromIso(AS_OF)))).toEqual([
      'before 2027-03-17',
      'between 2027-03-17 and 2031-03-17',
    ]);
  });
});
