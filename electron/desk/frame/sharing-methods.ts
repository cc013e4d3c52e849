/** A shared desk's connection, and its published market. */
import { z } from 'zod';
import { InputError } from '../../../core/basics/errors';
import { counted } from '../../../core/basics/text';
import { withHeldDefinitions, withHeldFixings } from '../../../core/market/merge';
import { indicesOf, parseMarket, type MarketData } from '../../../core/market/schema';
import type { Sharing } from '../../../db/sharing';
import { method, signature, type Desk } from '../shared/desk';
import { isOvertaken } from '../shared/unpublished';
import { workingMarket } from '../shared/working-market';

function sharingOf({ store }: Desk): Sharing {
  if (!store.sharing) throw new InputError('This desk is not shared, so it has no published market');
  return store.sharing;
}

const fixingsLacking = (market: MarketData, from: MarketData | undefined): number =>
  Object.entries(from?.fixings ?? {}).flatMap(([index, rates]) =>
    Object.keys(rates ?? {}).filter((date) => market.fixings[index]?.[date] === undefined),
  ).length;

function refuseStranding(desk: Desk, market: MarketData, held: MarketData): void {
  const ours = indicesOf(market);
  const theirs = indicesOf(held);
  const lost = [
    ...theirs.names.filter((name) => !ours.names.includes(name)),
    ...theirs.calendarNames.filter((name) => !ours.calendarNames.includes(name)),
  ];
  for (const name of lost) {
    const user = desk.store.deals
      .list()
      .find(
        ({ terms: { index, calendars }, cancelled }) => !cancelled && (index === name || calendars?.includes(name)),
      );
    if (user)
      throw new InputError(
        `Your market lacks ${name}, which the deal ${user.id} uses, so nothing was published. Define it, or take the published market.`,
      );
  }
}

/** `over` is the stamp of a published market that the user has agreed to replace. */
export function publishMarket(desk: Desk, over?: string): { message: string; asOf: string } {
  const sharing = sharingOf(desk);
  return desk.store.transaction(() => {
    const { data: own } = workingMarket(desk);
    const held = sharing.market();
    // Fixings and definitions outlive a change of market, and these were published after this one left off.
    const data =
      held && isOvertaken(desk) ? parseMarket(withHeldFixings(withHeldDefinitions(own, held), held.fixings)) : own;
    if (held) refuseStranding(desk, data, held);
    sharing.publish(data, signature(desk), over);
    const sampled = [...data.curves, ...data.surfaces].some(({ illustrative }) => illustrative);
    const kept = fixingsLacking(own, data);
    const dropped = fixingsLacking(data, held);
    const remarks = [
      kept > 0 && `It keeps ${counted(kept, 'fixing')} that yours lacked.`,
      dropped > 0 && `It drops ${counted(dropped, 'fixing')} that the last one had.`,
      sampled && 'It holds illustrative data.',
    ];
    return {
      message: [`Published the market of ${data.asOf}.`, ...remarks].filter(Boolean).join(' '),
      asOf: data.asOf,
    };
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
      trouble: outage,
      doubt: commit && commit.outcome !== 'sent' ? commit : null,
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

  dismissDoubt: method('save', z.null(), (desk) => {
    sharingOf(desk).dismissInDoubtCommit();
    return null;
  }),
};
