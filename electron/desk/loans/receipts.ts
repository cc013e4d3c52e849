/** The stored receipts of a loan's hedges. */
import { randomUUID } from 'node:crypto';
import { cash } from '../../../core/api/basics';
import {
  checkReceipt,
  findPayout,
  reconcilePayouts,
  type HedgePayout,
  type LoanPayouts,
  type Receipt,
} from '../../../core/api/loans';
import { Conflict, type OtherChange } from '../../../db/conflicts';
import type { StoredRecord } from '../../../db/records';
import { signature, today, type Desk } from '../shared/desk';
import { loanOf } from '../shared/loan';
import { loanHedges } from '../shared/loan-hedges';
import { workingMarket } from '../shared/working-market';

export function loanPayouts(desk: Desk, id: string): LoanPayouts {
  const loan = loanOf(desk, id);
  const hedges = loanHedges(desk, loan);
  const receipts = desk.store.receipts
    .list()
    .filter(({ body }) => loan.hedges?.includes(body.deal))
    .map(({ id: receipt, body }) => ({ ...body, id: receipt }));
  return reconcilePayouts(hedges, receipts, workingMarket(desk), today(desk));
}

export const payoutOn = (desk: Desk, loan: string, deal: string, payDate: string): HedgePayout =>
  findPayout(loanHedges(desk, loanOf(desk, loan)), { loan, deal, payDate }, workingMarket(desk));

export const receiptChange = ({ at, user, removed, body }: StoredRecord<Receipt>): OtherChange => ({
  at,
  user,
  did: `${removed ? 'removed' : 'recorded'} a receipt of ${cash(body.amount)} dated ${body.date}`,
});

/** Call inside a transaction. `seen` holds the ids of the payout's receipts that the user saw. */
export function addReceipt(desk: Desk, loan: string, receipt: Receipt, seen: readonly string[]): void {
  const { deal, payDate } = receipt;
  checkReceipt(receipt, payoutOn(desk, loan, deal, payDate), workingMarket(desk), today(desk));
  const held = desk.store.receipts.list().filter(({ body }) => body.deal === deal && body.payDate === payDate);
  const added = held.filter(({ id }) => !seen.includes(id));
  const gone = seen.filter((id) => !held.some((other) => other.id === id));
  if (added.length + gone.length > 0)
    throw new Conflict(
      [...gone.flatMap((id) => desk.store.receipts.versionsOf(id).slice(-1)), ...added].map(receiptChange),
    );
  desk.store.receipts.save({ id: randomUUID(), body: receipt, ...signature(desk) });
}
