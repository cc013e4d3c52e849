/** Results that are slow to find, kept in a file under a hash of their inputs and of this release. Losing one costs only time. */
import type { z } from 'zod';
import type { FileDb } from './connection';
import { storageErrorOf } from './errors';
import { hashOf } from './hash';
import { RELEASE } from './release';
import { tryParseJson } from './stored-json';

const MAX_RESULTS = 10_000;
/** A result is not worth a long wait for another writer. */
const LOCK_WAIT_MS = 250;

export interface CacheEntry<T> {
  /** Undefined if there is none, or it cannot be read. */
  value: T | undefined;
  /** Does nothing if the file is read-only, full or busy, or inside a transaction, which would go on holding the write lock. */
  save(value: T): void;
}

export interface ResultCache {
  /** `inputs` is all that the result depends on, as JSON data. It must hold contents and not only ids, which a restore reuses. */
  entry<T>(schema: z.ZodType<T>, inputs: unknown): CacheEntry<T>;
}

function save(db: FileDb, key: string, value: unknown): void {
  if (db.inTransaction) return;
  const usualWait = db.pragma('busy_timeout', { simple: true }) as number;
  const write = db.transaction(() => {
    const added = db.prepare('REPLACE INTO cached_results (key, value) VALUES (?, ?)').run(key, JSON.stringify(value));
    db.prepare('DELETE FROM cached_results WHERE seq <= ?').run(Number(added.lastInsertRowid) - MAX_RESULTS);
  });
  db.pragma(`busy_timeout = ${LOCK_WAIT_MS}`);
  try {
    write.immediate();
  } catch (error) {
    if (!storageErrorOf(error)) throw error;
  } finally {
    db.pragma(`busy_timeout = ${usualWait}`);
  }
}

export const resultCache = (db: FileDb): ResultCache => ({
  entry(schema, inputs) {
    const key = hashOf(JSON.stringify([RELEASE, inputs]));
    const text = db.prepare<[string], string>('SELECT value FROM cached_results WHERE key = ?').pluck().get(key);
    return {
      value: text === undefined ? undefined : schema.safeParse(tryParseJson(text)).data,
      save: (value) => save(db, key, value),
    };
  },
});
