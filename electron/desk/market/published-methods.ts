/** Leaving one's own market for a shared desk's published one. */
import { z } from 'zod';
import { InputError } from '../../../core/api/basics';
import { confirmedSchema, type Confirmed } from '../shared/confirmation';
import { method, type Desk } from '../shared/desk';
import { commitMarket } from './commit';

/** Returns the warnings that were confirmed. */
export function takePublished(desk: Desk, confirmed: Confirmed): string[] {
  const { sharing } = desk.store;
  if (!sharing) throw new InputError('This desk is not shared, so it has no published market');
  return desk.store.transaction(() => {
    const market = sharing.market();
    if (!market) throw new InputError('No market has been published on this desk yet');
    return commitMarket(desk, { market, label: 'Published market', storedAs: 'published' }, confirmed);
  });
}

export const publishedMethods = {
  takePublished: method('save', z.strictObject({ confirmed: confirmedSchema }).nullable(), (desk, input) => {
    takePublished(desk, input?.confirmed);
    return null;
  }),
};
