import { describe, expect, test } from 'vitest';
import { fromIso, toIso } from '../../../core/dates/day';
import { BUILT_IN_INDICES } from '../../../core/indices/built-in';
import { amortise } from '../../../core/trades/amortise';
import { omitsIncludeFirst, pinDates, tradeDates } from '../../../core/trades/dates';
import { describeHeld, describeTrade } from '../../../core/trades/describe';
import { fieldsOfModel } from '../../../core/trades/models';
import { premiumPayments, premiumValue, unpaidPremium } from '../../../core/trades/premium';
import { ownTermsOf, productsByWord } from '../../../core/trades/products';
import { hasOwnVols, onSurface } from '../../../core/trades/schema';
import { remainingShare } from '../../../core/trades/unwinds';
import { AS_OF, CAP, flatData, marketOf, near } from '../../support/pricing';

const TODAY = { asOf: fromIso(AS_OF), indices: BUILT_IN_INDICES };
const SWAP = { product: 'swap', index: CAP.index, notional: 1e8, end: '5Y', fixedRate: 0.025 };
const DATES = ['2026-06-13', '2026-12-13', '2027-06-13'];

describe('a schedule', () => {
  test.each([
    [{ end: '1Y' }, ['2026-03-19', '2026-09-21', '2027-03-19']],
    [{ end: '1Y', tradeDate: '2026-03-02' }, ['2026-03-04', '2026-09-04', '2027-03-04']],
    [{ end: undefined, dates: DATES }, DATES],
    [{ end: undefined, dates: DATES, adjust: 'following' }, ['2026-06-15', '2026-12-14', '2027-06-14']],
    [{ start: '2026-04-30', end: '3M', rollDay: 'month-end' }, ['2026-04-30', '2026-07-31']],
    [
      { start: '2026-04-29', end: '3M', rollDay: 'month-end', frequency: '3M' },
      ['2026-04-29', '2026-04-30', '2026-07-29'],
    ],
    [{ start: '2026-04-30', end: '2W', rollDay: 30 }, ['2026-04-30', '2026-05-14']],
    [{ ...SWAP, product: 'future', index: 'USD-SOFR', start: '2026-06-17', end: '3M' }, ['2026-06-17', '2026-09-16']],
  ])('of %j', (terms, dates) => expect(tradeDates({ ...CAP, ...terms }, TODAY).dates.map(toIso)).toEqual(dates));

  test('leaves out its first period only for a spot-starting option on a term index', () => {
    const skipped = (terms) => tradeDates({ ...CAP, ...terms }, TODAY).skipped;
    expect([{}, { ...SWAP, includeFirst: false }].map(skipped)).toEqual([1, 1]);
    const covered = [
      { includeFirst: true },
      { index: 'USD-SOFR' },
      SWAP,
      { product: 'average-cap' },
      { start: DATES[0] },
      { end: undefined, dates: DATES },
    ];
    expect(covered.map(skipped)).toEqual([0, 0, 0, 0, 0, 0]);
  });

  test('is unsaid on that point only for such a swap', () => {
    expect(omitsIncludeFirst(SWAP)).toBe(true);
    for (const terms of [CAP, { includeFirst: true }, { start: DATES[0] }, { dates: DATES }, { index: 'USD-SOFR' }])
      expect(omitsIncludeFirst({ ...SWAP, ...terms })).toBe(false);
  });

  test('is pinned by its start and whether it covers the first period', () => {
    expect(pinDates(CAP, TODAY)).toEqual({ ...CAP, tradeDate: AS_OF, start: '2026-03-19', includeFirst: false });
    expect(pinDates({ ...CAP, tradeDate: '2026-03-02' }, TODAY)).toMatchObject({
      tradeDate: '2026-03-02',
      start: '2026-03-04',
    });
  });
});

