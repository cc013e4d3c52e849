/** A queue of jobs in front of worker threads, which start when needed and again after they die. */
import { Cancelled, describeFailure, type Reply } from '../desk/shared/failure';
import { startThread, type Thread, type WorkerSetup } from './worker-thread';

export interface Job {
  method: string;
  input: unknown;
  key?: string | undefined;
  signal: AbortSignal;
  onProgress: (share: number) => void;
}

interface QueuedJob extends Job {
  resolve: (reply: Reply<unknown>) => void;
}

export interface WorkerLane {
  run(job: Job): Promise<Reply<unknown>>;
  /** Starts a worker ahead of the first job. */
  warm(): void;
  /** Resolves once every job given so far has been answered. */
  drained(): Promise<void>;
  /** Ends the workers. A job under way is rolled back and reported as stopped. */
  stop(): Promise<void>;
}

/** A question that takes longer than this gets a spare worker beside it, and is ended if no longer wanted. */
const SLOW_MS = 150;
const MAX_READERS = 5;

const cancellation = (): Reply<never> => ({ ok: false, error: describeFailure(new Cancelled()) });
const newFlag = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

/** A lane that may write has one worker, which keeps jobs in order and is only ever asked to give one up. */
export function workerLane(script: string, setup: WorkerSetup): WorkerLane {
  const threads = new Set<Thread>();
  const busy = new Set<Thread>();
  const unanswered = new Set<Promise<unknown>>();
  let queue: QueuedJob[] = [];
  let loading = 0;

  /** The oldest free worker has the warmest caches. */
  const freeThread = (): Thread | undefined => [...threads].find((thread) => thread.alive && !busy.has(thread));
  const living = (): number => [...threads].filter(({ alive }) => alive).length;

  function release(thread: Thread): void {
    busy.delete(thread);
    if (!thread.alive) threads.delete(thread);
    dispatch();
  }

  function addThread(): void {
    const thread = startThread(script, setup);
    threads.add(thread);
    busy.add(thread);
    loading += 1;
    // Any answer shows that it has loaded. One that cannot load fails a job, or it would be started for ever.
    void thread.run({ method: '', input: null, cancelled: newFlag() }).then((reply) => {
      loading -= 1;
      if (!thread.alive && threads.has(thread)) queue.shift()?.resolve(reply);
      release(thread);
    });
  }

  function keepSpare(): void {
    if (loading === 0 && !freeThread() && living() < MAX_READERS) addThread();
  }

  async function runOn(thread: Thread, { method, input, key, signal, onProgress, resolve }: QueuedJob): Promise<void> {
    const cancelled = newFlag();
    const reviewIfSlow = (): void => {
      if (!threads.has(thread)) return;
      if (signal.aborted) void thread.end();
      keepSpare();
    };
    const watch = setup.readOnly ? setInterval(reviewIfSlow, SLOW_MS) : undefined;
    signal.addEventListener('abort', () => Atomics.store(cancelled, 0, 1));
    busy.add(thread);
    const reply = await thread.run({ method, input, key, cancelled }, onProgress);
    clearInterval(watch);
    resolve(reply);
    // A second reader is loaded ahead of need, or the first slow question would hold up the next while it starts.
    if (setup.readOnly && threads.has(thread) && living() < 2) addThread();
    release(thread);
  }

  function dispatch(): void {
    for (let thread = freeThread(); thread && queue.length > 0; thread = freeThread()) {
      void runOn(thread, queue[0]);
      queue.shift();
    }
    if (queue.length > 0) warm();
  }

  function warm(): void {
    if (living() === 0) addThread();
  }

  return {
    warm,
    run(job) {
      const answer = new Promise<Reply<unknown>>((resolve) => {
        if (job.signal.aborted) return resolve(cancellation());
        const queued = { ...job, resolve };
        job.signal.addEventListener('abort', () => {
          // Work that may be writing must itself say whether it was stored.
          if (setup.readOnly || queue.includes(queued)) resolve(cancellation());
          queue = queue.filter((other) => other !== queued);
        });
        queue.push(queued);
        dispatch();
      });
      unanswered.add(answer);
      return answer.finally(() => unanswered.delete(answer));
    },
    drained: async () => void (await Promise.all(unanswered)),
    async stop() {
      const ending = [...threads];
      threads.clear();
      for (const { resolve } of queue.splice(0)) resolve(cancellation());
      await Promise.all(ending.map((thread) => thread.end()));
    },
  };
}
