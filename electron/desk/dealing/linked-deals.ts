/** The stored deals that a change must take with it. */
import { committedTogether, hedgesInSameBook } from '../../../core/api/dealing';
import type { DealVersion } from '../../../db/deals';
import type { Desk } from '../shared/desk';
import { legsByDeal } from '../shared/packages';

export const linkedHedges = (desk: Desk, deals: readonly DealVersion[]): DealVersion[] =>
  hedgesInSameBook(deals, desk.store.deals.hedges());

export function changedTogether(desk: Desk, deals: readonly DealVersion[]): DealVersion[] {
  const stored = desk.store.deals;
  const packages = legsByDeal(desk);
  const histories = stored.versionsOfEach(deals.map(({ id }) => id));
  return committedTogether(deals, {
    find: stored.finder(),
    versionsOf: (id) => histories.get(id) ?? stored.versionsOf(id),
    legsOf: (id) => packages.get(id)?.deals ?? [],
    hedges: () => stored.hedges(),
  });
}
