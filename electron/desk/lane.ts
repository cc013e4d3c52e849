/** A queue of jobs in front of one worker thread, which starts when first needed and again after it dies. */
import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { Cancelled, describeFailure, type Reply } from './failure';

export interface WorkerJob {
  method: string;
  input: unknown;
  /** Shared with the worker, which reads it while too busy to receive a message. */
  cancelled: Int32Array;
}

export type WorkerAnswer = { share: number } | { reply: Reply<unknown> };

interface Job extends WorkerJob {
  onProgress(share: number): void;
  resolve(reply: Reply<unknown>): void;
}

export interface WorkerLane {
  run(job: WorkerJob, onProgress: (share: number) => void): Promise<Reply<unknown>>;
  /** Ends the worker. A job under way is rolled back and reported as stopped. */
  stop(): Promise<void>;
}

/** A worker thread cannot load from inside an asar archive. */
export const builtWorkerPath = (): string =>
  fileURLToPath(new URL('./worker.js', import.meta.url)).replace(`app.asar${sep}`, `app.asar.unpacked${sep}`);

export function workerLane(script: string, workerData: { path: string; user: string }): WorkerLane {
  const queue: Job[] = [];
  let worker: Worker | undefined;
  let running: Job | undefined;

  function finish(reply: Reply<unknown>): void {
    running?.resolve(reply);
    running = queue.shift();
    send();
  }

  function start(): Worker {
    const started = new Worker(script, { workerData });
    let cause = 'it was stopped';
    started.on('message', (answer: WorkerAnswer) =>
      'reply' in answer ? finish(answer.reply) : running?.onProgress(answer.share),
    );
    started.on('error', (error: Error) => (cause = error.message));
    started.on('exit', () => {
      worker = undefined;
      finish({
        ok: false,
        error: {
          kind: 'bug',
          message: `The background worker ended before it finished (${cause}). Nothing stored was lost; try again.`,
        },
      });
    });
    return started;
  }

  function send(): void {
    if (!running) return;
    const { method, input, cancelled } = running;
    if (Atomics.load(cancelled, 0) === 1) return finish({ ok: false, error: describeFailure(new Cancelled()) });
    (worker ??= start()).postMessage({ method, input, cancelled } satisfies WorkerJob);
  }

  return {
    run: (job, onProgress) =>
      new Promise((resolve) => {
        if (running) return void queue.push({ ...job, onProgress, resolve });
        running = { ...job, onProgress, resolve };
        send();
      }),
    async stop() {
      for (const { cancelled } of [...queue, ...(running ? [running] : [])]) Atomics.store(cancelled, 0, 1);
      await worker?.terminate();
    },
  };
}
