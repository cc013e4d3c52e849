import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { NEW_TICKET } from '../../core/ticket/defaults';
import { editSchedule } from '../../core/ticket/edit-schedule';
import { fillAmortisation } from '../../core/ticket/fill-amortisation';
import { viewTicket } from '../../core/ticket/price-ticket';
import { readLeg } from '../../core/ticket/shorthand/package-leg';
import { readShorthand } from '../../core/ticket/shorthand/read-shorthand';
import { FORM } from '../support/desk';
import { EN, near, sample } from '../support/pricing';

const formOf = (line, locale = EN) => readShorthand(line, NEW_TICKET, locale, BUILT_IN_INDICES).form;

function notionals(form, locale = EN) {
  const { price, errors } = viewTicket(form, locale, sample);
  expect(errors).toEqual({});
  return price.trade.notional;
}

test('amort alone is a straight line over its own term, and the field says so', () => {
  const form = formOf('sell 50m 5y sofr cap amort 25y at 4.5 for Acme');
  expect(form).toMatchObject({ notional: '50m amort 25y straight', end: '5y', capStrike: '4.5', counterparty: 'Acme' });
  expect(notionals(form)).toEqual(Array.from({ length: 20 }, (_, n) => 50e6 - 500_000 * n));
  expect(notionals({ ...form, end: '7y' }).at(-1)).toBe(36.5e6);
});

test('a 30-year mortgage of 100,000 at 6% owes the tabulated 93,054.36 after five years', () => {
  const balances = notionals(formOf('100k 6y ts1 cap 5 amort 30 years mortgage 6%'));
  expect(balances[1]).toBe(99_900.45);
  expect(balances[60]).toBe(93_054.36);
});

test('after any interest-only period, interest and principal come to the annuity’s level payment', () => {
  const loans = fc.record({
    years: fc.integer({ min: 5, max: 40 }),
    quarters: fc.integer({ min: 1, max: 15 }),
    bp: fc.integer({ min: 1, max: 1500 }),
    start: fc.constantFrom('2026-05-29', '2026-08-31', '2027-01-15'),
  });
  const property = fc.property(loans, ({ years, quarters, bp, start }) => {
    const notional = `10m amort ${years}y annuity ${bp}bp interest only ${3 * quarters}m`;
    const balances = notionals({ ...FORM, index: 'USD-SOFR', start, notional });
    expect(balances.slice(0, quarters + 1)).toEqual(Array(quarters + 1).fill(10e6));
    const rate = bp / 4e4;
    const payment = (10e6 * rate) / (1 - (1 + rate) ** (-4 * years));
    for (let n = quarters; n < 19; n++) near(balances[n] * (1 + rate) - balances[n + 1], payment, 0.02);
  });
  fc.assert(property, { numRuns: 15 });
});

test('a decimal comma is read in the rate and the terms', () => {
  const german = { decimal: ',', dateOrder: 'dmy' };
  expect(notionals(formOf('50m 5y cap 4,5 amort 25y mortgage 6,5 io 1,5y', german), german)).toEqual(
    notionals(formOf('50m 5y cap 4.5 io 18mo amort 25y mortgage 6.5')),
  );
});

test.each([
  ['50m 5y cap 4 amort', 'amortisation term after its word'],
  ['50m 5y cap 4 25y amort', 'repeats'],
  ['50m 5y cap 4 amort 25y io', 'interest-only period after its word'],
  ['50m 5y cap 4 io 2y', 'how it is repaid'],
  ['50m 5y cap amort 25y mortgage', 'loan’s rate'],
  ['50m 5y cap 4 amort 25y mortgage 65', '±50%'],
  ['50m 5y cap 4 amort 0y', 'not a term'],
  ['50m 5y cap 4 amort 25y straight mortgage 6', '"straight" is not understood'],
  ['50m amortising 7y cap 4', 'size and term as well'],
  ['amortising 100m 5y cap 4', 'size and term as well'],
])('%s is refused', (line, message) => expect(() => formOf(line)).toThrow(message));

test('the field refuses a loan that is repaid before the deal ends, and a list beside a term', () => {
  const errorOf = (notional) => viewTicket({ ...FORM, notional }, EN, sample).errors.notional;
  expect(errorOf('25m amort 4y')).toContain('repaid before');
  expect(errorOf('25m amort 4y io 1y')).toBeUndefined();
  expect(errorOf('25m; 20m amort 25y')).toContain('not both');
  expect(() => readLeg('buy size? 5y cap 4 amort 25y', FORM, 'dealer', EN, sample)).toThrow('cannot amortise');
});

test('editing one period keeps the others as they were amortised', () => {
  const edit = { row: 1, columns: ['notional'], text: '7m' };
  const edited = editSchedule({ ...FORM, notional: '25m amort 25y' }, edit, EN, sample);
  expect(notionals(edited).slice(0, 4)).toEqual([25e6, 7e6, 24e6, 23.5e6]);
});

test('the dialog takes a term or a balloon, each with an interest-only period', () => {
  const fill = (typed, form = FORM) => fillAmortisation(form, { balloon: '', ...typed }, EN, sample);
  const byTerm = fill({ term: '25 years', interestOnly: '18 months', loanRate: '6' });
  expect(byTerm.notional).toBe('25m amort 25y mortgage 6% io 18m');
  expect(notionals(fill({ interestOnly: '3y', balloon: '20%' }, byTerm))).toEqual([
    ...Array(7).fill(25e6),
    20e6,
    15e6,
    10e6,
  ]);
  expect(() => fill({ interestOnly: '5y' })).toThrow('must end before');
  expect(() => fill({ term: '2y' })).toThrow('repaid before');
  expect(() => fill({ term: '25y', balloon: '5m' })).toThrow('only one');
});
