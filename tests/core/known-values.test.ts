/** Constants and conventions that an identity cannot check, since both of its sides would share the mistake. */
import { expect, test } from 'vitest';
import { fromIso, toIso } from '../../core/dates/day';
import { zeroCurves } from '../../core/history/history';
import { estimateVols } from '../../core/history/realised-vol';
import { withSurface } from '../../core/market/merge';
import { mergeReading } from '../../core/market-edits/merge-import';
import { fullRisk, totalsOf } from '../../core/risk/summary';
import { bell, slopeOf } from '../support/numerics';
import { AS_OF, atm, CAP, detail, flatData, marketOf, near, pv, ready, sampleData } from '../support/pricing';
import reference from '../reference/quantlib.json';

const vegasOf = (trade, market) => totalsOf(fullRisk(ready(trade, market).resolved, market), market).vega;

test.each(reference.options)('vega is per point of a Black vol, per basis point of a normal one', ({ trade, vega }) => {
  const want = trade.pricing.model === 'black' ? { black: vega / 100, normal: 0 } : { black: 0, normal: vega / 1e4 };
  const got = vegasOf(trade, marketOf(reference.market));
  near(got.black, want.black, 0.01);
  near(got.normal, want.normal, 0.01);
});

test('so is the vega to a Black surface', () => {
  const surface = { index: CAP.index, kind: 'cap', model: 'black', tenors: ['5Y'], strikes: [0.03] };
  const marketAt = (move) => marketOf(flatData(0.03, { surfaces: [{ ...surface, vols: [[0.3 + move]] }] }));
  near(vegasOf(CAP, marketAt(0)).black, slopeOf((move) => pv(CAP, marketAt(move)), 1e-5) / 100, 0.01);
});

test('a par rate pays half of itself every half year', () => {
  const zerosOf = (series, par) => zeroCurves({ yields: 'par', series, dates: [AS_OF], rates: [par] }).zeros[0];
  for (const zero of zerosOf(['6M', '2Y', '10Y'], [0.06, 0.06, 0.06])) near(zero, 2 * Math.log(1.03), 1e-14);
  const par = [0.02, 0.03, 0.045, 0.05];
  const factors = zerosOf(['6M', '1Y', '18M', '2Y'], par).map((zero, n) => Math.exp((-zero * (n + 1)) / 2));
  par.forEach((rate, n) => {
    const coupons = factors.slice(0, n + 1).reduce((total, factor) => total + (rate / 2) * factor, 0);
    near(coupons + factors[n], 1, 1e-14);
  });
});

test.each(['USD-TERM-SOFR-1M', 'USD-TERM-SOFR-3M'])('%s fixes two US business days before its period', (index) => {
  const fixingFor = (start) => detail({ ...CAP, index, start, end: '1Y' }).caplets[0].fixingDate;
  expect(fixingFor('2026-06-11')).toBe('2026-06-09');
  // Over Good Friday, and over Thanksgiving.
  expect(fixingFor('2026-04-06')).toBe('2026-04-01');
  expect(fixingFor('2026-11-30')).toBe('2026-11-25');
});

test('a vol basis outlives new quotes, but not a change of their unit', () => {
  const volBasis = { 'USD-TERM-SOFR-1M': 0.0005, 'EUR-EURIBOR-1M': -0.0002 };
  const market = { ...sampleData(), volBasis };
  const quotes = { index: 'USD-SOFR', kind: 'cap', model: 'normal', tenors: ['5Y'], strikes: [0.03], vols: [[0.01]] };
  const requoted = withSurface(market, quotes);
  expect(requoted.volBasis).toEqual(volBasis);
  near(detail({ ...CAP, index: 'USD-TERM-SOFR-1M' }, marketOf(requoted)).caplets[9].vols[0], 0.0105, 1e-12);
  expect(withSurface(market, { ...quotes, model: 'black' }).volBasis).toEqual({ 'EUR-EURIBOR-1M': -0.0002 });
});

test('a market file’s vol bases join those held, and win where both have one', () => {
  const held = { ...sampleData(), volBasis: { 'USD-TERM-SOFR-1M': 0.0005, 'USD-TERM-SOFR-3M': 0.0003 } };
  for (const part of [...held.curves, ...held.surfaces]) delete part.illustrative;
  const file = { ...held, volBasis: { 'USD-TERM-SOFR-3M': 0.0001 } };
  const basesAfter = (options) => mergeReading(held, { as: 'market', value: file }, options, []).market.volBasis;
  expect(basesAfter({})).toEqual({ 'USD-TERM-SOFR-1M': 0.0005, 'USD-TERM-SOFR-3M': 0.0001 });
  expect(basesAfter({ replace: true })).toEqual(file.volBasis);
});

test('an average varies until each of its rates fixes, and is paid at the end', () => {
  const surface = { index: CAP.index, kind: 'caplet', model: 'normal', tenors: ['1Y'], strikes: [0], vols: [[0.01]] };
  const market = marketOf(flatData(0, { surfaces: [surface] }));
  const dates = ['2027-06-15', '2027-12-15', '2028-06-15'];
  // The two rates have 183 days each, and under one factor their covariance is the time to the earlier fixing.
  const [first, second] = ['2027-06-11', '2027-12-13'].map((date) => (fromIso(date) - fromIso(AS_OF)) / 365);
  const deviation = 0.01 * Math.sqrt((3 * first + second) / 4);
  for (const pricing of [undefined, { model: 'hjm', vol: 0.01, meanReversion: 0 }]) {
    const average = { ...CAP, product: 'average-cap', end: undefined, dates, pricing };
    const capStrike = atm(average, market);
    // Hull-White's vol is of a rate on ACT/365.
    const scale = pricing ? 360 / 365 : 1;
    near(pv({ ...average, capStrike }, market), 1e8 * (366 / 360) * deviation * scale * bell(0), 1);
    expect(detail(average, market).caplets.map(({ payDate }) => payDate)).toEqual([dates[2], dates[2]]);
  }
});

test('EWMA forgets at RiskMetrics’ 0.94 a day', () => {
  const afterQuietDays = (quiet) => {
    const rates = [...new Array(400).fill(0.03), ...new Array(quiet + 1).fill(0.031)];
    const dates = rates.map((_, n) => toIso(fromIso(AS_OF) + n));
    return estimateVols({ dates, rates }, 'normal', 1).ewma;
  };
  near(afterQuietDays(0), 0.001 * Math.sqrt(0.06 * 252), 1e-12);
  near(afterQuietDays(10), 0.001 * Math.sqrt(0.06 * 0.94 ** 10 * 252), 1e-12);
});
