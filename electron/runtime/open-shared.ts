/** Opens a shared desk for a command, or for a host, which also monitors the server. */
import { StorageError } from '../../db/errors';
import type { Address } from '../../db/shared/address';
import type { ServerStatus, ServerMonitor } from '../../db/shared/monitor';
import { openShared, createSharedStore, type OpenOptions } from '../../db/shared/store';
import { TOPICS, type Stamps } from '../../db/stamps';
import type { Store } from '../../db/store';

export interface Monitoring {
  /** 1 while the server cannot be used. Workers share it. */
  serverDown: Int32Array;
  onChange: () => void;
}

export interface SharedOpenOptions extends Pick<OpenOptions, 'mustExist' | 'readOnly'> {
  path: string;
  address: Address;
  user: string;
  script: string;
  monitoring?: Monitoring | undefined;
}

/** A screen that failed while the server was away asks again, since every stamp changes when it is back. */
const monitoredStamps = ({ stamps, connections }: ServerStatus): Stamps =>
  Object.fromEntries(TOPICS.map((topic) => [topic, `${stamps[topic]}#${connections}`])) as Stamps;

export async function openSharedStore(
  { path, address, user, script, monitoring, mustExist, readOnly }: SharedOpenOptions,
  now: Date,
): Promise<{ store: Store; monitor?: ServerMonitor }> {
  const location = { path, address, script };
  const { server, local } = await openShared(location, now, {
    mustExist,
    readOnly,
    mayBeOffline: monitoring !== undefined,
  });
  const monitor =
    monitoring &&
    (await import('../../db/shared/monitor')).monitorServer(address, monitoring.serverDown, () =>
      monitoring.onChange(),
    );
  await monitor?.started;
  const store = createSharedStore(server, local, location, monitor && ((): Stamps => monitoredStamps(monitor.status)));
  try {
    if (!monitor?.status.outage) store.sharing?.follow({ at: now.toISOString(), user });
  } catch (error) {
    // A host follows again as soon as it can.
    if (!(monitor && error instanceof StorageError)) {
      store.close();
      await monitor?.close();
      throw error;
    }
  }
  return { store, monitor };
}
