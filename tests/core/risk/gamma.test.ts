import { describe, expect, it } from 'vitest';
import { capAgainstGamma } from '../../../core/hedging/caps';
import { buildMarket } from '../../../core/market/market';
import { explainPnlByDeal } from '../../../core/risk/explain';
import { bookGamma, gammaMarket } from '../../../core/risk/gamma';
import { marketUnder } from '../../../core/risk/stressed-market';
import { fullRisk } from '../../../core/risk/summary';
import { quotedCap } from '../../../core/vols/quoted-cap';
import { marketOf, near, pv, ready } from '../../support/pricing';
import { skewedData, SOFR_CAP } from '../../support/skewed-market';

const BP = 1e-4;
const TENORS = ['1Y', '2Y', '3Y'];
const V_SHAPED = [
  [0.0106, 0.0085, 0.0063, 0.0068, 0.0089],
  [0.0105, 0.0095, 0.0084, 0.0086, 0.0097],
  [0.0107, 0.0101, 0.0094, 0.0096, 0.0104],
];
const FIXED = { tenors: TENORS, strikes: [0.025, 0.03, 0.035, 0.04, 0.045], vols: V_SHAPED };
const RELATIVE = {
  tenors: TENORS,
  relative: true,
  strikes: [-0.01, -0.005, 0.005, 0.01],
  vols: V_SHAPED.map((row) => row.toSpliced(2, 1)),
  atm: V_SHAPED.map((row) => row[2]),
};
const straddles = [{ start: '0M', end: '2Y', premiumBp: 125 }];
const CAP = { ...SOFR_CAP, end: '2Y' };

const marketFor = (surface) => marketOf(skewedData(surface));
const shifted = (market, parallel) => buildMarket(marketUnder(market, { parallel }).data);
const moneyIn = (market) => quotedCap('USD-SOFR', '2Y', market).atmStrike;
const gammaOf = (trade, market) => bookGamma(ready(trade, market).resolved, market, [pv(trade, market)]);
const secondDifference = (trade, market, bp) =>
  (pv(trade, shifted(market, bp * BP)) + pv(trade, shifted(market, -bp * BP)) - 2 * pv(trade, market)) / bp ** 2;

/** The market with its 2Y money on this strike. */
const withMoneyAt = (market, strike) => [0, 1].reduce((moved) => shifted(moved, strike - moneyIn(moved)), market);

function expectSmooth(figures) {
  const largest = Math.max(...figures.map(Math.abs));
  for (let n = 1; n < figures.length; n++) near(figures[n], figures[n - 1], 0.05 * largest);
}
const SWEEP = [-3, -2, -1, 0, 1, 2, 3].map((bp) => bp * BP);

describe('gamma on a grid relative to the money', () => {
  const market = marketFor(RELATIVE);
  const onOffset = { ...CAP, capStrike: moneyIn(market) };

  it('is near the second difference of a wide move, where that of a narrow one spikes', () => {
    const wide = secondDifference(onOffset, market, 25);
    expect(secondDifference(onOffset, market, 1)).toBeGreaterThan(4 * wide);
    near(fullRisk(ready(onOffset, market).resolved, market).gamma, wide, 0.2 * wide);
  });

  it.each([-0.01, -0.005, 0, 0.005, 0.01])('is smooth as the strike crosses the offset %f', (offset) => {
    expectSmooth(SWEEP.map((move) => gammaOf({ ...CAP, capStrike: moneyIn(market) + offset + move }, market)));
  });

  it('adds up to the change in delta over a move of the curve', () => {
    const deltaAt = (bp) =>
      (pv(onOffset, shifted(market, (bp + 1) * BP)) - pv(onOffset, shifted(market, (bp - 1) * BP))) / 2;
    let total = 0;
    for (let bp = -72.5; bp < 75; bp += 5) total += 5 * gammaOf(onOffset, shifted(market, bp * BP));
    near(total / (deltaAt(75) - deltaAt(-75)), 1, 0.05);
  });

  it('hedges a cap on an offset with about its own notional of the same cap', () => {
    const trade = { ...CAP, capStrike: moneyIn(market) + 5 * BP };
    const { resolved } = ready(trade, market);
    const risk = fullRisk(resolved, market);
    const position = { resolved, market, currency: 'USD', risk, gross: risk, progress: () => undefined };
    const [hedge] = capAgainstGamma(position, '2Y', 0).hedges;
    near(hedge.trade.notional / trade.notional, 1, 0.1);
  });

  it('gives P&L explained half of itself times the square of the move, and leaves its delta alone', () => {
    const later = shifted(market, 10 * BP);
    for (const move of SWEEP) {
      const trade = { ...CAP, capStrike: moneyIn(market) + move / 20 };
      const [{ gamma, delta }] = explainPnlByDeal(ready(trade, market).resolved, market, later, () => undefined);
      near(gamma / (50 * gammaOf(trade, market)), 1, 0.02);
      near(delta / (25 * (pv(trade, shifted(market, 0.2 * BP)) - pv(trade, shifted(market, -0.2 * BP)))), 1, 0.005);
    }
  });
});

describe('gamma as the money crosses a strike', () => {
  const cap = { ...CAP, capStrike: 0.035 };
  const cases = {
    'a relative grid': [RELATIVE, cap],
    'a relative grid with blanks': [{ ...RELATIVE, atm: RELATIVE.atm.with(0, null) }, cap],
    'a relative grid under straddles': [{ ...RELATIVE, straddles }, cap],
    'an average on a relative grid': [RELATIVE, { ...cap, product: 'average-cap' }],
    'at-the-money quotes among fixed strikes': [
      { ...FIXED, atm: [0.006, 0.008, 0.009] },
      { ...cap, capStrike: 0.036 },
    ],
    'straddles over fixed strikes': [{ ...FIXED, straddles }, cap],
    'a calibrated model': [FIXED, { ...cap, pricing: { model: 'hjm', meanReversion: 0.05 } }],
  };

  it.each(Object.entries(cases))('is smooth for %s', (_, [surface, trade]) => {
    const market = withMoneyAt(marketFor(surface), 0.035);
    expectSmooth(SWEEP.map((move) => gammaOf(trade, shifted(market, move))));
  });

  it.each(Object.entries(cases))('is measured about the deal’s own value for %s', (_, [surface, trade]) => {
    const market = marketFor(surface);
    near(pv(trade, gammaMarket(market, buildMarket(market.data))), pv(trade, market), 1e-5);
  });

  it.each([{}, { stripping: 'linear' }, { stripping: 'smooth' }, { smile: 'sabr' }])(
    'is the plain second difference on fixed strikes alone: %o',
    (method) => {
      const market = withMoneyAt(marketFor({ ...FIXED, ...method }), 0.035);
      near(gammaOf(cap, market), secondDifference(cap, market, 1), 1e-5);
    },
  );
});
