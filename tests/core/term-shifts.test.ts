import { describe, expect, test } from 'vitest';
import { instrumentOf } from '../../core/curves/instruments';
import { fromIso, toIso } from '../../core/dates/day';
import { marketAfter } from '../../core/history/replayed-market';
import { valueAtRisk } from '../../core/index';
import { presentValues } from '../../core/instruments/book';
import { interpolate, range } from '../../core/math/arrays';
import { scenarioValues } from '../../core/risk/scenarios';
import { marketUnder } from '../../core/risk/stressed-market';
import { AS_OF, marketOf, near, pv, ready, steadyFixings } from '../support/pricing';

const TODAY = fromIso(AS_OF);
const index = 'USD-SOFR';
const fixings = { [index]: steadyFixings('2025-12-01', AS_OF, 0.036) };

/** Discount factors every ten days, with each zero rate moved by `shift`. */
const factors = (shift: (years: number) => number = () => 0) => ({
  asOf: AS_OF,
  fixings,
  curves: [
    {
      index,
      discountFactors: Object.fromEntries(
        range(150).map((n) => {
          const years = (10 * (n + 1)) / 365;
          return [toIso(TODAY + 10 * (n + 1)), Math.exp(-(0.036 + 0.001 * years + shift(years)) * years)];
        }),
      ),
    },
  ],
});

/** The same curve in other instruments, each at the rate that the discount factors imply for it. */
function quotedAs(quotes, source = marketOf(factors())) {
  const { curve } = source.projection(index);
  const scratch = { projection: new Float64Array(curve.size), discount: new Float64Array(curve.size) };
  const priced = quotes.map((quote) => {
    const rate = instrumentOf(quote, source.indices.get(index), source).implied(curve, curve, scratch);
    return quote.type === 'future' ? { ...quote, price: 100 * (1 - rate) } : { ...quote, rate };
  });
  return { asOf: AS_OF, fixings, curves: [{ index, quotes: priced }] };
}

const IMM = ['03-18', '06-17', '09-16', '12-16']
  .map((day) => `2026-${day}`)
  .concat(['2027-03-17', '2027-06-16', '2027-09-15', '2027-12-15', '2028-03-15', '2028-06-21', '2028-09-20']);
const OVERNIGHT = { type: 'deposit', tenor: '1D' };
const FORMS = {
  'discount factors': factors(),
  OIS: quotedAs(range(10).map((n) => ({ type: 'ois', tenor: `${3 * n + 3}M` }))),
  futures: quotedAs([OVERNIGHT, ...IMM.map((start) => ({ type: 'future', start, tenor: '3M' }))]),
  FRAs: quotedAs(range(10).map((n) => ({ type: 'fra', start: `${3 * n}M`, tenor: '3M' }))),
  'dated OIS': quotedAs(IMM.slice(1).map((end, n) => ({ type: 'ois', start: IMM[n], end }))),
  'forward OIS by tenor': quotedAs(IMM.map((start) => ({ type: 'ois', start, tenor: '3M' }))),
};

const pricing = { model: 'normal', vol: 0.0085 } as const;
const CAP = { id: 'A', product: 'cap', index, notional: 1e8, end: '2Y', capStrike: 0.038, pricing } as const;
const YEARS = [0.25, 1, 2, 3];

/** The change in value when each discount factor is multiplied by exp(−Δ(t) t). */
const exactChange = (shift: (years: number) => number, trade: object = CAP) =>
  pv(trade, marketOf(factors(shift))) - pv(trade, marketOf(factors()));

describe.each(Object.entries(FORMS))('one curve quoted as %s', (_form, data) => {
  const market = marketOf(data);
  const changeUnder = (scenario, trade: object = CAP) => {
    const { resolved } = ready(trade, market);
    return Number(scenarioValues(resolved, market, scenario)[0]) - Number(presentValues(resolved, market)[0]);
  };

  test('has the value at risk that moving its discount factors gives', () => {
    const rates = range(41).map((n) =>
      YEARS.map((years) => 0.03 + 4e-4 * years * Math.sin(n * n) + 1e-4 * Math.cos(n)),
    );
    const dates = range(41).map((n) => toIso(fromIso('2024-01-01') + n));
    const history = { yields: 'zero' as const, series: ['3M', '1Y', '2Y', '3Y'], dates, rates };
    const changes = rates.slice(1).map((row, n) => row.map((rate, k) => rate - rates[n][k]));
    const losses = changes.map((row) => -exactChange((t) => interpolate(YEARS, row, t))).sort((a, b) => b - a);
    const [found] = valueAtRisk([CAP], data as never, { history, days: 40, confidence: 0.95 }).totals;
    near(found.var, losses[1], 0.04 * losses[1]);
  });

  test('has the stress by tenor that moving its discount factors gives', () => {
    const shifts = [0, 0.002, 0.005, 0.006];
    const exact = exactChange((t) => interpolate(YEARS, shifts, t));
    near(changeUnder({ byTenor: { years: YEARS, shifts } }), exact, 0.04 * exact);
  });

  test('has the steepener that moving its discount factors gives', () => {
    const late = { ...CAP, start: '2028-03-21', end: '6M' };
    const exact = exactChange((t) => 0.02 * interpolate([2, 10], [-0.5, 0.5], t), late);
    near(changeUnder({ steepening: 0.02 }, late), exact, 0.08 * Math.abs(exact));
  });
});

test('a FRA moves by the change in its forward', () => {
  const market = marketOf(FORMS.FRAs);
  const move = { from: '', to: '', rates: { years: [1, 2], changes: [0.001, 0.003] } };
  const [was, now] = [market, marketAfter(market, move)].map(({ data }) => data.curves[0].quotes?.[5]);
  // From 15 to 18 months: (1.5 × 20 bp − 1.25 × 15 bp) / 0.25.
  expect(now).toEqual({ ...was, rate: expect.closeTo(was?.['rate'] + 0.0045, 12) });
});

test('a future that has begun moves only for its days still to fix', () => {
  const running = ['2026-01-21', '2026-04-15', '2026-07-15'].map((start) => ({ type: 'future', start, tenor: '3M' }));
  const market = marketOf(quotedAs(running));
  const moved = marketUnder(market, { byTenor: { years: [1], shifts: [0.01] } });
  const [was, now] = [market, moved].map((at) => at.projection(index).curve.logDiscount(TODAY + 29));
  near((was - now) / (29 / 365), 0.01, 3e-4);
});

test('a parallel move is the same for every quote', () => {
  const market = marketOf(FORMS.futures);
  const prices = ({ data }) => data.curves[0].quotes.slice(1).map(({ price }) => price);
  expect(prices(marketUnder(market, { parallel: 0.01 }))).toEqual(prices(market).map((price) => price - 1));
});
