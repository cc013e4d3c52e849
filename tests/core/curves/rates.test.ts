import { expect, test } from 'vitest';
import { LogLinearCurve } from '../../../core/curves/curve';
import { unfixedShare, rateOf, unknownFixings } from '../../../core/curves/rates';
import { fromIso, toIso } from '../../../core/dates/day';
import { observe } from '../../../core/indices/observation';
import { slopeOf } from '../../support/numerics';
import { AS_OF, marketOf, near, steadyFixings } from '../../support/pricing';

const SOFR = 'USD-SOFR';
const AVERAGE = 'USD-SOFR-30D-AVG';
const TERM = 'USD-TERM-SOFR-1M';
/** Thursday to Monday, before a market on Tuesday. */
const PAST = { [SOFR]: { '2026-03-12': 0.04, '2026-03-13': 0.05, '2026-03-16': 0.06 } };
/** A curve on which a day grows by 3% / 360. */
const curveWith = (move = 0) =>
  new LogLinearCurve(
    Int32Array.of(fromIso(AS_OF), fromIso(AS_OF) + 10),
    Float64Array.of(0, move - 10 * Math.log1p(0.03 / 360)),
  );

function observed(index, start, end, fixings = PAST, terms = {}) {
  const market = marketOf({ asOf: AS_OF, curves: [], fixings });
  const rate = observe(market.indices.get(index), fromIso(start), fromIso(end), terms);
  return {
    rate: (move, adjoint) => rateOf(rate, market, curveWith(move), adjoint),
    unknown: () => unknownFixings(rate, market).map(({ index, date, share }) => [index, toIso(date), share]),
    open: () => unfixedShare(rate, market),
  };
}
const compounded = (days, ...interest) => ((interest.reduce((all, day) => all * (1 + day / 360), 1) - 1) * 360) / days;

test.each([
  [{}, compounded(7, 0.04, 0.15, 0.06, 0.03, 0.03)],
  [{ averaging: 'simple' }, (0.04 + 0.15 + 0.06 + 0.03 + 0.03) / 7],
  [{ lockout: 3 }, compounded(7, 0.04, 0.15, 0.06, 0.06, 0.06)],
])('a running overnight rate under %j joins its fixings to the curve', (terms, want) =>
  near(observed(SOFR, '2026-03-12', '2026-03-19', PAST, terms).rate(), want, 1e-13),
);

test('a lookback weights an earlier day’s rate by the days that it stands for', () => {
  const friday = (((1 + 0.03 / 360) ** 3 - 1) * 360) / 3;
  near(observed(SOFR, '2026-03-20', '2026-03-24', PAST, { lookback: 1 }).rate(), compounded(4, 0.09, friday), 1e-13);
});

test.each([{}, { averaging: 'simple' }, { lookback: 1 }])(
  'under %j its slope in the curve is the difference',
  (terms) => {
    const { rate } = observed(SOFR, '2026-03-13', '2026-04-13', PAST, terms);
    const into = new Float64Array(2);
    rate(0, { weight: 3, into });
    near(into[1], 3 * slopeOf(rate, 1e-6), 1e-6);
  },
);

test('today’s fixing is used if it is there, and tomorrow’s never', () => {
  const fixings = {
    [SOFR]: { ...PAST[SOFR], [AS_OF]: 0.07, '2026-03-18': 0.2 },
    [TERM]: { [AS_OF]: 0.07, '2026-03-18': 0.2 },
  };
  const running = observed(SOFR, '2026-03-16', '2026-03-19', fixings);
  near(running.rate(), compounded(3, 0.06, 0.07, 0.03), 1e-13);
  expect(running.unknown()).toEqual([[SOFR, '2026-03-18', expect.closeTo(1 / 3, 12)]]);
  near(observed(SOFR, '2026-03-12', '2026-03-16', fixings).rate(), compounded(4, 0.04, 0.15), 1e-13);
  const set = observed(TERM, '2026-03-19', '2026-04-20', fixings);
  expect([set.rate(), set.open()]).toEqual([0.07, 0]);
  near(observed(TERM, '2026-03-20', '2026-04-20', fixings).rate(), compounded(31, ...new Array(31).fill(0.03)), 1e-13);
  expect(observed(TERM, '2026-03-19', '2026-04-20').unknown()).toEqual([[TERM, AS_OF, 1]]);
});

test('the open share is that of the days still to fix', () => {
  for (const terms of [{}, { averaging: 'simple' }]) {
    near(observed(SOFR, '2026-03-12', '2026-03-24', PAST, terms).open(), 7 / 12, 1e-15);
    near(observed(SOFR, '2026-04-13', '2026-05-13', PAST, terms).open(), 1, 1e-15);
  }
});

test('a 30-day average is its published figure, or else is compounded from SOFR', () => {
  const published = observed(AVERAGE, '2026-03-13', '2026-04-13', { [AVERAGE]: { '2026-03-12': 0.041 } });
  expect([published.rate(), published.unknown()]).toEqual([0.041, []]);
  const daily = observed(AVERAGE, '2026-03-13', '2026-04-13', { [SOFR]: steadyFixings('2026-02-01', AS_OF, 0.036) });
  near(daily.rate(), ((1 + 0.036 / 360) ** 30 - 1) * 12, 3e-6);
  expect(observed(AVERAGE, '2026-03-13', '2026-04-13', {}).unknown()[0].slice(0, 2)).toEqual([SOFR, '2026-02-10']);
});

test('a past fixing that is missing, or is in percent, is named', () => {
  const fixedAt = (rate) => observed(TERM, '2026-03-18', '2026-04-20', { [TERM]: { '2026-03-16': rate } }).rate;
  expect(observed(SOFR, '2026-03-11', '2026-03-19').rate).toThrow('no USD-SOFR fixing for 2026-03-11');
  expect(fixedAt(-0.5)).toThrow('-0.5% is -0.005');
  expect(fixedAt(0.25)()).toBe(0.25);
});
