import { existsSync, realpathSync, rmSync, statSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { backUp, copyDatabase, copyPages } from './backups';
import type { FileDb } from './connection';
import { databaseErrorOf, StorageError, storageErrorOf } from './errors';
import { removeTemporary, renameFile } from './file-locks';
import { inspect } from './inspect';
import { compact, connect, createEmpty, migrate } from './open';
import { TOPICS, touch } from './stamps';

const LOCK_WAIT_MS = 5000;
const LOCK_POLL_MS = 50;
const MAX_ATTEMPTS = 3;

const isBusy = (error: unknown): boolean =>
  (error instanceof StorageError ? error : storageErrorOf(error))?.problem === 'busy';

const inUseError = (path: string): StorageError =>
  new StorageError(
    'busy',
    `Nothing was restored, because another process is using ${path}. Let it finish or close it, and try again.`,
  );

/** Another program's file, or a newer release's, throws: it is not ours to replace. */
function fileState(path: string): 'absent' | 'healthy' | 'corrupt' {
  if (!existsSync(path) || statSync(path).size === 0) return 'absent';
  try {
    inspect(path);
    return 'healthy';
  } catch (error) {
    if (error instanceof StorageError && error.problem === 'corrupt') return 'corrupt';
    throw error;
  }
}

/** Waits for another writer to finish, without blocking this thread. */
async function waitForWriteLock(live: FileDb): Promise<void> {
  live.pragma('busy_timeout = 0');
  for (let waited = 0; ; waited += LOCK_POLL_MS) {
    try {
      return void live.exec('BEGIN IMMEDIATE; ROLLBACK');
    } catch (error) {
      if (!isBusy(error) || waited >= LOCK_WAIT_MS) throw error;
    }
    await pause(LOCK_POLL_MS);
  }
}

/** One transaction on the live file, so that other processes see the old contents or the new. */
async function overwrite(path: string, from: FileDb, backUpFirst: boolean, now: Date): Promise<string | undefined> {
  const live = connect(path);
  const changes = (): unknown => live.pragma('data_version', { simple: true });
  try {
    for (let attempt = 1; ; attempt++) {
      await waitForWriteLock(live);
      const before = changes();
      const kept = backUpFirst ? await backUp(live, 'before-restore', now, from.name) : undefined;
      try {
        // A deal booked since that backup would be in neither file.
        await copyPages(from, path, () => {
          if (changes() !== before) throw inUseError(path);
        });
        return kept;
      } catch (error) {
        if (!isBusy(error) || attempt === MAX_ATTEMPTS) throw error;
      }
    }
  } finally {
    live.close();
  }
}

/** A process that has the file open would go on writing to it under its new name. */
function requireUnused(path: string): void {
  const probe = new Database(path, { timeout: 0 });
  try {
    probe.exec('PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK');
  } catch (error) {
    if (isBusy(error)) throw error;
  } finally {
    probe.close();
  }
}

async function replaceCorrupt(path: string, from: FileDb, now: Date): Promise<string> {
  const draft = `${path}.restoring`;
  const kept = `${path}.corrupt-${now.toISOString().replace(/[:.]/g, '')}`;
  await copyDatabase(from, draft);
  const moved: string[] = [];
  try {
    requireUnused(path);
    rmSync(`${path}-shm`, { force: true });
    for (const suffix of ['-wal', ''].filter((part) => existsSync(path + part))) {
      await renameFile(path + suffix, kept + suffix);
      moved.push(suffix);
    }
    await renameFile(draft, path);
    return kept;
  } catch (error) {
    // With no file in its place, the next start would make an empty desk.
    for (const suffix of moved) await renameFile(kept + suffix, path + suffix);
    throw error;
  } finally {
    removeTemporary(draft);
  }
}

export function requireBackup(source: string): void {
  if (!existsSync(source) || !statSync(source).isFile())
    throw new StorageError('unreachable', `There is no backup at ${source}`);
}

async function replace(path: string, source: string, now: Date): Promise<string | undefined> {
  requireBackup(source);
  if (existsSync(path) && realpathSync(source) === realpathSync(path))
    throw new StorageError('unreachable', `${source} is the database itself, not a backup of it.`);
  inspect(source);
  const state = fileState(path);
  if (state === 'absent') createEmpty(path);
  const from = new Database(source, { readonly: true });
  try {
    return await (state === 'corrupt'
      ? replaceCorrupt(path, from, now)
      : overwrite(path, from, state === 'healthy', now));
  } finally {
    from.close();
  }
}

function migrateRestored(path: string): void {
  const db = connect(path);
  try {
    migrate(db);
    for (const topic of TOPICS) touch(db, topic);
    compact(db);
  } finally {
    db.close();
  }
}

/** Returns where the old contents are kept: a backup of a healthy database, or the corrupt file itself under another name. */
export async function restoreDatabase(path: string, source: string, now: Date): Promise<string | undefined> {
  const kept = await replace(path, source, now).catch((error: unknown) => {
    throw isBusy(error) ? inUseError(path) : (databaseErrorOf(error, path) ?? storageErrorOf(error) ?? error);
  });
  try {
    migrateRestored(path);
  } catch (error) {
    const storageError = storageErrorOf(error);
    if (!storageError) throw error;
    throw new StorageError(
      storageError.problem,
      `The backup was restored, but could not be brought up to date (${(error as Error).message}). Start Caplet Desk again.`,
    );
  }
  return kept;
}
