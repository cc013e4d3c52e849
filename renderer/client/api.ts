/** The renderer's only client of the desk's API. */
import type { Bridge, Failure, Input, MethodName, Output, Reply } from '../../electron/runtime/protocol';
import { httpBridge } from './http-bridge';
import { inDoubtCalls } from './in-doubt.svelte';

export type { Failure, Input, MethodName, Output };

export const bridge: Bridge = (window as { caplet?: Bridge }).caplet ?? httpBridge;

export class DeskError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export function unwrap<T>(reply: Reply<T>): T {
  if (!reply.ok) throw new DeskError(reply.error);
  return reply.value;
}

export const failureOf = (error: unknown): Failure =>
  error instanceof DeskError ? error.failure : { kind: 'bug', message: String(error) };

/** The failure's message, if it belongs beside this field. */
export const errorAt = (failure: Failure | undefined, field: string): string | undefined =>
  failure?.field === field ? failure.message : undefined;

const runningJobs = new Set<string | undefined>();

/** Progress events are broadcast to every window. */
export const isOwnJob = (job: string): boolean => runningJobs.has(job);

/** The desk that this page started on, and what to do on learning that another is in use. */
export const pageDesk: { desk?: string; onSwitched?: () => void } = {};

/** Arguments go as plain JSON, since IPC cannot clone Svelte's state proxies. */
async function send(method: MethodName, input: unknown, job?: string, key?: string): Promise<Reply<unknown>> {
  runningJobs.add(job);
  const reply = await bridge.call({ method, input: JSON.parse(JSON.stringify(input)), job, key, desk: pageDesk.desk });
  runningJobs.delete(job);
  if (!reply.ok && reply.error.field === 'desk') pageDesk.onSwitched?.();
  return reply;
}

/** For a method that only reads. */
export const query = async <K extends MethodName>(method: K, input: Input<K>, job?: string): Promise<Output<K>> =>
  unwrap(await send(method, input, job)) as Output<K>;

const RETRY_MS = 1000;
const NOT_SAVED: Failure = { kind: 'storage', message: 'The connection was lost, and nothing was saved. Try again.' };

const isTransient = ({ kind, problem, outcomeUnknown }: Failure): boolean =>
  kind === 'storage' && (outcomeUnknown ?? (problem === 'offline' || problem === 'busy'));

/** Polls for an in-doubt call's outcome. The call itself is not retried, since the user may no longer want it. */
async function resolveInDoubtCall(key: string, original: Failure): Promise<Reply<unknown>> {
  let reply = await send('saveOutcome', { key });
  while (!reply.ok && isTransient(reply.error)) {
    inDoubtCalls[key] = original.message;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    reply = await send('saveOutcome', { key });
  }
  delete inDoubtCalls[key];
  if (!reply.ok) {
    const message = 'The reply was lost, so check whether the change was saved before you make it again.';
    return reply.error.problem === 'in-doubt' ? reply : { ok: false, error: { ...original, message } };
  }
  const saved = reply.value as Output<'saveOutcome'>;
  return saved
    ? { ok: true, value: saved.result }
    : { ok: false, error: original.kind === 'bug' ? original : NOT_SAVED };
}

/** No key is stored for these: autosave is repeated anyway, and the others are not one transaction. */
const WITHOUT_IDEMPOTENCY_KEY: readonly MethodName[] = [
  'start',
  'remember',
  'connectDesk',
  'useSampleDesk',
  'backUp',
  'restore',
  'fetchPublic',
];

/** Each call has a new idempotency key. If its reply is lost, it stays pending until its outcome is known. */
export async function call<K extends MethodName>(method: K, input: Input<K>, job?: string): Promise<Output<K>> {
  if (WITHOUT_IDEMPOTENCY_KEY.includes(method)) return query(method, input, job);
  const key = crypto.randomUUID();
  const reply = await send(method, input, job, key);
  return unwrap(
    !reply.ok && reply.error.outcomeUnknown ? await resolveInDoubtCall(key, reply.error) : reply,
  ) as Output<K>;
}
