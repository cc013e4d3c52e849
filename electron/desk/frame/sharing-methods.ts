/** A shared desk's connection, and its published market. */
import { z } from 'zod';
import { InputError } from '../../../core/api/basics';
import { preparePublication } from '../../../core/api/market-edits';
import type { Sharing } from '../../../db/sharing';
import { method, signature, type Desk } from '../shared/desk';
import { isMarketSuperseded } from '../shared/unpublished';
import { workingMarket } from '../shared/working-market';

function sharingOf({ store }: Desk): Sharing {
  if (!store.sharing) throw new InputError('This desk is not shared, so it has no published market');
  return store.sharing;
}

/** `over` is the stamp of a published market that the user has agreed to replace. */
export function publishMarket(desk: Desk, over?: string): { message: string; asOf: string } {
  const sharing = sharingOf(desk);
  return desk.store.transaction(() => {
    const { market, message } = preparePublication(workingMarket(desk).data, {
      published: sharing.market(),
      superseded: isMarketSuperseded(desk),
      deals: () => desk.store.deals.list().filter(({ cancelled }) => !cancelled),
    });
    sharing.publish(market, signature(desk), over);
    return { message, asOf: market.asOf };
  });
}

export const sharingMethods = {
  /** Null for a desk in a file. It never waits on the network. */
  sharedDesk: method('main', z.null(), (desk) => {
    const { sharing } = desk.store;
    if (!sharing) return null;
    const { right = null, outage = null } = desk.serverStatus?.() ?? {};
    const commit = sharing.inDoubtCommit();
    return {
      address: sharing.address,
      name: desk.address?.database ?? '',
      user: desk.user,
      right,
      outage,
      inDoubtCommit: commit && commit.outcome !== 'sent' ? commit : null,
      ...sharing.marketStatus(),
    };
  }),

  publishMarket: method('save', z.strictObject({ over: z.string().max(100).optional() }), (desk, { over }) =>
    publishMarket(desk, over),
  ),

  followPublished: method('save', z.null(), (desk) => {
    sharingOf(desk).follow(signature(desk));
    return null;
  }),

  dismissInDoubtCommit: method('save', z.null(), (desk) => {
    sharingOf(desk).dismissInDoubtCommit();
    return null;
  }),
};
