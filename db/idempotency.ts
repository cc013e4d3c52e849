/** A call's idempotency key and its result, stored in the transaction of its save. */
import type { FileDb } from './connection';
import { StorageError } from './errors';

const MAX_KEYS = 1000;
const MAX_RESULT_CHARACTERS = 1_000_000;

/** The result is JSON, or null if it was too long or is too old to keep. */
export interface KeyedSave {
  result: string | null;
}

/** A transaction that outlasts the `Store.transaction` that began it, so that the call's result can be added to it. */
export interface KeyedTransaction {
  /** Does nothing if it has begun. */
  begin(): void;
  /** An earlier save under this key. Ask when the call has ended, with its error if it failed. */
  previousSave(failure?: unknown): KeyedSave | undefined;
  /** Stores the key with the result if anything was written. */
  commit(result: unknown): void;
  /** Does nothing after a commit. */
  rollBack(): void;
}

export interface SaveLog {
  /** Final: it waits for any save under way. */
  find(key: string): KeyedSave | undefined;
  transactionFor(key: string): KeyedTransaction;
}

export function storedResult(result: unknown): string | null {
  const text = JSON.stringify(result ?? null);
  return text.length > MAX_RESULT_CHARACTERS ? null : text;
}

export function resultOf({ result }: KeyedSave): unknown {
  if (result === null)
    throw new StorageError('in-doubt', 'This change was saved, though its reply was lost. Do not enter it again.');
  return JSON.parse(result);
}

export const findInFile = (db: FileDb, key: string): KeyedSave | undefined =>
  db.prepare<[string], KeyedSave>('SELECT result FROM saves WHERE id = ?').get(key);

function storeKey(db: FileDb, key: string, result: unknown): void {
  const added = db.prepare('INSERT INTO saves (id, result) VALUES (?, ?)').run(key, storedResult(result));
  db.prepare('DELETE FROM saves WHERE seq <= ?').run(Number(added.lastInsertRowid) - MAX_KEYS);
}

export function keyedFileTransaction(db: FileDb, key: string): KeyedTransaction {
  const changes = (): unknown => db.prepare('SELECT total_changes()').pluck().get();
  const before = changes();
  let begun = false;
  return {
    begin() {
      if (db.inTransaction) return;
      db.exec('BEGIN IMMEDIATE');
      begun = true;
    },
    previousSave: () => findInFile(db, key),
    commit(result) {
      // SQLite rolls back by itself on some errors, such as a full disk, which the call may have caught.
      if (begun && !db.inTransaction)
        throw new StorageError('unreachable', 'The disk refused a write, and may be full; nothing was saved.');
      if (changes() !== before) storeKey(db, key, result);
      if (begun) db.exec('COMMIT');
    },
    rollBack() {
      if (begun && db.inTransaction) db.exec('ROLLBACK');
    },
  };
}
