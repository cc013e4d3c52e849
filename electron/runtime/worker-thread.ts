/** One worker thread, doing one job at a time. */
import { Worker } from 'node:worker_threads';
import { describeFailure, type Reply } from '../desk/shared/failure';
import type { DeskLocation } from '../desk/shared/location';
import { builtScript } from './built-script';
import { HEAP_LIMITS } from './heap-limits';

export interface WorkerSetup extends DeskLocation {
  user: string;
  /** Its connection refuses to write, so it can be ended at any moment. */
  readOnly?: boolean;
  /** 1 while a shared desk's server cannot be used. */
  serverDown?: Int32Array;
}

export interface WorkerJob {
  method: string;
  input: unknown;
  key?: string | undefined;
  /** Shared with the worker, which reads it while too busy to receive a message. */
  cancelled: Int32Array;
}

export type WorkerMessage = { share: number } | { reply: Reply<unknown> };

export interface WorkerThread {
  readonly alive: boolean;
  /** Always resolves, even if the job cannot be sent or the worker dies. */
  run(job: WorkerJob, onProgress?: (share: number) => void): Promise<Reply<unknown>>;
  end(): Promise<void>;
}

export const builtWorkerPath = (): string => builtScript('worker.js');

export function startWorkerThread(script: string, workerData: WorkerSetup): WorkerThread {
  const worker = new Worker(script, { workerData, resourceLimits: HEAP_LIMITS });
  let alive = true;
  let cause = 'it was stopped';
  let resolveJob: ((reply: Reply<unknown>) => void) | undefined;
  let reportProgress: ((share: number) => void) | undefined;

  const fail = (error: unknown): void => resolveJob?.({ ok: false, error: describeFailure(error) });
  const reportEnd = (): void =>
    resolveJob?.({
      ok: false,
      error: {
        kind: 'bug',
        message: `The background worker ended before it finished (${cause}). Nothing stored was lost; try again.`,
        outcomeUnknown: true,
      },
    });

  worker.on('message', (message: WorkerMessage) =>
    'reply' in message ? resolveJob?.(message.reply) : reportProgress?.(message.share),
  );
  worker.on('messageerror', fail);
  worker.on('error', (error: Error) => (cause = error.message));
  worker.on('exit', () => {
    alive = false;
    reportEnd();
  });

  return {
    get alive() {
      return alive;
    },
    run: (job, onProgress) =>
      new Promise((resolve) => {
        resolveJob = resolve;
        reportProgress = onProgress;
        if (!alive) return reportEnd();
        try {
          worker.postMessage(job);
        } catch (error) {
          fail(error);
        }
      }),
    async end() {
      alive = false;
      await worker.terminate();
    },
  };
}
