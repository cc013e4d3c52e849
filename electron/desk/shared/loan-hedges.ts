/** Loads a loan's hedges, as its borrower sees them. */
import { fromBorrowerSide, isBankSide, type Loan, type LoanHedge } from '../../../core/api/loans';
import type { Trade } from '../../../core/api/trades';
import type { DealFinder } from '../../../db/deals';
import type { Desk } from './desk';
import { hedgesOf } from './loan';
import { chosenRole } from './role';

export const loanHedges = (desk: Desk, loan: Loan, find?: DealFinder): LoanHedge[] =>
  fromBorrowerSide(hedgesOf(desk, loan, find), chosenRole(desk));

export const isBookedFromBankSide = (desk: Desk, deals: readonly { terms: Trade }[]): boolean =>
  isBankSide(deals, chosenRole(desk));
