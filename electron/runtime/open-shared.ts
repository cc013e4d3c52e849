/** Opens a shared desk for a command, or for a host, which also watches the server. */
import { StorageError } from '../../db/errors';
import type { Address } from '../../db/shared/address';
import type { Heard, Watch } from '../../db/shared/monitor';
import { openShared, sharedStoreOn, type Opening } from '../../db/shared/store';
import { TOPICS, type Stamps } from '../../db/stamps';
import type { Store } from '../../db/store';

export interface Watching {
  /** 1 while the server cannot be used. Workers share it. */
  down: Int32Array;
  onChange: () => void;
}

export interface SharedOpening extends Pick<Opening, 'mustExist'> {
  path: string;
  address: Address;
  user: string;
  script: string;
  watching?: Watching | undefined;
}

/** A screen that failed while the server was away asks again, since every stamp changes when it is back. */
const stampsHeard = ({ stamps, connections }: Heard): Stamps =>
  Object.fromEntries(TOPICS.map((topic) => [topic, `${stamps[topic]}#${connections}`])) as Stamps;

export async function openSharedStore(
  { path, address, user, script, watching, mustExist }: SharedOpening,
  now: Date,
): Promise<{ store: Store; watch?: Watch }> {
  const place = { path, address, script };
  const { server, own } = await openShared(place, now, { mustExist, mayBeOffline: watching !== undefined });
  const watch =
    watching && (await import('../../db/shared/monitor')).watchServer(address, watching.down, () => watching.onChange());
  await watch?.started;
  const store = sharedStoreOn(server, own, place, watch && ((): Stamps => stampsHeard(watch.heard)));
  try {
    if (!watch?.heard.trouble) store.sharing?.follow({ at: now.toISOString(), user });
  } catch (error) {
    // A host follows again as soon as it can.
    if (!(watch && error instanceof StorageError)) {
      store.close();
      await watch?.close();
      throw error;
    }
  }
  return { store, watch };
}
