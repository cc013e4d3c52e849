/** In whose name a deal was done. A trade's own terms name only the other side. */
import type { Parties } from '../../../core/api/pricing';
import { signature, type Desk } from './desk';
import { roleOf } from './role';

/** Call inside the booking's transaction. */
export function saveParties(desk: Desk, deals: readonly { id: string; parties: Parties | undefined }[]): void {
  desk.store.dealParties.saveAll(
    deals.flatMap(({ id, parties }) =>
      parties?.role === 'borrower'
        ? { id, body: { role: parties.role, borrower: parties.borrower }, ...signature(desk) }
        : [],
    ),
  );
}

/** The borrower is the one named at booking, or else that of the loan which the deal hedges. */
export function partiesTo(desk: Desk, id: string): Parties {
  const booked = desk.store.dealParties.find(id)?.body;
  const role = booked?.role ?? roleOf(desk);
  if (role === 'dealer') return {};
  const loan = desk.store.loans.list().find(({ body }) => body.hedges?.includes(id));
  return { role, borrower: booked?.borrower ?? loan?.body.borrower };
}
