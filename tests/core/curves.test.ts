import { bumpedData, curveKey, inFileOrder } from '../support/bumping';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nodelessCurve } from '../../core/curves/curve';
import { instrumentOf, quotedRate, shiftedQuote } from '../../core/curves/instruments';
import { fromIso, toIso } from '../../core/dates/day';
import { futureEnd, nextQuarterlyContract } from '../../core/dates/imm';
import { swapLadder } from '../../core/hedging/swaps';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { resolveTrades } from '../../core/instruments/book';
import { scenarioMarket } from '../../core/market/market';
import { curveAnalytics } from '../../core/market-edits/curve-analytics';
import { range, sum } from '../../core/math/arrays';
import { riskToQuote } from '../../core/risk/by-bump';
import { ladderOf } from '../../core/risk/ladder';
import { scenarioValues } from '../../core/risk/scenarios';
import { fullRisk } from '../../core/risk/summary';
import { parseTrade } from '../../core/trades/schema';
import { marketOf, near, notes, pv, sample } from '../support/pricing';
import { runs } from '../support/runs';

const SOFR = 'USD-SOFR';
const EURIBOR = 'EUR-EURIBOR-3M';
const INTERPOLATIONS = ['log-linear', 'smooth'];
const curveMarket = (asOf, index, quotes, more = {}) => marketOf({ asOf, curves: [{ index, quotes, ...more }] });
const impliedOn = (curve, quote, index, asOf) => {
  const unused = new Float64Array(curve.size);
  const fixings = { asOf: fromIso(asOf), fixingsOf: () => new Map() };
  return instrumentOf(quote, BUILT_IN_INDICES.get(index), fixings).implied(curve, curve, {
    projection: unused,
    discount: unused,
  });
};
const forwardOn = ({ curve }, day) => 365 * (curve.logDiscount(day) - curve.logDiscount(day + 1));

/** The curve that the quotes are read from: forwards fall from 4.3% towards 3.8%. */
const trueForward = (days) => 0.038 + 0.005 * Math.exp(-days / 500);
function quotesOn(asOf, index, terms, offBy = () => 0) {
  const truth = nodelessCurve((day) => {
    const days = day - fromIso(asOf);
    return -(0.038 * days + 2.5 * (1 - Math.exp(-days / 500))) / 365;
  });
  return terms.map((quote) => {
    const rate = impliedOn(truth, quote, index, asOf) + offBy(quote);
    return quote.type === 'future' ? { ...quote, price: 100 * (1 - rate) } : { ...quote, rate };
  });
}

/** A deposit, eight futures, and swaps of which the first two overlap them. */
function mixed(asOf, index, offBy) {
  const starts = [nextQuarterlyContract(fromIso(asOf) + 4, 'imm')];
  while (starts.length < 8) starts.push(futureEnd(starts.at(-1), '3M'));
  const type = index === SOFR ? 'ois' : 'swap';
  const terms = [
    { type: 'deposit' },
    ...starts.map((start) => ({ type: 'future', start: toIso(start), tenor: '3M' })),
    ...['1Y', '2Y', '3Y', '5Y'].map((tenor) => ({ type, tenor })),
  ];
  return quotesOn(asOf, index, terms, ({ type: kind }) => (kind === 'future' ? 0 : offBy));
}
const capOn = (index, asOf) => ({
  product: 'cap',
  index,
  start: toIso(fromIso(asOf) + 10),
  end: '3Y',
  notional: 1e8,
  capStrike: 0.04,
  pricing: { model: 'normal', vol: 0.009 },
});
const YEAR = range(365).map((n) => toIso(fromIso('2025-01-01') + n));

