/** Keeps a host's own file in step with its shared desk: the published market, and how a lost save ended. */
import { isOpenDoubt } from '../../db/shared/in-doubt';
import type { Desk } from '../desk/shared/desk';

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
