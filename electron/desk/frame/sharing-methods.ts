/** A shared desk's connection, and its published market. */
import { z } from 'zod';
import { InputError } from '../../../core/basics/errors';
import type { Sharing } from '../../../db/sharing';
import { method, signature, type Desk } from '../shared/desk';
import { workingMarket } from '../shared/working-market';

function sharingOf({ store }: Desk): Sharing {
  if (!store.sharing) throw new InputError('This desk is not shared, so it has no published market');
  return store.sharing;
}

/** `over` is the stamp of a published market that the user has agreed to replace. */
export function publishMarket(desk: Desk, over?: string): { message: string; asOf: string } {
  const sharing = sharingOf(desk);
  return desk.store.transaction(() => {
    const { data } = workingMarket(desk);
    sharing.publish(data, signature(desk), over);
    const sampled = [...data.curves, ...data.surfaces].some(({ illustrative }) => illustrative);
    return {
      message: `Published the market of ${data.asOf}.${sampled ? ' It holds illustrative data.' : ''}`,
      asOf: data.asOf,
    };
  });
}

export const sharingMethods = {
  /** Null for a desk in a file. It never waits on the network. */
  sharedDesk: method(z.null(), (desk) => {
    const { sharing } = desk.store;
    if (!sharing) return null;
    const { right = null, trouble = null } = desk.heard?.() ?? {};
    const doubt = sharing.doubt();
    return {
      address: sharing.address,
      name: desk.address?.database ?? '',
      user: desk.user,
      right,
      trouble,
      doubt: doubt && doubt.outcome !== 'sent' ? doubt : null,
      ...sharing.standing(),
    };
  }),

  publishMarket: method(z.strictObject({ over: z.string().max(100).optional() }), (desk, { over }) =>
    publishMarket(desk, over),
  ),

  takePublished: method(z.null(), (desk) => {
    sharingOf(desk).takePublished(signature(desk));
    return null;
  }),

  followPublished: method(z.null(), (desk) => {
    sharingOf(desk).follow(signature(desk));
    return null;
  }),

  dismissDoubt: method(z.null(), (desk) => {
    sharingOf(desk).dismissDoubt();
    return null;
  }),
};