describe.each(INTERPOLATIONS)('a %s curve', (interpolation) => {
  test.each([SOFR, EURIBOR])('of %s futures, deposits and swaps is unbent on every day of a year', (index) => {
    let setAside = 0;
    for (const asOf of YEAR) {
      const exact = pv(capOn(index, asOf), curveMarket(asOf, index, mixed(asOf, index, 0), { interpolation }));
      for (const offBy of [0, 0.25e-4, -0.25e-4]) {
        const quotes = mixed(asOf, index, offBy);
        const market = curveMarket(asOf, index, quotes, { interpolation });
        const built = market.projection(index);
        const misses = range(1200).map((days) => forwardOn(built, market.asOf + days) - trueForward(days));
        expect(Math.max(...misses.map(Math.abs)), asOf).toBeLessThan(0.0035);
        near(pv(capOn(index, asOf), market) / exact, 1, 0.01);
        quotes.forEach((quote, row) => {
          const miss = built.excluded.find((lost) => lost.row === row)?.miss ?? 0;
          near(impliedOn(built.curve, quote, index, asOf) - quotedRate(quote), miss, 1e-12);
        });
        expect(built.excluded.length, asOf).toBeLessThanOrEqual(3);
        setAside += built.excluded.length;
      }
    }
    expect(setAside).toBeGreaterThan(50);
  });

  test('meets every quote of a short-end ladder on every day of a year, however they scatter', () => {
    const tenors = ['1W', '2W', '3W', ...range(24).map((n) => `${n + 1}M`), '3Y'];
    const terms = [{ type: 'deposit' }, ...tenors.map((tenor) => ({ type: 'ois', tenor }))];
    for (const asOf of YEAR) {
      const quotes = quotesOn(asOf, SOFR, terms, (quote) => (terms.indexOf(quote) % 2) * 2e-4);
      expect(curveMarket(asOf, SOFR, quotes, { interpolation }).projection(SOFR).excluded, asOf).toEqual([]);
    }
  });

  test('that meets two close quotes has the gamma and scenarios that it has with one, and true deltas', () => {
    let met = 0;
    for (const asOf of YEAR.slice(50, 110)) {
      const quotes = mixed(asOf, SOFR, 0).toSpliced(9, 1);
      const one = curveMarket(asOf, SOFR, quotes.toSpliced(9, 1), { interpolation });
      const rate = impliedOn(one.projection(SOFR).curve, quotes[9], SOFR, asOf);
      const both = curveMarket(asOf, SOFR, quotes.with(9, { ...quotes[9], rate }), { interpolation });
      if (both.projection(SOFR).excluded.length === 0) met++;
      const resolved = resolveTrades([parseTrade(capOn(SOFR, asOf), BUILT_IN_INDICES)], both);
      const { gamma, delta } = inFileOrder(fullRisk(resolved, both));
      near(gamma / fullRisk(resolved, one).gamma, 1, 0.05);
      for (const parallel of [0.01, -0.01])
        near(scenarioValues(resolved, both, { parallel })[0] / scenarioValues(resolved, one, { parallel })[0], 1, 0.08);
      for (const row of [7, 8, 9, 10])
        near(delta[0][row], riskToQuote(resolved, both, curveKey(both, 0, row))[0], 0.01);
    }
    expect(met).toBeGreaterThan(20);
  });

  test('gives a quote that is set aside no delta, and the rest the risk that they have without it', () => {
    const asOf = '2025-03-13';
    const quotes = mixed(asOf, SOFR, 0.25e-4).toSpliced(9, 1);
    const market = curveMarket(asOf, SOFR, quotes, { interpolation });
    const resolved = resolveTrades([parseTrade(capOn(SOFR, asOf), BUILT_IN_INDICES)], market);
    const risk = inFileOrder(fullRisk(resolved, market));
    const without = fullRisk(resolved, curveMarket(asOf, SOFR, quotes.toSpliced(9, 1), { interpolation }));
    expect(risk.delta[0]).toEqual(inFileOrder(without).delta[0].toSpliced(9, 0, 0));
    expect(risk.gamma).toBe(without.gamma);
    risk.delta[0].forEach((delta, row) =>
      near(delta, riskToQuote(resolved, market, curveKey(market, 0, row))[0], 0.01),
    );
    expect(ladderOf(market, 'USD')[9]).toMatchObject({ label: '2Y OIS (set aside)', date: '2027-03-19' });
    const { hedges } = swapLadder(
      { resolved, market, currency: 'USD', risk, gross: risk, progress: () => undefined },
      [],
      0,
    );
    const hedged = fullRisk(
      resolveTrades(
        hedges.map(({ trade }) => trade),
        market,
      ),
      market,
    );
    near(sum(inFileOrder(hedged).delta[0]) / sum(risk.delta[0]), -1, 0.01);
  });
});

