/** What both hosts serve: one running desk at a time, and the way to another. */
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../core/api/basics';
import { localDate } from '../../core/api/dates';
import type { ReadOptions } from '../../core/api/files';
import { StorageError } from '../../db/errors';
import { isAddress } from '../../db/shared/is-address';
import { keySchema } from '../desk/frame/idempotency';
import { describeFailure, type Reply } from '../desk/shared/failure';
import { deskKey } from '../desk/shared/location';
import { lastDesk, rememberDesk } from './last-desk';
import { dataFolder } from './locate-desk';
import type { OpenDesk } from './open-desk';
import type { DeskEvent, HostMethods } from './protocol';
import { runDesk, type RunningDesk, type RunOptions } from './running-desk';
import { removeOldSamples, samplePath } from './sample-location';

export interface DeskService {
  readonly desk: OpenDesk;
  /** Whether the desk in use is a shared one, open or not. */
  isShared(): boolean;
  /** Takes a `Call`, unchecked as it came from the page. */
  call(call: unknown): Promise<Reply<unknown>>;
  /** The path must come from the user's own choice in a dialog, so a page cannot call this. */
  linkFile(path: string, options: ReadOptions): Promise<Reply<unknown>>;
  /** The same holds for the path that the Excel link writes. */
  setExcelLink(path: string): Promise<Reply<unknown>>;
  cancel(job: string): void;
  listen(listener: (event: DeskEvent) => void): () => void;
  /** The same service, but it refuses work once the desk is not that of `key`, which is by default the present one. */
  pinnedTo(key?: string): DeskService;
  close(): Promise<void>;
}

const callSchema = z.strictObject({
  method: z.string().max(100),
  input: z.unknown(),
  job: z.string().max(200).optional(),
  desk: z.string().max(100).optional(),
  key: keySchema.optional(),
});
const keyQuerySchema = z.object({ key: keySchema });
const connectSchema = z.strictObject({ address: z.string().max(4000), password: z.string().max(4000) }).nullable();

/** A desk that has been left finishes what it was asked, and stays open this much longer for its windows to store their tickets. */
const RETIRE_DELAY_MS = 10_000;

const refused = (message: string, field?: string): Reply<never> => ({
  ok: false,
  error: { kind: 'input', message, field },
});
const deskSwitched = (): Reply<never> =>
  refused('Caplet Desk has moved to another desk, so nothing was saved.', 'desk');

/** Runs a desk only if it opens, and its server answers. */
async function runIfHealthy(options: RunOptions): Promise<RunningDesk> {
  const running = await runDesk(options);
  try {
    running.desk.store.stamps();
    const outage = running.desk.serverStatus?.()?.outage;
    if (outage) throw new StorageError(outage.problem, outage.message);
    return running;
  } catch (error) {
    await running.close();
    throw error;
  }
}

async function runSample(options: RunOptions, folder: string): Promise<RunningDesk> {
  const today = localDate(options.now?.() ?? new Date());
  const running = await runDesk({ ...options, db: samplePath(folder, today), sample: true });
  const filled = await running.fillSample();
  if (!filled.ok) {
    await running.close();
    throw new InputError(`The sample desk could not be made: ${filled.error.message}`);
  }
  removeOldSamples(folder, today);
  return running;
}

