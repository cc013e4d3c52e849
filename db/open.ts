import { existsSync, linkSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { utcMinute } from '../core/api/basics';
import { backUp, listBackups } from './backups';
import { inTransaction, type FileDb } from './connection';
import { DATA_MIGRATIONS } from './data-migrations';
import { databaseErrorOf, StorageError, storageErrorOf } from './errors';
import { removeTemporary, renameFileSync } from './file-locks';
import { APPLICATION_ID, inspect } from './inspect';
import { FORMAT_VERSION, MIGRATIONS } from './migrations';
import { repairSidecarPermissions } from './permissions';

const BUSY_TIMEOUT_MS = 15_000;

/** A connection to a file that has been inspected. FULL makes a commit durable before it returns. */
export function connect(path: string): FileDb {
  repairSidecarPermissions(path);
  const db = new Database(path, { fileMustExist: true, timeout: BUSY_TIMEOUT_MS });
  db.pragma('journal_mode = WAL');
  db.pragma('synchronous = FULL');
  db.pragma('fullfsync = ON');
  db.pragma('foreign_keys = ON');
  return db;
}

/** All the steps are one transaction, so a kill leaves the file in its old format or the new one. */
export function migrate(db: FileDb, upTo: number = FORMAT_VERSION): void {
  const version = (): number => db.pragma('user_version', { simple: true }) as number;
  if (version() >= upTo) return;
  inTransaction(db, () => {
    // Another process may have upgraded it while this one waited for the lock.
    for (let from = version(); from < upTo; from++) {
      db.exec(MIGRATIONS[from]);
      DATA_MIGRATIONS[from + 1]?.(db);
      db.pragma(`user_version = ${from + 1}`);
    }
  });
}

/** Gives the disk back the space that a migration freed. If that fails, later saves use the space instead. */
export function compact(db: FileDb): void {
  const pages = (pragma: string): number => db.pragma(pragma, { simple: true }) as number;
  if (pages('freelist_count') < pages('page_count') / 4) return;
  try {
    db.exec('VACUUM');
    db.pragma('wal_checkpoint(TRUNCATE)');
  } catch (error) {
    if (!storageErrorOf(error)) throw error;
  }
}

/** Leaves the file as it is: one of an older format is migrated in a copy in memory. */
export function openReadOnly(path: string): FileDb {
  const version = inspect(path);
  // A `readonly` connection could not remove the -wal and -shm files as it closes.
  let db = new Database(path, { fileMustExist: true, timeout: BUSY_TIMEOUT_MS });
  if (version < FORMAT_VERSION) {
    const image = db.serialize();
    db.close();
    // Bytes 18 and 19 of the header select WAL, which SQLite cannot use in memory (sqlite.org/c3ref/deserialize.html).
    db = new Database(image.fill(1, 18, 20));
    migrate(db);
  }
  db.pragma('query_only = ON');
  return db;
}

/** Made beside its place and then linked in, so no one ever sees a file without our id, and two creators cannot clash. */
export function createEmpty(path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  // SQLite would replay this log into the new file, and spoil both.
  if (statSync(`${path}-wal`, { throwIfNoEntry: false })?.size && !existsSync(path))
    throw new StorageError(
      'unreachable',
      `${path} is missing, but ${path}-wal holds its latest changes. Put the database back; or, to do without it, close Caplet Desk and remove that file.`,
    );
  const draft = `${path}.${process.pid}.new`;
  rmSync(draft, { force: true });
  const db = new Database(draft);
  db.pragma(`application_id = ${APPLICATION_ID}`);
  db.pragma('journal_mode = WAL');
  db.close();
  try {
    linkSync(draft, path);
  } catch {
    // Either another process was first, or the file is an empty placeholder, or this file system has no links.
    if (!existsSync(path) || statSync(path).size === 0) renameFileSync(draft, path);
  } finally {
    removeTemporary(draft);
  }
}

/** Opens the database, making it on first start and bringing an older one up to date after a backup. */
export async function openDatabase(path: string, now: Date): Promise<FileDb> {
  let db: FileDb | undefined;
  try {
    if (!existsSync(path) || statSync(path).size === 0) createEmpty(path);
    repairSidecarPermissions(path);
    const version = inspect(path);
    db = connect(path);
    if (version > 0 && version < FORMAT_VERSION) await backUp(db, 'before-migration', now);
    migrate(db);
    if (version < FORMAT_VERSION) compact(db);
    return db;
  } catch (error) {
    db?.close();
    const storageError =
      error instanceof StorageError ? error : (databaseErrorOf(error, path) ?? storageErrorOf(error, path));
    const latest = storageError?.problem === 'corrupt' ? listBackups(path).at(0) : undefined;
    if (storageError && latest)
      storageError.message += ` Its latest backup is of ${utcMinute(latest.at)}, and “caplet restore latest” puts it back.`;
    throw storageError ?? error;
  }
}
