/** The renderer's one way to the desk. */
import type { Bridge, Failure, Input, MethodName, Output, Reply } from '../../electron/desk/protocol';
import { httpBridge } from './http-bridge';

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
export const faultAt = (failure: Failure | undefined, field: string): string | undefined =>
  failure?.field === field ? failure.message : undefined;

const running = new Set<string | undefined>();

/** Every window hears of every job's progress. */
export const isOwnJob = (job: string): boolean => running.has(job);

/** The desk that this page started on, and what to do on learning that another is in use. */
export const home: { desk?: string; onLeft?: () => void } = {};

/** Arguments go as plain JSON, since IPC cannot clone Svelte's state proxies. */
export async function call<K extends MethodName>(method: K, input: Input<K>, job?: string): Promise<Output<K>> {
  running.add(job);
  const reply = await bridge.call({ method, input: JSON.parse(JSON.stringify(input)), job, desk: home.desk });
  running.delete(job);
  if (!reply.ok && reply.error.field === 'desk') home.onLeft?.();
  return unwrap(reply) as Output<K>;
}
