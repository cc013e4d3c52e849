/** The sample desk's loans: three that are capped, and one that is out to bid. */
import { toIso, type Day } from '../dates/day';
import { addTenor } from '../dates/tenor';
import type { Loan } from '../lending/loan';
import { range } from '../math/arrays';
import { SAMPLE_INDICES } from './markets';

export interface SampleLoan {
  loan: Loan;
  /** Set on a loan that has yet to close: each bank's premium, as a multiple of the mid. */
  bids?: Record<string, number>;
}

const LENDER = 'Imaginary Debt Fund';

export function sampleLoans(asOf: Day): SampleLoan[] {
  const daysAgo = (days: number): string => toIso(asOf - days);
  const monthly = { index: SAMPLE_INDICES.USD, frequency: '1M' };
  return [
    {
      loan: {
        id: 'Anytown Gardens',
        borrower: 'Anytown Apartments',
        lender: LENDER,
        terms: { ...monthly, notional: 42e6, start: daysAgo(660), end: '2Y', margin: 0.0275 },
        extensions: [{ term: '1Y', strike: 0.04 }, { term: '1Y' }],
        requirements: { strike: 0.035, rating: 'A-', escrowFactor: 1.25, escrowBalance: 60_000 },
      },
    },
    {
      loan: {
        id: 'Placeholder Plaza',
        borrower: 'Placeholder Hotels',
        lender: 'Specimen Life',
        terms: { ...monthly, notional: 65e6, start: daysAgo(300), end: '3Y', margin: 0.032, floorStrike: 0.02 },
        extensions: [{ term: '1Y' }],
        requirements: { strike: 0.05, income: 6.9e6, coverage: 1.2 },
      },
    },
    {
      loan: {
        id: 'Nowhere House',
        borrower: 'Nowhere Estates',
        lender: LENDER,
        terms: {
          index: SAMPLE_INDICES.GBP,
          notional: range(20).map((quarter) => 30e6 - 150_000 * quarter),
          start: daysAgo(200),
          end: '5Y',
          margin: 0.021,
        },
        requirements: { strike: 0.045 },
      },
    },
    {
      loan: {
        id: 'Mock Tower',
        borrower: 'Mock Offices',
        lender: LENDER,
        terms: { ...monthly, notional: 55e6, start: toIso(addTenor(asOf, '2W')), end: '3Y', margin: 0.029 },
        extensions: [{ term: '1Y' }, { term: '1Y' }],
        requirements: { strike: 0.045, income: 5.4e6, coverage: 1.25, rating: 'A-' },
      },
      bids: { 'Example Bank': 1.07, 'Specimen Securities': 1.04, 'Banque Fictive': 1.12 },
    },
  ];
}
