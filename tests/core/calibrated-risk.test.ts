import { describe, expect, test } from 'vitest';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { resolveTrades } from '../../core/instruments/book';
import { sum } from '../../core/math/arrays';
import { vasicekOf } from '../../core/models/calibration';
import { riskToQuote } from '../../core/risk/by-bump';
import { bookRisk } from '../../core/risk/quote-risk';
import { parseTrade } from '../../core/trades/schema';
import { AS_OF, CAP, marketOf, steadyFixings } from '../support/pricing';

const swaps = (type, rates) => Object.entries(rates).map(([tenor, rate]) => ({ type, tenor, rate }));
const marketWith = (surface) =>
  marketOf({
    asOf: AS_OF,
    curves: [
      { index: 'EUR-EURIBOR-6M', quotes: swaps('swap', { '1Y': 0.0228, '3Y': 0.0258, '7Y': 0.0291 }) },
      { index: 'EUR-ESTR', quotes: swaps('ois', { '1Y': 0.02, '4Y': 0.0235, '8Y': 0.027 }) },
    ],
    surfaces: [
      {
        index: 'EUR-EURIBOR-6M',
        kind: 'cap',
        model: 'normal',
        tenors: ['1Y', '2Y', '4Y', '6Y'],
        strikes: [0.015, 0.025, 0.035],
        vols: [
          [0.0055, 0.0052, 0.0063],
          [0.0061, 0.0059, 0.0068],
          [0.0072, 0.007, 0.0076],
          [0.0073, 0.0072, 0.0078],
        ],
        ...surface,
      },
    ],
    fixings: {
      'EUR-EURIBOR-6M': steadyFixings('2025-06-01', AS_OF, 0.0236),
      'EUR-ESTR': steadyFixings('2025-06-01', AS_OF, 0.0195),
    },
  });

const FALLING = [0.0095, 0.009, 0.008, 0.0074].map((vol) => [vol + 0.0002, vol, vol + 0.0005]);

/** Seasoned and forward-starting deals, most of which end between two quoted caps. */
const dealsUnder = (pricing) =>
  [
    { start: '2025-11-20', end: '5Y', capStrike: 0.0221 },
    { start: '2026-08-05', end: '7Y', payment: 'atReset' },
    { product: 'collar', floorStrike: 0.019, end: '3Y', side: 'sell' },
    { product: 'digital-cap', payout: 0.01, end: '18M' },
    { product: 'average-cap', start: '2025-11-20', capStrike: 0.025 },
    { index: 'EUR-ESTR', start: '2026-01-15', end: '1Y', capStrike: 0.0191, optionOn: 'each-day' },
  ].map((terms) => ({ ...CAP, capStrike: 0.0283, ...terms, pricing }));

function expectAsRebuilt(trades, market) {
  const resolved = resolveTrades(
    trades.map((trade) => parseTrade(trade, BUILT_IN_INDICES)),
    market,
  );
  const risk = bookRisk(resolved, market);
  expect(risk.values.filter((value) => !Number.isFinite(value))).toEqual([]);
  const { stripping } = market.data.surfaces[0];
  const figures = risk.byFactor.factors.keys.map((key, n) => ({ key, got: risk.byFactor.values[n] }));
  const largest = Math.max(...figures.map(({ got }) => Math.abs(got)));
  expect(largest).toBeGreaterThan(10);
  // Under the smooth fit, a rebuilt market's calibration has fewer good digits.
  const within = largest * (stripping === 'smooth' ? 1e-4 : 2e-5);
  for (const { got, key } of figures) {
    const want = sum(riskToQuote(resolved, market, key));
    expect(Math.abs(got - want), `${JSON.stringify(key)}: ${got} against ${want}`).toBeLessThan(within);
  }
}

describe('risk through a calibration agrees with moving each quote and fitting again', () => {
  test.each([
    ['plain vols', {}],
    ['falling vols', { vols: FALLING }],
    ['at-the-money quotes', { atm: [0.00525, 0.00597, 0.00708, 0.00731] }],
    ['a smooth surface', { stripping: 'smooth' }],
    [
      'strikes from the money',
      { relative: true, strikes: [-0.01, 0.002, 0.01], atm: [0.00525, 0.00597, 0.00708, 0.00731] },
    ],
    ['caplet vols', { kind: 'caplet' }],
    ['shifted Black vols', { model: 'black', shift: 0.01, vols: FALLING.map((row) => row.map((vol) => 25 * vol)) }],
  ])('on %s', (_, surface) => {
    const market = marketWith(surface);
    for (const model of ['hjm', 'vasicek']) expectAsRebuilt(dealsUnder({ model }), market);
  });

  test.each([
    { model: 'hjm', meanReversion: 0.03 },
    { model: 'vasicek', beta: 0.1 },
    { model: 'vasicek', sigma: 0.008, rate: 0.021 },
    { model: 'vasicek', alpha: 0.004, beta: 0.1, sigma: 0.008 },
  ])('under %j', (pricing) => expectAsRebuilt(dealsUnder(pricing), marketWith({})));

  test('those markets leave a parameter on its bound, and inside it', () => {
    const betaOn = (surface) => vasicekOf({}, marketWith(surface), CAP.index, Infinity).model.beta;
    expect(betaOn({})).toBe(0);
    expect(betaOn({ vols: FALLING })).toBeGreaterThan(0.01);
  });
});