test('a loan amortises in a straight line, or by level payments', () => {
  expect(amortise({ opening: 100, balloon: 60, ratePerPeriod: 0, periods: 3 })).toEqual([100, 86.67, 73.33]);
  const balances = [...amortise({ opening: 1e6, balloon: 2e5, ratePerPeriod: 0.02, periods: 8 }), 2e5];
  const payment = ((1e6 - 2e5 / 1.02 ** 8) * 0.02) / (1 - 1.02 ** -8);
  balances.slice(1).forEach((balance, n) => near(balances[n] * 1.02 - balance, payment, 0.011));
});

describe('a premium', () => {
  const instalments = [
    { date: '2026-01-05', amount: 10 },
    { date: AS_OF, amount: 20 },
    { date: '2028-03-16', amount: 40 },
  ];

  test('is discounted from each date, and counts at face if it is due or has none', () => {
    const market = marketOf(flatData(0.03));
    const trade = { ...CAP, premium: 100, instalments };
    near(premiumValue(trade, market), 130 + 40 * Math.exp(-0.06), 1e-12);
    near(unpaidPremium(trade, market), 40 * Math.exp(-0.06), 1e-12);
    near(premiumValue({ ...CAP, premium: 100, premiumDate: '2027-03-17' }, market), 100 * Math.exp(-0.03), 1e-12);
    expect(premiumPayments(CAP)).toEqual([]);
  });

  test('is released by each unwind’s share of what falls due after it', () => {
    const trade = {
      ...CAP,
      instalments,
      unwinds: [
        { date: AS_OF, share: 0.25 },
        { date: '2027-01-04', share: 0.5 },
      ],
    };
    expect(premiumPayments(trade).map(({ amount }) => amount)).toEqual([10, 20, 15]);
    expect(remainingShare(trade)).toBe(0.375);
  });
});

test.each([
  [CAP, 'Bought EUR 100m 5Y EURIBOR-6M cap 3%'],
  [{ ...CAP, side: 'sell', notional: [5, 5], end: '2027-03-19' }, 'Sold EUR 5 EURIBOR-6M cap 3% to 2027-03-19'],
  [
    {
      ...CAP,
      product: 'collar',
      notional: [4, 5],
      capStrike: [0.05, 0.04],
      floorStrike: 0.0125,
      end: undefined,
      dates: DATES,
    },
    'Bought EUR 5 scheduled EURIBOR-6M collar 4%…5% / 1.25% to 2027-06-13',
  ],
  [
    { ...SWAP, product: 'future', index: 'USD-SOFR', start: '2026-06-17' },
    'Bought USD 100m SOFR future 2.5% from 2026-06-17',
  ],
])('a trade is told in a line', (trade, words) => expect(describeHeld(trade, BUILT_IN_INDICES)).toBe(words));

test('with a decimal comma too', () => expect(describeTrade(SWAP, BUILT_IN_INDICES, ',')).toContain('swap 2,5%'));

test('a trade goes back to the surface by losing its model and its caplets’ vols', () => {
  const own = [{ pricing: { model: 'hjm' } }, { capletVols: [] }].map((terms) => ({ ...CAP, ...terms }));
  expect([CAP, ...own].map(hasOwnVols)).toEqual([false, true, true]);
  expect(own.map(onSurface)).toEqual([CAP, CAP]);
});

test('products and models list their own fields, and products their other names', () => {
  const names = (fields) => fields.map(([name]) => name);
  expect(['cap', 'swap'].map(ownTermsOf).map(names)).toEqual([[], ['fixedFrequency', 'fixedDayCount']]);
  expect(names(fieldsOfModel('black'))).toEqual(['vol', 'shift']);
  expect([...productsByWord(({ label }) => (label === 'Swap' ? ['irs'] : undefined))]).toEqual([['irs', 'swap']]);
});

test('a dealer’s shorthand and a file’s words name their products', () => {
  expect(Object.fromEntries(productsByWord(({ shorthand }) => shorthand))).toMatchObject({
    irs: 'swap',
    avgcap: 'average-cap',
    avgfloor: 'average-floor',
    digicap: 'digital-cap',
    digifloor: 'digital-floor',
  });
  expect(Object.fromEntries(productsByWord(({ synonyms }) => synonyms))).toMatchObject({
    irs: 'swap',
    interestratecap: 'cap',
    interestratefloor: 'floor',
  });
});
