/**
 * A synchronous connection to PostgreSQL, like SQLite's, so that one store serves both databases.
 * The driver runs in a thread of its own, and the caller sleeps until that thread wakes it.
 */
import { once } from 'node:events';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { QueryResult, Statement } from '../connection';
import type { Address } from './address';
import type { DriverError } from './server-errors';

export interface Request {
  /** They are pipelined, so they take one round trip. */
  statements: readonly Statement[];
  /** Whether a transaction is open before it, and after. */
  inTransactionBefore: boolean;
  inTransactionAfter: boolean;
  timeoutMs: number;
}

/** Each statement's result, or the first error. */
export type Response = { results: QueryResult<object>[] } | { error: DriverError };

export interface ThreadSetup {
  address: Address;
  port: MessagePort;
  /** The first is set when a response is ready. The second is the heartbeat, which counts up during a query. */
  signals: Int32Array;
  /** While it is 1, a reply is waited for no longer: the monitor has found the server down. */
  serverDown?: Int32Array | undefined;
}

export interface SyncConnection {
  query(request: Request): Response;
  /** The same, without blocking this thread. No other query may be sent meanwhile. */
  queryAsync(request: Request): Promise<Response>;
  close(): void;
}

/** A thread with no heartbeat for this long has died. */
const HEARTBEAT_TIMEOUT_MS = 20_000;
const THREAD_DIED: Response = {
  error: { code: '', message: 'its connection’s thread has ended', rejectedByServer: false },
};

interface ConnectionThread extends Omit<ThreadSetup, 'address'> {
  worker: Worker;
}

export function openSyncConnection(address: Address, script: string, serverDown?: Int32Array): SyncConnection {
  let thread: ConnectionThread | undefined;

  function start(): ConnectionThread {
    const { port1, port2 } = new MessageChannel();
    const signals = new Int32Array(new SharedArrayBuffer(8));
    const workerData: ThreadSetup = { address, port: port2, signals, serverDown };
    const worker = new Worker(script, { workerData, transferList: [port2], execArgv: [] });
    // Its death shows as a request that is not answered.
    worker.on('error', () => undefined).unref();
    return { worker, port: port1, signals };
  }

  function send(request: Request): ConnectionThread {
    thread ??= start();
    Atomics.store(thread.signals, 0, 0);
    thread.port.postMessage(request);
    return thread;
  }

  function close(): void {
    thread?.port.close();
    thread = undefined;
  }

  function wait(signals: Int32Array): boolean {
    for (let heartbeat = -1; heartbeat !== Atomics.load(signals, 1);) {
      heartbeat = Atomics.load(signals, 1);
      // A wake-up meant for the last request can come late, so the flag decides.
      while (Atomics.load(signals, 0) === 0 && Atomics.wait(signals, 0, 0, HEARTBEAT_TIMEOUT_MS) !== 'timed-out');
      if (Atomics.load(signals, 0) === 1) return true;
    }
    close();
    return false;
  }

  return {
    query(request) {
      const { port, signals } = send(request);
      return wait(signals) ? (receiveMessageOnPort(port)?.message as Response) : THREAD_DIED;
    },
    async queryAsync(request) {
      const { port, worker, signals } = send(request);
      const [response] = (await Promise.race([
        once(port, 'message'),
        once(worker, 'exit').then(() => [THREAD_DIED]),
      ])) as Response[];
      // The flag follows the message, and must not be taken for the next request's.
      if (response !== THREAD_DIED) wait(signals);
      return response;
    },
    close,
  };
}
