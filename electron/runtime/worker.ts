/** Runs methods on a connection of its own, so that the main thread never computes or waits for a lock. */
import { parentPort, workerData } from 'node:worker_threads';
import { joinShared } from '../../db/shared/store';
import { joinStore, type Store } from '../../db/store';
import { invoke } from '../desk/api';
import type { Desk } from '../desk/shared/desk';
import { Cancelled, describeFailure } from '../desk/shared/failure';
import { builtScript, SERVER_SCRIPT } from './built-script';
import { revalueAll } from './revalue-all';
import type { WorkerAnswer, WorkerJob, WorkerSetup } from './worker-thread';

const { path, address, user, readOnly, down } = workerData as WorkerSetup;
const cache: Desk['cache'] = new Map();
const REPORT_EVERY_MS = 100;
const POOL_KEEP_ALIVE_MS = 60_000;
let store: Store | undefined;

const join = (): Store =>
  address
    ? joinShared({ path, address, down, script: builtScript(SERVER_SCRIPT) }, readOnly)
    : joinStore(path, readOnly);

const answer = (message: WorkerAnswer): void => parentPort?.postMessage(message);

const fail = (error: unknown): void => answer({ reply: { ok: false, error: describeFailure(error) } });

parentPort?.on('messageerror', fail);
parentPort?.on('message', ({ method, input, key, cancelled }: WorkerJob) => {
  let reported = performance.now();
  const desk: Desk = {
    path,
    address,
    user,
    cache,
    get store() {
      return (store ??= join());
    },
    revalue: (deals, market, moves, options) =>
      revalueAll(deals, market, moves, { ...options, keepAliveMs: POOL_KEEP_ALIVE_MS }),
    now: () => new Date(),
    restore: () => Promise.reject(new Error('a worker cannot restore')),
    progress(share) {
      if (Atomics.load(cancelled, 0) === 1) throw new Cancelled();
      if (performance.now() - reported < REPORT_EVERY_MS) return;
      reported = performance.now();
      answer({ share });
    },
  };
  void invoke(desk, method, input, readOnly ? undefined : key)
    .then((reply) => answer({ reply }))
    .catch(fail);
});
