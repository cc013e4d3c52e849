/** Keeps a host's own file in step with its shared desk: the published market, and how a lost save ended. */
import { isOpenDoubt } from '../../db/shared/doubts';
import type { Stamps } from '../../db/stamps';
import type { Desk } from './shared/desk';

/** Changes whenever the answer of the `sharedDesk` method may have. */
export function sharingStamp(desk: Desk, { sharing, market }: Stamps): string {
  const heard = desk.heard?.();
  if (!heard) return sharing;
  const doubt = desk.store.sharing?.doubt();
  return [sharing, market, heard.right, heard.trouble?.problem, doubt?.outcome === 'sent' ? '' : doubt?.outcome].join();
}

/** Each call looks at what was last heard, and has `follow` run if that calls for it and it is not running already. */
export function follower(desk: Desk, follow: () => Promise<{ ok: boolean }>): () => Promise<void> {
  let followed: string | undefined;
  let following = false;
  return async () => {
    const heard = desk.heard?.();
    if (!heard || heard.trouble || following) return;
    const wanted = `${heard.stamps.market} ${heard.connections}`;
    if (wanted === followed && !isOpenDoubt(desk.store.sharing?.doubt())) return;
    following = true;
    if ((await follow().finally(() => (following = false))).ok) followed = wanted;
  };
}
