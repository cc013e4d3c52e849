/**
 * A connection whose calls return when they are answered, as SQLite's do, so that one store serves both databases.
 * The driver runs in a thread of its own, and the caller sleeps until that thread wakes it.
 */
import { once } from 'node:events';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { Answer } from '../connection';
import type { Address } from './address';
import type { Fault } from './server-errors';

export interface Request {
  sql: string;
  values: readonly unknown[];
  /** Whether a transaction is open before it, and after. */
  within: boolean;
  holds: boolean;
  patience: number;
}

export type Response = Answer<unknown> | { fault: Fault };

export interface ThreadSetup {
  address: Address;
  port: MessagePort;
  /** The first is set when a response is ready. The second counts up while the thread is at work. */
  signals: Int32Array;
  /** While it is 1, a reply is waited for no longer: whoever watches the server has found it gone. */
  down?: Int32Array | undefined;
}

export interface Line {
  ask(request: Request): Response;
  /** The same, without holding up this thread. Nothing else may be asked meanwhile. */
  askLater(request: Request): Promise<Response>;
  close(): void;
}

/** A thread with no pulse for this long has died. */
const PULSE_MS = 20_000;
const DEAD: Response = { fault: { code: '', message: 'its connection’s thread has ended', refused: false } };

interface Running extends Omit<ThreadSetup, 'address'> {
  worker: Worker;
}

export function openLine(address: Address, script: string, down?: Int32Array): Line {
  let running: Running | undefined;

  function start(): Running {
    const { port1, port2 } = new MessageChannel();
    const signals = new Int32Array(new SharedArrayBuffer(8));
    const workerData: ThreadSetup = { address, port: port2, signals, down };
    const worker = new Worker(script, { workerData, transferList: [port2], execArgv: [] });
    // Its death shows as a request that is not answered.
    worker.on('error', () => undefined).unref();
    return { worker, port: port1, signals };
  }

  function send(request: Request): Running {
    running ??= start();
    Atomics.store(running.signals, 0, 0);
    running.port.postMessage(request);
    return running;
  }

  function close(): void {
    running?.port.close();
    running = undefined;
  }

  function wait(signals: Int32Array): boolean {
    for (let pulse = -1; pulse !== Atomics.load(signals, 1);) {
      pulse = Atomics.load(signals, 1);
      // A wake-up meant for the last request can come late, so the flag decides.
      while (Atomics.load(signals, 0) === 0 && Atomics.wait(signals, 0, 0, PULSE_MS) !== 'timed-out');
      if (Atomics.load(signals, 0) === 1) return true;
    }
    close();
    return false;
  }

  return {
    ask(request) {
      const { port, signals } = send(request);
      return wait(signals) ? (receiveMessageOnPort(port)?.message as Response) : DEAD;
    },
    async askLater(request) {
      const { port, worker, signals } = send(request);
      const [response] = (await Promise.race([
        once(port, 'message'),
        once(worker, 'exit').then(() => [DEAD]),
      ])) as Response[];
      // The flag follows the message, and must not be taken for the next request's.
      if (response !== DEAD) wait(signals);
      return response;
    },
    close,
  };
}
