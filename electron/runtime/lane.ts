/** A queue of jobs in front of worker threads, which start when needed and again after they die. */
import { Cancelled, describeFailure, type Reply } from '../desk/shared/failure';
import { startWorkerThread, type WorkerThread, type WorkerSetup } from './worker-thread';

export interface LaneJob {
  method: string;
  input: unknown;
  key?: string | undefined;
  signal: AbortSignal;
  onProgress: (share: number) => void;
}

interface QueuedJob extends LaneJob {
  resolve: (reply: Reply<unknown>) => void;
}

export interface WorkerLane {
  run(job: LaneJob): Promise<Reply<unknown>>;
  /** Starts a worker ahead of the first job. */
  warm(): void;
  /** Resolves once every job given so far has been answered. */
  drained(): Promise<void>;
  /** Ends the workers. A job under way is rolled back and reported as stopped. */
  stop(): Promise<void>;
}

/** A read that takes longer than this gets a spare worker beside it, and is ended if no longer wanted. */
const SLOW_MS = 150;
const MAX_READERS = 5;

const cancellation = (): Reply<never> => ({ ok: false, error: describeFailure(new Cancelled()) });
const newFlag = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

/** A lane that may write has one worker, which keeps jobs in order and is never terminated to cancel one. */
export function workerLane(script: string, setup: WorkerSetup): WorkerLane {
  const threads = new Set<WorkerThread>();
  const busy = new Set<WorkerThread>();
  const pending = new Set<Promise<unknown>>();
  let queue: QueuedJob[] = [];
  let loading = 0;

  /** The oldest free worker has the warmest caches. */
  const freeThread = (): WorkerThread | undefined => [...threads].find((thread) => thread.alive && !busy.has(thread));
  const aliveCount = (): number => [...threads].filter(({ alive }) => alive).length;

  function release(thread: WorkerThread): void {
    busy.delete(thread);
    if (!thread.alive) threads.delete(thread);
    dispatch();
  }

  function addThread(): void {
    const thread = startWorkerThread(script, setup);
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
    if (loading === 0 && !freeThread() && aliveCount() < MAX_READERS) addThread();
  }

  async function runOn(
    thread: WorkerThread,
    { method, input, key, signal, onProgress, resolve }: QueuedJob,
  ): Promise<void> {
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
    // A second reader is loaded ahead of need, or the first slow read would hold up the next while it starts.
    if (setup.readOnly && threads.has(thread) && aliveCount() < 2) addThread();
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
    if (aliveCount() === 0) addThread();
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
      pending.add(answer);
      return answer.finally(() => pending.delete(answer));
    },
    drained: async () => void (await Promise.all(pending)),
    async stop() {
      const ending = [...threads];
      threads.clear();
      for (const { resolve } of queue.splice(0)) resolve(cancellation());
      await Promise.all(ending.map((thread) => thread.end()));
    },
  };
}
