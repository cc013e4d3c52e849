/** A loan's hedges from the borrower's side, whichever side they were booked from. */
import { oppositeSide, type LoanHedge } from '../lending/loan-hedge';
import { productOf } from '../trades/products';
import type { Trade } from '../trades/schema';
import { requireReadable } from '../trades/unreadable';
import type { PortfolioDeal } from './deal-version';

/** Undefined on a desk that has not chosen its side. */
type DeskRole = 'dealer' | 'borrower' | null | undefined;

/**
 * A borrower's desk never books from the bank's side, and a dealer's does if it sold the loan any protection. A desk that
 * has not chosen its side must have sold all of it.
 */
export function isBankSide(deals: readonly { terms: Trade }[], role: DeskRole): boolean {
  const protection = deals.filter(({ terms }) => terms.capStrike !== undefined || productOf(terms).fixedLeg);
  const sold = protection.filter(({ terms }) => terms.side === 'sell');
  if (role === 'borrower' || sold.length === 0) return false;
  return role === 'dealer' || sold.length === protection.length;
}

export function fromBorrowerSide(deals: readonly PortfolioDeal[], role: DeskRole): LoanHedge[] {
  for (const { terms } of deals) requireReadable(terms);
  const reversed = isBankSide(deals, role);
  return deals.map(({ id, terms }) => ({ id, terms: reversed ? oppositeSide(terms) : terms, reversed }));
}