describe('quotes that end close together', () => {
  test('are both met if they agree; a moved market keeps its base’s choice either way', () => {
    const asOf = '2025-03-03';
    const quotes = mixed(asOf, SOFR, 0).toSpliced(9, 1);
    const { curve } = curveMarket(asOf, SOFR, quotes.toSpliced(9, 1)).projection(SOFR);
    const close = curveMarket(
      asOf,
      SOFR,
      quotes.with(9, { ...quotes[9], rate: impliedOn(curve, quotes[9], SOFR, asOf) + 1e-6 }),
    );
    expect(close.projection(SOFR).excluded).toEqual([]);
    const apart = marketOf(bumpedData(close, curveKey(close, 0, 9), 1e-4));
    expect(apart.projection(SOFR).excluded).toMatchObject([{ label: '2Y OIS' }]);
    expect(scenarioMarket(close, apart.data).projection(SOFR).excluded).toEqual([]);
    expect(scenarioMarket(apart, close.data).projection(SOFR).excluded).toMatchObject([{ label: '2Y OIS' }]);
  });

  test('give the same curve in whatever order they are listed', () => {
    const asOf = '2025-03-13';
    const quotes = mixed(asOf, EURIBOR, 1e-4);
    const value = (listed) => pv(capOn(EURIBOR, asOf), curveMarket(asOf, EURIBOR, listed));
    fc.assert(
      fc.property(fc.shuffledSubarray(quotes, { minLength: quotes.length }), (listed) =>
        near(value(listed), value(quotes), 1e-6),
      ),
      { numRuns: runs(20) },
    );
  });

  test('a month-end deposit gives way to a shorter future on its node, and says by how much', () => {
    const market = curveMarket('2025-02-26', EURIBOR, [
      { type: 'deposit', rate: 0.0253 },
      { type: 'future', start: '2025-03-31', tenor: '2M', price: 97.5 },
      { type: 'swap', tenor: '5Y', rate: 0.025 },
    ]);
    // One flat forward runs to 30 May: the future's 60 days compound to the deposit's 91.
    const implied = (((1 + (0.025 * 60) / 360) ** (91 / 60) - 1) * 360) / 91;
    near(curveAnalytics(market.data.curves[0], market).rows[0].miss, implied - 0.0253, 1e-12);
    expect(notes(capOn(EURIBOR, '2025-02-26'), market)).toMatch(
      /sets aside its spot deposit.*future 2025-03-31.* 2\.73 bp below/,
    );
  });

  test('the same instrument twice is refused', () => {
    const quotes = ['2Y', '24M'].map((tenor) => ({ type: 'ois', tenor, rate: 0.04 }));
    expect(() => curveMarket('2025-03-13', SOFR, quotes).projection(SOFR)).toThrow(/keep one of them/);
  });
});

test('a forward far from its neighbours is noted on the prices that use it, through discounting too', () => {
  const data = structuredClone(sample.data);
  const estr = data.curves.find(({ index }) => index === 'EUR-ESTR');
  estr.quotes = estr.quotes.map((quote) => (quote.tenor === '6Y' ? shiftedQuote(quote, 0.002) : quote));
  const said = (index, end, market = marketOf(data)) => notes({ ...capOn(index, data.asOf), end }, market);
  for (const index of ['EUR-ESTR', EURIBOR]) {
    expect(said(index, '10Y')).toMatch(/EUR-ESTR forward from 203\d.* its neighbours/);
    expect(said(index, '4Y')).not.toMatch(/neighbour/);
    expect(said(index, '30Y', sample)).not.toMatch(/neighbour/);
  }
});

test('between central-bank dates, the forward steps on those dates', () => {
  const meetings = ['2025-03-20', '2025-05-08', '2025-06-20', '2025-07-31'];
  const dated = [0.0408, 0.0383, 0.0358].map((rate, n) => ({
    type: 'ois',
    start: meetings[n],
    end: meetings[n + 1],
    rate,
  }));
  const quotes = [{ type: 'deposit', rate: 0.0433 }, ...dated, { type: 'ois', tenor: '1Y', rate: 0.036 }];
  const built = curveMarket('2025-02-10', SOFR, quotes).projection(SOFR);
  const stepDays = range(300)
    .map((n) => fromIso('2025-02-11') + n)
    .filter((day) => Math.abs(forwardOn(built, day) - forwardOn(built, day - 1)) > 1e-10);
  expect(stepDays.map(toIso)).toEqual(meetings);
  for (const quote of quotes) near(impliedOn(built.curve, quote, SOFR, '2025-02-10'), quote.rate, 1e-12);
});

// QuantLib 1.29: OISRateHelper with a payment lag of one day, and SwapRateHelper with endOfMonth. Spot is 28 February.
test.each([
  [
    'EUR-ESTR',
    'ois',
    [
      ['1M', 0.026, '2025-04-01', 0.997550194889],
      ['3M', 0.025, '2025-06-02', 0.993375263629],
      ['18M', 0.021, '2026-09-01', 0.968570304044],
      ['3Y', 0.022, '2028-03-01', 0.935679871011],
    ],
  ],
  [
    'EUR-EURIBOR-6M',
    'swap',
    [
      ['1Y', 0.024, '2026-02-27', 0.976499175322],
      ['3Y', 0.023, '2028-02-29', 0.933908192984],
      ['7Y', 0.025, '2032-02-27', 0.840801067163],
    ],
  ],
])('the end-of-month rule gives QuantLib’s %s curve, and changes nothing a day earlier', (index, type, rows) => {
  const quotes = rows.map(([tenor, rate]) => ({ type, tenor, rate }));
  const nodes = (asOf, endOfMonth) => {
    const { days, curve } = curveMarket(asOf, index, quotes, { endOfMonth }).projection(index);
    return Array.from(days.subarray(1), (day) => [toIso(day), Math.exp(curve.logDiscount(day))]);
  };
  expect(nodes('2025-02-26', true)).toEqual(rows.map(([, , date, factor]) => [date, expect.closeTo(factor, 11)]));
  expect(nodes('2025-02-26', false)).not.toEqual(nodes('2025-02-26', true));
  expect(nodes('2025-02-25', false)).toEqual(nodes('2025-02-25', true));
});
