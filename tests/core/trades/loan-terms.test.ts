/** A loan's margin, gearing and ways of setting and paying its rate. */
import { describe, expect, test } from 'vitest';
import { BUILT_IN_INDICES } from '../../../core/indices/built-in';
import { hasConvexity, mayHaveConvexity } from '../../../core/trades/convexity';
import { checkLists } from '../../../core/trades/dates';
import { describeTrade, formatLoanRate } from '../../../core/trades/describe';
import { ignoredFieldWarnings } from '../../../core/trades/ignored-fields';
import { indexStrike, isStruckAllIn, loanRate, payoffGearing } from '../../../core/trades/loan-rate';
import { parseTrade } from '../../../core/trades/schema';
import { CAP, near } from '../../support/pricing';

const SOFR = { index: 'USD-SOFR' };
const SWAP = { product: 'swap', capStrike: undefined, fixedRate: 0.03 };
const DIGITAL = { product: 'digital-cap', payout: 0.01 };
const AVERAGE = { product: 'average-cap' };
const LOAN = { margin: 0.0275, gearing: 0.5 };
const ALL_IN = { ...LOAN, strikeOn: 'all-in' };
const cap = (terms) => ({ ...CAP, ...terms });
const parsed = (terms) => parseTrade(cap(terms), BUILT_IN_INDICES);

describe('a loan that pays gearing × index + margin', () => {
  test('has a rate in each period', () => {
    near(loanRate(cap({ gearing: [1, 0.5], margin: [0, 0.01] }), 1, 0.04), 0.03, 1e-17);
    expect(loanRate(CAP, 0, 0.04)).toBe(0.04);
    for (const field of ['margin', 'gearing'])
      expect(() => checkLists(cap({ [field]: [1] }), 2)).toThrow(`${field}: has 1 value`);
  });

  test('is struck all-in by a swap, or by an option that says so', () => {
    const struck = [
      ALL_IN,
      { ...SWAP, margin: 0 },
      { gearing: 2, strikeOn: 'all-in' },
      LOAN,
      SWAP,
      { strikeOn: 'all-in' },
    ];
    expect(struck.map(cap).map(isStruckAllIn)).toEqual([true, true, true, false, false, false]);
    expect([ALL_IN, LOAN].map((terms) => indexStrike(cap(terms), 0, 0.06))).toEqual([0.065, 0.06]);
  });

  test('gears every payoff but a digital’s', () =>
    expect([LOAN, {}, { ...LOAN, ...DIGITAL }].map((terms) => payoffGearing(cap(terms), 0))).toEqual([0.5, 1, 1]));

  test.each([
    [{}, 'L'],
    [LOAN, '0,5 × L + 2,75%'],
    [{ margin: -0.001 }, 'L − 0,1%'],
    [{ margin: [0, -0.01] }, 'L − 1%…0%'],
    [{ margin: [0.02, -0.01], gearing: [2, 1] }, '1…2 × L + -1%…2%'],
  ])('with %j is written %s', (terms, words) => expect(formatLoanRate(cap(terms), 'L', ',')).toBe(words));

  test.each([
    [ALL_IN, '0.5 × EURIBOR-6M + 2.75% cap 3% all-in'],
    [LOAN, '0.5 × EURIBOR-6M cap 3%'],
    [{ ...LOAN, ...DIGITAL }, 'EURIBOR-6M digital cap 3%'],
    [{ ...ALL_IN, ...SWAP }, '0.5 × EURIBOR-6M + 2.75% swap 3%'],
    [{ fixingAt: 'end' }, 'EURIBOR-6M cap 3% in arrears'],
    [{ optionOn: 'each-day', index: 'EUR-OWN' }, 'EUR-OWN cap 3% on each day'],
  ])('with %j is described by what changes the payoff', (terms, words) =>
    expect(describeTrade(cap(terms), BUILT_IN_INDICES)).toBe(`EUR 100m 5Y ${words}`),
  );
});

