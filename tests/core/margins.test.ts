import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solveStrike } from '../../core/pricing/solve-strike';
import { anyCap, asFloor, atm, CAP, near, notes, pv, ready, sample, steps } from '../support/pricing';

const ALL_IN = { margin: 0.02, gearing: 0.7, strikeOn: 'all-in' };
const STEPPED = { ...CAP, end: '2Y', margin: [0.02, 0.02, 0.0225, 0.025], gearing: [1, 0.7, 0.8, 1.3] };
const asSwap = ({ capStrike, ...terms }) => ({ ...terms, product: 'swap', fixedRate: capStrike, includeFirst: false });

test('a geared cap is that many caps on the index, whichever rate its strike is on', () => {
  fc.assert(
    fc.property(anyCap, steps(-0.01, 0.05, 1e-4), steps(0.3, 2, 0.01), (cap, margin, gearing) => {
      const allIn = { ...cap, margin, gearing, strikeOn: 'all-in', capStrike: gearing * cap.capStrike + margin };
      near(pv({ ...cap, margin, gearing }), gearing * pv(cap), 1e-4);
      near(pv(allIn), gearing * pv(cap), 1e-4);
      near(atm(allIn), gearing * atm(cap) + margin, 1e-12);
    }),
    { numRuns: 25, seed: 1 },
  );
});

test.each([
  { product: 'average-cap' },
  { payment: 'atReset' },
  { fixingAt: 'end' },
  { paymentFrequency: '1Y' },
  { index: 'GBP-SONIA', optionOn: 'each-day', end: '1Y' },
  { index: 'GBP-SONIA', optionOn: 'each-day', averaging: 'simple', end: '1Y' },
  { pricing: { model: 'binomial', vol: 0.3, steps: 20 } },
  { pricing: { model: 'hjm', vol: 0.008, meanReversion: 0.05 } },
])('so is %j', (terms) => {
  const allIn = { ...CAP, ...terms, ...ALL_IN, capStrike: 0.041 };
  near(pv(allIn), 0.7 * pv({ ...CAP, ...terms }), 1e-4);
  near(atm(allIn), 0.7 * atm({ ...CAP, ...terms }) + 0.02, 1e-9);
});

test('a digital’s payout and a running premium are on the notional, whatever the gearing', () => {
  const digital = { ...CAP, product: 'digital-cap', payout: 0.01 };
  near(pv({ ...digital, ...ALL_IN, capStrike: 0.041 }), pv(digital), 1e-3);
  const [geared, plain] = [STEPPED, { ...CAP, end: '2Y' }].map((trade) => ready(trade));
  near(geared.deal.annuity(geared.market), plain.deal.annuity(plain.market), 1e-6);
});

test('by period, cap less floor is the swap, and nothing at the money', () => {
  const cap = { ...STEPPED, strikeOn: 'all-in', capStrike: 0.045 };
  near(pv(cap) - pv(asFloor(cap)), pv(asSwap({ ...STEPPED, capStrike: 0.045 })), 1e-4);
  const struck = { ...cap, capStrike: atm(cap) };
  near(pv(struck), pv(asFloor(struck)), 1e-4);
  const swap = { ...asSwap(STEPPED), fixedFrequency: '1Y', fixedDayCount: '30/360' };
  near(pv({ ...swap, fixedRate: atm(swap) }), 0, 1e-4);
});

test('a solved strike is all-in, and gives the premium', () => {
  const cap = { ...STEPPED, strikeOn: 'all-in', premium: 250_000 };
  const { deal, market } = ready(cap);
  near(pv({ ...cap, capStrike: solveStrike(deal, market, 'capStrike') }), 250_000, 0.01);
});

test('a swap settles gearing × index + margin against its fixed rate', () => {
  const { deal } = ready(asSwap({ ...STEPPED, capStrike: 0.04 }));
  const [{ rate, amount }] = deal.cashFlows(sample);
  near(amount, 1e8 * deal.periods()[0].accrual * (0.7 * rate + 0.02 - 0.04), 0.01);
});

test('notes say what a strike is on', () => {
  expect(notes({ ...CAP, ...ALL_IN, capStrike: 0.041 })).toContain('3% on the index');
  expect(notes(asFloor({ ...CAP, margin: 0.0275, capStrike: 0.0575 }))).toContain('make it all-in');
});

test.each([
  [{ gearing: 0 }, /gearing/],
  [{ margin: [0.01, 0.02] }, /margin: has 2 values/],
  [{ ...STEPPED, product: 'average-cap' }, /gearing: must be one figure/],
  [
    {
      product: 'future',
      index: 'USD-SOFR',
      start: '2026-06-17',
      end: '3M',
      capStrike: undefined,
      fixedRate: 0.03,
      margin: 0.01,
    },
    /margin: is not a term/,
  ],
])('%j is refused', (terms, why) => expect(() => pv({ ...CAP, ...terms })).toThrow(why));
