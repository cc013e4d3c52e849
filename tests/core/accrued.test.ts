import { expect, test } from 'vitest';
import { asFloor, CAP, marketOf, near, ready, sampleData, steadyFixings } from '../support/pricing';

const marketOn = (asOf) =>
  marketOf({
    ...sampleData(asOf),
    fixings: {
      'EUR-EURIBOR-6M': steadyFixings('2025-01-01', asOf, 0.04),
      'USD-SOFR': steadyFixings('2025-01-01', asOf, 0.05),
    },
  });
const MARKET = marketOn('2026-03-17');

function accrued(trade, market = MARKET) {
  const { deal } = ready(trade, market);
  return deal.accrued(market);
}

// 61 days have gone by in the period from 15 January.
const RUNNING = { ...CAP, start: '2025-07-15' };
const A_PERCENT = (1e8 * 0.01 * 61) / 360;

test('a term rate accrues its known payoff for the days gone by', () => {
  near(accrued(RUNNING), A_PERCENT, 1e-6);
  near(accrued({ ...RUNNING, side: 'sell' }), -A_PERCENT, 1e-6);
  near(accrued({ ...RUNNING, dayCount: '30/360' }), (1e6 * 62) / 360, 1e-6);
  near(accrued(asFloor({ ...RUNNING, capStrike: 0.06 })), 2 * A_PERCENT, 1e-6);
  expect(accrued(asFloor(RUNNING))).toBe(0);
  expect(accrued({ ...RUNNING, payment: 'atReset' })).toBe(0);
  expect(accrued(CAP)).toBe(0);
});

test('a period that has ended accrues in full until it is paid', () => {
  const ended = { ...CAP, start: '2025-09-16', paymentLag: 5 };
  near(accrued(ended), (1e6 * 182) / 360, 1e-6);
});

test('an overnight rate is compounded or averaged over the days gone by', () => {
  const sofr = { ...CAP, index: 'USD-SOFR', start: '2026-03-12' };
  const growth = (1 + 0.05 / 360) ** 2 * (1 + 0.15 / 360);
  near(accrued(sofr), 1e8 * (growth - 1 - (0.03 * 5) / 360), 1e-6);
  near(accrued({ ...sofr, lookback: 5 }), accrued(sofr), 1e-6);
  near(accrued({ ...sofr, averaging: 'simple' }), (2e6 * 5) / 360, 1e-6);
  near(accrued({ ...sofr, product: 'average-cap', start: '2025-09-17' }), (2e6 * 181) / 360, 1e-4);
});

test('a swap’s fixed leg accrues from its own last payment', () => {
  const swap = { product: 'swap', index: CAP.index, notional: 1e8, start: '2025-07-15', end: '5Y', fixedRate: 0.03 };
  near(accrued(swap), A_PERCENT, 1e-6);
  near(accrued({ ...swap, fixedFrequency: '1Y', fixedDayCount: '30/360' }), 4 * A_PERCENT - (3e6 * 242) / 360, 1e-6);
});

test('a loan’s terms accrue as they pay', () => {
  const loan = { gearing: 0.5, margin: 0.02 };
  near(accrued({ ...RUNNING, ...loan }), A_PERCENT / 2, 1e-6);
  near(accrued({ ...RUNNING, ...loan, strikeOn: 'all-in' }), A_PERCENT, 1e-6);
  near(accrued({ ...RUNNING, ...loan, product: 'swap', capStrike: undefined, fixedRate: 0.01 }), 3 * A_PERCENT, 1e-6);
  near(accrued({ ...RUNNING, paymentFrequency: '1Y' }), (1e6 * 245) / 360, 1e-6);
  expect(accrued({ ...RUNNING, fixingAt: 'end' })).toBe(0);
  const daily = { ...CAP, index: 'USD-SOFR', start: '2026-03-12', optionOn: 'each-day', averaging: 'simple' };
  near(accrued(daily), (2e6 * 5) / 360, 1e-6);
});
