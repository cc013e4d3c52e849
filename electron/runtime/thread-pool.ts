/** Threads that wait between jobs with their code compiled, which takes a new one half a second. */
import { Worker } from 'node:worker_threads';
import { HEAP_LIMITS } from './heap-limits';

const IDLE_MS = 60_000;

const waiting = new Map<Worker, { script: string; timer: NodeJS.Timeout }>();

export const threadsWaiting = (script: string): Worker[] =>
  [...waiting].filter(([, held]) => held.script === script).map(([worker]) => worker);

function withdraw(worker: Worker): Worker {
  clearTimeout(waiting.get(worker)?.timer);
  waiting.delete(worker);
  return worker;
}

function newThread(script: string): Worker {
  const worker = new Worker(script, { resourceLimits: HEAP_LIMITS });
  // A job listens for errors itself; one that fails while it waits is only forgotten.
  return worker.on('error', () => undefined).on('exit', () => withdraw(worker));
}

export function takeThread(script: string): Worker {
  const worker = withdraw(threadsWaiting(script).at(0) ?? newThread(script));
  worker.ref();
  return worker;
}

/** A waiting thread does not keep the process alive, and ends if no job comes. */
export function returnThread(script: string, worker: Worker): void {
  if (worker.threadId < 0) return;
  worker.unref();
  waiting.set(worker, { script, timer: setTimeout(() => void withdraw(worker).terminate(), IDLE_MS).unref() });
}

/** Has this many load while their job is still being made ready. */
export function warmThreads(script: string, count: number): void {
  for (let held = threadsWaiting(script).length; held < count; held++) returnThread(script, newThread(script));
}
