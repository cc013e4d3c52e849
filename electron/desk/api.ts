/** The desk's whole API. IPC, HTTP and the renderer's types all derive from this table. It is internal, and may change. */
import { InputError } from '../../core/errors';
import { check } from '../../core/schema';
import { quoted } from '../../core/words';
import type { Desk, Method } from './desk';
import { describeFailure, type Reply } from './failure';
import { backupMethods } from './methods/backups';
import { commandLineMethods } from './methods/command-line';
import { dealChangeMethods } from './methods/deal-changes';
import { dealMethods } from './methods/deals';
import { documentMethods } from './methods/documents';
import { hedgeMethods } from './methods/hedges';
import { impliedMethods } from './methods/implied';
import { importMethods } from './methods/imports';
import { limitMethods } from './methods/limits';
import { marketMethods } from './methods/market';
import { modelMethods } from './methods/models';
import { quoteMethods } from './methods/quotes';
import { riskMethods } from './methods/risk';
import { sessionMethods } from './methods/session';
import { ticketMethods } from './methods/ticket';

const API = {
  ...sessionMethods,
  ...ticketMethods,
  ...quoteMethods,
  ...marketMethods,
  ...importMethods,
  ...impliedMethods,
  ...dealMethods,
  ...dealChangeMethods,
  ...documentMethods,
  ...backupMethods,
  ...modelMethods,
  ...riskMethods,
  ...hedgeMethods,
  ...limitMethods,
  ...commandLineMethods,
};

export type MethodName = keyof typeof API;
export type Input<K extends MethodName> = Parameters<(typeof API)[K]['run']>[1];
export type Output<K extends MethodName> = Awaited<ReturnType<(typeof API)[K]['run']>>;

export const methodNamed = (name: string): Method<unknown, unknown> | undefined =>
  Object.hasOwn(API, name) ? API[name as MethodName] : undefined;

/** Checks the arguments and runs the method. It never throws. */
export async function invoke(desk: Desk, name: string, input: unknown): Promise<Reply<unknown>> {
  try {
    const found = methodNamed(name);
    if (!found) throw new InputError(`There is no method ${quoted(name)}`);
    return { ok: true, value: await found.run(desk, check(found.input, input)) };
  } catch (error) {
    return { ok: false, error: describeFailure(error) };
  }
}