test.each([
  [{ ...AVERAGE, paymentFrequency: '1Y' }, /paymentFrequency: .*pays once/],
  [{ ...SOFR, fixingAt: 'end' }, /fixingAt: applies to a term rate only/],
  [{ ...AVERAGE, fixingAt: 'end' }, /fixingAt: .*in arrears/],
  [{ ...SOFR, stubRate: 'interpolated' }, /stubRate: applies to a term rate only/],
  [{ optionOn: 'each-day' }, /optionOn: applies to an overnight index only/],
  [{ ...SOFR, ...SWAP, optionOn: 'each-day' }, /optionOn: a swap has no option/],
  [{ ...SOFR, ...AVERAGE, optionOn: 'each-day' }, /optionOn: .*mean of its whole term/],
  [{ ...SOFR, ...DIGITAL, optionOn: 'each-day' }, /optionOn: .*range accrual/],
  [{ fixingAt: 'end', payment: 'atReset' }, /payment: a rate set in arrears/],
  [{ paymentFrequency: '9M' }, /paymentFrequency: must be a whole number of 6M/],
  [{ paymentFrequency: '1Y', payment: 'atReset' }, /paymentFrequency: a period paid at reset/],
  [{ paymentFrequency: '1Y', fixingAt: 'end' }, /paymentFrequency: cannot be priced with a rate set in arrears/],
  [{ ...SWAP, paymentFrequency: '1Y', fixedFrequency: '18M' }, /fixedFrequency: must be a whole number of 1Y/],
  [{ ...SWAP, frequency: '3M', paymentFrequency: '1Y', fixedFrequency: '6M' }, /fixedFrequency: .* of 1Y/],
  [{ ...AVERAGE, strikeOn: 'all-in', margin: [0.01, 0.02] }, /margin: must be one figure/],
  [{ gearing: 0 }, /gearing/],
  [{ calendars: ['Atlantis'] }, /calendars: must be one of/],
])('%j is refused', (terms, why) => expect(() => parsed(terms)).toThrow(why));

test.each([
  { ...SOFR, fixingAt: 'start', stubRate: 'index', optionOn: 'each-day' },
  { fixingAt: 'end', stubRate: 'interpolated', optionOn: 'period', paymentFrequency: '6M' },
  { payment: 'atReset', paymentFrequency: '6M' },
  { frequency: '1M', paymentFrequency: '3M', gearing: 2 },
  { ...SWAP, paymentFrequency: '1Y', fixedFrequency: '2Y' },
  { ...SWAP, paymentFrequency: '1Y', fixedFrequency: '6M' },
  { ...AVERAGE, margin: [0.01, 0.02] },
])('%j is accepted', (terms) => expect(parsed(terms)).toEqual(cap(terms)));

test('a simple average and a delayed payment have convexity, unless the deal’s own model holds it', () => {
  const simple = { ...SOFR, averaging: 'simple' };
  const delayed = { paymentFrequency: '1Y' };
  const convex = (terms) => [mayHaveConvexity(cap(terms)), hasConvexity(cap(terms), BUILT_IN_INDICES)];
  for (const terms of [simple, delayed]) expect(convex(terms)).toEqual([true, true]);
  expect(convex({ paymentFrequency: '6M' })).toEqual([true, false]);
  for (const terms of [{}, { ...simple, ...AVERAGE }, { ...delayed, fixingAt: 'end' }])
    expect(convex(terms)).toEqual([false, false]);
});

test('a strike on the index means nothing only for a swap with a loan rate', () => {
  const notes = (terms) => ignoredFieldWarnings(cap(terms)).length;
  const onIndex = { strikeOn: 'index' };
  expect([{ margin: 0.01 }, { gearing: 2 }, {}].map((loan) => notes({ ...SWAP, ...onIndex, ...loan }))).toEqual([
    1, 1, 0,
  ]);
  expect(
    [
      { ...LOAN, ...onIndex },
      { ...SWAP, ...ALL_IN },
    ].map(notes),
  ).toEqual([0, 0]);
  const dated = { dates: [], frequency: '6M' };
  expect([{ paymentFrequency: '1Y' }, { stubRate: 'index' }].map((terms) => notes({ ...dated, ...terms }))).toEqual([
    0, 0,
  ]);
});
