// @storage: loans
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hedgeFit } from '../../core/borrower/hedge-fit';
import { readLoanForm, writeLoanForm } from '../../core/borrower/loan-form';
import { fromIso } from '../../core/dates/day';
import { BUILT_IN_INDICES as indices } from '../../core/indices/built-in';
import { capOnLoan } from '../../core/lending/loan';
import { testDesk } from '../support/desk';
import { EN } from '../support/pricing';

const DE = { decimal: ',', dateOrder: 'dmy' };
const LOAN = {
  id: 'Quay',
  terms: { index: 'EUR-EURIBOR-6M', notional: [10e6, 9e6, 8e6, 7e6], start: '2027-06-15', end: '2Y', margin: 0.0275 },
  requirements: { strike: 0.03 },
};
const FORM = writeLoanForm(LOAN, EN);
const typed = (group, change) => ({
  ...FORM,
  [group]: group === 'extensions' ? change : { ...FORM[group], ...change },
});

describe('the form', () => {
  test('reads a German user’s figures and dates', () => {
    const form = typed('terms', { notional: '12.500.000,50', start: '01.06.2027', margin: '2,75', floorStrike: '0' });
    const { loan } = readLoanForm({ ...form, requirements: { coverage: '1,25x', strike: '4,5' } }, DE, indices);
    expect(loan.terms).toMatchObject({ notional: 12500000.5, start: '2027-06-01', margin: 0.0275, floorStrike: 0 });
    expect(loan.requirements).toEqual({ coverage: 1.25, strike: 0.045 });
  });

  test('gives back the loan that it was written from', () => {
    const whole = (max, per) => fc.integer({ min: per / 10, max }).map((n) => n / per);
    fc.assert(
      fc.property(
        whole(1e12, 100),
        whole(9e4, 1e5),
        whole(9999, 1000),
        fc.constantFrom(EN, DE),
        (cash, rate, times, locale) => {
          const loan = {
            ...LOAN,
            terms: { ...LOAN.terms, notional: cash, margin: rate },
            extensions: [{ term: '1Y', strike: rate, coverage: times }],
            requirements: { income: cash, escrowFactor: times },
          };
          expect(readLoanForm(writeLoanForm(loan, locale), locale, indices).loan).toEqual(loan);
        },
      ),
      { seed: 15 },
    );
  });

  test.each([
    ['names', { id: ' ' }, 'names.id', /needed/],
    ['terms', { margin: '275' }, 'terms.margin', /275bp/],
    ['terms', { notional: '1m; 2m' }, 'terms.notional', /4 are needed/],
    ['terms', { floorStrike: '1; 2' }, 'terms.floorStrike', /4 are needed/],
    ['terms', { notional: '-1m' }, 'terms.notional', /at least 0/],
    ['terms', { end: '2020-01-01' }, 'terms.end', /not after/],
    ['terms', { dates: '2027-06-15; 2027-01-15' }, 'terms.dates', /not after/],
    ['requirements', { coverage: '125' }, 'requirements.coverage', /at most 100/],
    ['extensions', [{ term: '1y' }, { term: '1y', income: '-5' }], 'extensions.1.income', /at least 0/],
    ['extensions', [{ term: 'soon' }], 'extensions.0.term', /soon/],
  ])('refuses %s %j', (group, change, place, words) => {
    const { loan, errors } = readLoanForm(typed(group, change), EN, indices);
    expect(loan).toBeUndefined();
    expect(errors).toEqual({ [place]: expect.stringMatching(words) });
  });
});

