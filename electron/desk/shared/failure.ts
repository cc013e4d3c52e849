import { InputError } from '../../../core/api/basics';
import { Conflict } from '../../../db/conflicts';
import { databaseErrorOf, StorageError, storageErrorOf, UnknownOutcome } from '../../../db/errors';
import { Unconfirmed } from './confirmation';

/** An error as plain data, which is all that survives IPC. */
export interface Failure {
  kind: 'input' | 'storage' | 'cancelled' | 'bug';
  message: string;
  field?: string | undefined;
  /** The warnings that must be confirmed before the call can succeed. */
  unconfirmed?: readonly string[];
  /** Of a record that has changed since the version that the call named. */
  latestVersion?: number | undefined;
  problem?: StorageError['problem'];
  /** The reply was lost, so the call may have saved something. `saveOutcome` tells, by its key. */
  outcomeUnknown?: true;
}

export type Reply<T> = { ok: true; value: T } | { ok: false; error: Failure };

export class Cancelled extends Error {}

/** `database` is the path of the one that was being worked on, if any. */
export function describeFailure(error: unknown, database?: string): Failure {
  if (error instanceof Unconfirmed)
    return { kind: 'input', message: error.message, field: error.field, unconfirmed: error.warnings };
  if (error instanceof Conflict)
    return { kind: 'input', message: error.message, field: error.field, latestVersion: error.latestVersion };
  if (error instanceof InputError) return { kind: 'input', message: error.message, field: error.field };
  if (error instanceof Cancelled) return { kind: 'cancelled', message: 'Cancelled; nothing was changed.' };
  if (error instanceof UnknownOutcome)
    return { kind: 'storage', message: error.message, problem: error.problem, outcomeUnknown: true };
  const named = database === undefined ? undefined : databaseErrorOf(error, database);
  const storage = error instanceof StorageError ? error : (named ?? storageErrorOf(error));
  if (storage) return { kind: 'storage', message: storage.message, problem: storage.problem };
  return {
    kind: 'bug',
    message: `Caplet Desk met a fault of its own: ${error instanceof Error ? error.message : String(error)}`,
  };
}
