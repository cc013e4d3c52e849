import type { Output } from '../client/api';

/** The loans whose name, borrower and lender hold every word of the line. */
export function loansMatching(loans: Output<'loans'>, line: string): Output<'loans'> {
  const words = line.toLowerCase().split(/\s+/);
  return loans.filter(({ id, borrower, lender }) =>
    words.every((word) => `loan ${id} ${borrower} ${lender}`.toLowerCase().includes(word)),
  );
}