describe('the record', () => {
  test('keeps a hedge attached meanwhile, but refuses to overwrite changed terms', async () => {
    const { call, bookTicket, desk } = await testDesk();
    const save = (form, seen) => call('saveLoanForm', { form, locale: EN, seen });
    await save(FORM, 0);
    await expect(save(FORM, 0)).rejects.toThrow(/already a loan/);
    await expect(save(typed('terms', { end: 'x' }), 1)).rejects.toThrow(/terms.end/);
    await bookTicket();
    await call('attachHedge', { loan: 'Quay', deal: 'D1' });
    await save(typed('terms', { margin: '3' }), 1);
    expect(desk.store.loans.find('Quay').body).toMatchObject({ hedges: ['D1'], terms: { margin: 0.03 } });
    await expect(save(FORM, 1)).rejects.toThrow(/has changed/);
    const versions = await call('loanVersions', { loan: 'Quay', locale: EN });
    expect(versions.map(({ changes }) => changes)).toEqual([['terms.margin'], ['hedges'], []]);
  });

  test('a deal hedges one loan, even when a removed one comes back', async () => {
    const { call, bookTicket } = await testDesk();
    for (const id of ['Quay', 'Mill']) await call('saveLoan', { loan: { ...LOAN, id } });
    await bookTicket();
    await call('attachHedge', { loan: 'Quay', deal: 'D1' });
    await expect(call('attachHedge', { loan: 'Mill', deal: 'D1' })).rejects.toThrow(/already hedges/);
    await call('removeLoan', { loan: 'Quay' });
    await expect(call('saveLoanForm', { form: FORM, locale: EN, seen: 0 })).rejects.toThrow(/removed loan/);
    await call('attachHedge', { loan: 'Mill', deal: 'D1' });
    await call('restoreLoan', { loan: 'Quay' });
    expect((await call('loans')).map(({ id, hedges }) => `${id} ${hedges}`)).toEqual(['Quay 0', 'Mill 1']);
  });

  test('a cap booked from the loan’s ticket matches it', async () => {
    const { call, bookTicket } = await testDesk();
    await call('saveLoan', { loan: LOAN });
    await bookTicket(await call('loanTicket', { loan: 'Quay', locale: EN }));
    await call('attachHedge', { loan: 'Quay', deal: 'D1' });
    expect(await call('loanHedges', { loan: 'Quay', locale: EN })).toMatchObject({
      hedges: [{ mismatches: [] }],
      together: [],
    });
  });
});

test('the ticket takes the cover strike where that is the lower', async () => {
  const { call } = await testDesk();
  await call('saveLoan', { loan: { ...LOAN, requirements: { strike: 0.03, income: 625_000, coverage: 1.25 } } });
  // 500,000 of interest on 10m over 365/360 is 4.931507%, less the margin.
  expect((await call('loanTicket', { loan: 'Quay', locale: EN })).capStrike).toBe('2.1815%');
});

describe('how hedges fit', () => {
  const CAP = capOnLoan(LOAN, 0.03);
  const mismatches = (...changes) => {
    const judging = { asOf: fromIso('2027-01-04'), indices, decimal: '.' };
    const { each, together } = hedgeFit(
      LOAN,
      changes.map((change) => ({ ...CAP, ...change })),
      judging,
    );
    return [...each.flat(), ...together].join(' ');
  };

  test('caps may share the balance, follow one another, or be struck all-in', () => {
    expect(mismatches({ notional: 5e6 }, { notional: [5e6, 4e6, 3e6, 2e6] })).toBe('');
    expect(
      mismatches({ end: '1Y', notional: [10e6, 9e6] }, { start: '2028-06-15', end: '1Y', notional: [8e6, 7e6] }),
    ).toBe('');
    expect(mismatches({ strikeOn: 'all-in', capStrike: 0.0575 })).toBe('');
  });

  test.each([
    [{ capStrike: 0.0301 }, /3\.01%, is above the lender’s 3%/],
    [{ index: 'EUR-EURIBOR-3M', frequency: '6M' }, /on EUR-EURIBOR-3M, and the loan/],
    [{ notional: 9e6 }, /below the balance in 1 period, first from 2027-06-15.*above the balance in 2 periods/],
    [{ end: '1Y', notional: [10e6, 9e6] }, /^The hedges end on 2028-06-15, and the loan on 2029-06-15\.$/],
    [{ includeFirst: false }, /below the balance in 1 period/],
    [{ unwinds: [{ date: '2027-01-01', share: 0.5, fee: 0 }] }, /below the balance in 4 periods/],
    [{ start: '2027-06-22' }, /not one of the loan’s/],
    [{ side: 'sell' }, /does not protect.*No deal limits/],
    [{ product: 'corridor', upperStrike: 0.05 }, /stops protecting/],
  ])('%j is pointed out', (change, words) => expect(mismatches(change)).toMatch(words));
});