/** With no desk named, it opens the one last connected to. With `sample`, that desk is not opened until the sample is left. */
export async function startService({ sample, ...options }: RunOptions): Promise<DeskService> {
  const { folder = dataFolder() } = options;
  const named = options.db ?? (process.env.CAPLET_DB || undefined);
  const file = named !== undefined && !isAddress(named) ? named : join(folder, 'desk.db');
  const last = lastDesk(folder);
  const listeners = new Set<(event: DeskEvent) => void>();
  const emit = (event: DeskEvent): void => listeners.forEach((listener) => listener(event));
  const retiring = new Set<RunningDesk>();
  const inFlight = new Map<Promise<unknown>, string | undefined>();
  const reopened = named === undefined && last?.inUse ? last.address : undefined;
  let switching: Promise<unknown> = Promise.resolve();
  let closed = false;

  /** A remembered address that can no longer be read, say for a lost certificate, must not open the file in its place. */
  let addressUnreadable = false;
  const runFirstDesk = (): Promise<RunningDesk> =>
    runDesk({ ...options, db: reopened ?? named }).catch((error: Error) => {
      if (!reopened) throw error;
      addressUnreadable = true;
      return runDesk({ ...options, db: file, open: () => Promise.reject(error) });
    });
  let current = await (sample ? runSample(options, folder) : runFirstDesk());
  /** The user's desk stays open behind the sample, so that going back needs no password. */
  let suspended: RunningDesk | undefined;
  let stopListening = current.listen(emit);

  function which(): HostMethods['whichDesk']['output'] {
    const { address } = current.desk;
    return {
      shared: (addressUnreadable && !current.desk.sample) || address !== undefined,
      address: address?.shown ?? lastDesk(folder)?.address ?? '',
    };
  }

  async function retire(old: RunningDesk): Promise<void> {
    if (retiring.delete(old)) await old.close();
  }

  function retireLater(old: RunningDesk): void {
    retiring.add(old);
    void Promise.allSettled(inFlight.keys()).then(() => setTimeout(() => void retire(old), RETIRE_DELAY_MS).unref());
  }

  function makeCurrent(next: RunningDesk): Reply<null> {
    stopListening();
    current = next;
    emit({ type: 'switched', desk: deskKey(next.desk) });
    stopListening = next.listen(emit);
    return { ok: true, value: null };
  }

  async function switchSample(wanted: unknown): Promise<Reply<null>> {
    if (typeof wanted !== 'boolean') return refused('Say whether to use the sample desk: true or false');
    if (closed) return refused('Caplet Desk is closing');
    if (wanted === (current.desk.sample === true)) return { ok: true, value: null };
    const next = wanted ? await runSample(options, folder) : (suspended ?? (await runFirstDesk()));
    suspended = wanted ? current : undefined;
    if (!wanted) retireLater(current);
    return makeCurrent(next);
  }

  async function switchDesk(input: unknown): Promise<Reply<null>> {
    // A schema's own complaint might repeat the password.
    const { success, data: to } = connectSchema.safeParse(input);
    if (!success) return refused('Give an address and a password, each of at most 4,000 characters', 'address');
    if (closed) return refused('Caplet Desk is closing');
    const db = to?.address.trim() ?? file;
    if (to && !isAddress(db))
      throw new InputError('The address must read postgres://user@host:port/database', 'address');
    const next = await runIfHealthy({ ...options, db, password: to?.password });
    try {
      rememberDesk(folder, next.desk.address?.shown);
    } catch (error) {
      await next.close();
      throw error;
    }
    retireLater(current);
    if (suspended) retireLater(suspended);
    suspended = undefined;
    addressUnreadable = false;
    return makeCurrent(next);
  }

  function inTurn(change: () => Promise<Reply<null>>): Promise<Reply<null>> {
    const done = switching
      .then(change)
      .catch((error: unknown): Reply<null> => ({ ok: false, error: describeFailure(error) }));
    switching = done;
    return done;
  }

  const leftDesks = (): RunningDesk[] => [...retiring, ...(suspended ? [suspended] : [])];
  const isCurrent = (key: string | undefined): boolean => key === undefined || key === deskKey(current.desk);

  async function call(raw: unknown, pinnedKey: string | undefined): Promise<Reply<unknown>> {
    const parsed = callSchema.safeParse(raw);
    if (!parsed.success) return refused('A call is { method, input }');
    const { method, input, job, key, desk = pinnedKey } = parsed.data;
    if (!isCurrent(desk)) {
      const old = leftDesks().findLast((running) => deskKey(running.desk) === desk);
      return old && method === 'remember' ? old.call(method, input, job) : deskSwitched();
    }
    if (method === 'whichDesk') return { ok: true, value: which() };
    if (method === 'connectDesk') return inTurn(() => switchDesk(input));
    if (method === 'useSampleDesk') return inTurn(() => switchSample(input));
    const running = current;
    // The call that is asked about may still be at work, in any lane.
    const queriedKey = method === 'saveOutcome' ? keyQuerySchema.safeParse(input).data?.key : undefined;
    if (queriedKey)
      await Promise.allSettled([...inFlight.keys()].filter((other) => inFlight.get(other) === queriedKey));
    const reply = running.call(method, input, job, key);
    inFlight.set(reply, key);
    return reply.finally(() => inFlight.delete(reply));
  }

  const service = (pinnedKey?: string): DeskService => ({
    get desk() {
      return current.desk;
    },
    isShared: () => which().shared,
    call: (raw) => call(raw, pinnedKey),
    linkFile: async (path, read) => (isCurrent(pinnedKey) ? current.linkFile(path, read) : deskSwitched()),
    setExcelLink: async (path) => (isCurrent(pinnedKey) ? current.setExcelLink(path) : deskSwitched()),
    cancel: (job) => [current, ...leftDesks()].forEach((running) => running.cancel(job)),
    listen(listener) {
      listeners.add(listener);
      // A page that was loading when the connection dropped would otherwise never hear of it.
      if (current.desk.address) current.sendStamps(listener);
      return () => listeners.delete(listener);
    },
    pinnedTo: (key = deskKey(current.desk)) => service(key),
    async close() {
      closed = true;
      await switching;
      await Promise.all([current.close(), suspended?.close(), ...[...retiring].map(retire)]);
    },
  });
  return service();
}
