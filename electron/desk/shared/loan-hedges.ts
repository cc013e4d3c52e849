import type { Loan } from '../../../core/lending/loan';
import { oppositeSide, type LoanHedge } from '../../../core/lending/loan-hedge';
import { productOf } from '../../../core/trades/products';
import type { Trade } from '../../../core/trades/schema';
import { requireReadable } from '../../../core/trades/unreadable';
import type { DealFinder } from '../../../db/deals';
import type { Desk } from './desk';
import { hedgesOf } from './loan';
import { chosenRole } from './role';

export function loanHedges(desk: Desk, loan: Loan, find?: DealFinder): LoanHedge[] {
  const deals = hedgesOf(desk, loan, find);
  for (const { terms } of deals) requireReadable(terms);
  const reversed = isBookedFromBankSide(desk, deals);
  return deals.map(({ id, terms }) => ({ id, terms: reversed ? oppositeSide(terms) : terms, reversed }));
}

/**
 * Whether a loan's deals were booked from the bank's side. A borrower's desk never books so, and a dealer's does if it
 * sold the loan any protection. A desk that has not chosen its side must have sold it all.
 */
export function isBookedFromBankSide(desk: Desk, deals: readonly { terms: Trade }[]): boolean {
  const protection = deals.filter(({ terms }) => terms.capStrike !== undefined || productOf(terms).fixedLeg);
  const sold = protection.filter(({ terms }) => terms.side === 'sell');
  const role = chosenRole(desk);
  if (role === 'borrower' || sold.length === 0) return false;
  return role === 'dealer' || sold.length === protection.length;
}
