/** A running desk, as both hosts see it: calls in, replies and events out. */
import { z } from 'zod';
import { readStamps } from '../../db/stamps';
import { invoke, methodNamed } from './api';
import { today, type Lane } from './desk';
import type { Reply } from './failure';
import { builtWorkerPath, workerLane, type WorkerLane } from './lane';
import { linkWatcher } from './links';
import { openDesk, type DeskOptions, type OpenDesk } from './open-desk';
import type { DeskEvent } from './protocol';

export interface DeskService {
  desk: OpenDesk;
  /** Takes a `Call`, unchecked as it came from the page. */
  call(call: unknown): Promise<Reply<unknown>>;
  cancel(job: string): void;
  listen(listener: (event: DeskEvent) => void): () => void;
  close(): Promise<void>;
}

const callSchema = z.strictObject({
  method: z.string().max(100),
  input: z.unknown(),
  job: z.string().max(200).optional(),
});

/** Changes made by another process, such as the command, are noticed this often. */
const POLL_MS = 400;
const BACKUP_CHECK_MS = 3_600_000;

export async function startService(options: DeskOptions & { worker?: string }): Promise<DeskService> {
  const desk = await openDesk(options);
  const newLane = (): WorkerLane =>
    workerLane(options.worker ?? builtWorkerPath(), { path: desk.path, user: desk.user });
  const lanes: Record<Lane, WorkerLane> = { book: newLane(), task: newLane() };
  const listeners = new Set<(event: DeskEvent) => void>();
  const jobs = new Map<string, Int32Array>();
  const emit = (event: DeskEvent): void => listeners.forEach((listener) => listener(event));
  let announced = '';

  function announce(): void {
    try {
      const stamps = readStamps(desk.db);
      // A new day changes the illustrative market, and what counts as stale or expired.
      const dated = { ...stamps, market: `${stamps.market}@${today(desk)}` };
      if (JSON.stringify(dated) !== announced) emit({ type: 'changed', stamps: dated });
      announced = JSON.stringify(dated);
    } catch {
      // A database that cannot be read says so in the reply to every call.
    }
  }

  function cancel(job: string): void {
    const flag = jobs.get(job);
    if (flag) Atomics.store(flag, 0, 1);
  }

  async function inWorker(lane: Lane, method: string, input: unknown, job = ''): Promise<Reply<unknown>> {
    const cancelled = new Int32Array(new SharedArrayBuffer(4));
    cancel(job);
    if (job) jobs.set(job, cancelled);
    const reply = await lanes[lane].run({ method, input, cancelled }, (share) =>
      emit({ type: 'progress', job, share }),
    );
    if (jobs.get(job) === cancelled) jobs.delete(job);
    return reply;
  }

  const savedLinks = linkWatcher(desk);
  let following = false;
  async function followLinks(): Promise<void> {
    if (following) return;
    following = true;
    const ids = await savedLinks();
    if (ids.length > 0) await inWorker('task', 'readLinks', { ids });
    following = false;
  }

  const stopWorkers = async (): Promise<void> =>
    void (await Promise.all(Object.values(lanes).map((lane) => lane.stop())));
  const timers = [
    setInterval(announce, POLL_MS),
    setInterval(() => void followLinks(), POLL_MS),
    setInterval(() => void desk.backUpIfDue(), BACKUP_CHECK_MS),
  ];
  await desk.backUpIfDue();

  return {
    desk,
    cancel,
    async call(raw) {
      const call = callSchema.safeParse(raw);
      if (!call.success) return { ok: false, error: { kind: 'input', message: 'A call is { method, input }' } };
      const { method, input, job } = call.data;
      const lane = methodNamed(method)?.lane;
      // A restore may replace the file under the workers' connections.
      if (method === 'restore') await stopWorkers();
      // A worker opens its own connection, so it must not be sent to a file that this one refused.
      const usable = lane && (await invoke(desk, 'start', null)).ok;
      const reply = await (usable ? inWorker(lane, method, input, job) : invoke(desk, method, input));
      announce();
      return reply;
    },
    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    async close() {
      timers.forEach(clearInterval);
      await stopWorkers();
      desk.close();
    },
  };
}
