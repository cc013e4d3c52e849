/** A deal that hedges a loan, as the borrower sees it. */
import type { Trade } from '../trades/schema';

export interface LoanHedge {
  id: string;
  /** From the borrower's side. */
  terms: Trade;
  /** Whether the deal is booked from the bank's side. */
  reversed: boolean;
}

export const oppositeSide = (terms: Trade): Trade => ({ ...terms, side: terms.side === 'sell' ? 'buy' : 'sell' });

export const reversedSideNotes = (hedges: readonly LoanHedge[]): string[] =>
  hedges.some(({ reversed }) => reversed) ? ['The hedge is booked as sold. These figures are the borrower’s.'] : [];
