/** Rolling copies in a folder beside the database, made through SQLite's backup API and never by copying a live file. */
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import type { FileDb } from './connection';
import { StorageError, storageErrorOf } from './errors';
import { replaceFile, sweepDrafts } from './whole-file';

/** How many of each kind are kept. */
const RETENTION = { daily: 14, manual: 30, 'before-migration': 5, 'before-restore': 10 };
export type BackupReason = keyof typeof RETENTION;

export interface Backup {
  name: string;
  at: string;
  reason: BackupReason;
  bytes: number;
}

export const backupFolder = (path: string): string => `${path}.backups`;

const NAME = /^(\d{4}-\d\d-\d\d)T(\d\d)(\d\d)(\d\d)(\d{3})Z-([a-z-]+)\.db$/;

/** Newest first. */
export function listBackups(path: string): Backup[] {
  const folder = backupFolder(path);
  const names = existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder).sort().reverse() : [];
  return names.flatMap((name) => {
    const [, date, hour, minute, second, milli, reason] = NAME.exec(name) ?? [];
    const bytes =
      reason && Object.hasOwn(RETENTION, reason)
        ? statSync(join(folder, name), { throwIfNoEntry: false })?.size
        : undefined;
    return bytes === undefined
      ? []
      : [{ name, at: `${date}T${hour}:${minute}:${second}.${milli}Z`, reason: reason as BackupReason, bytes }];
  });
}

/**
 * Every page in one step, so that another process's writes cannot restart the copy. `whenLocked` runs once `to` is
 * locked and before it changes, and may throw.
 */
export async function copyPages(from: FileDb, to: string, whenLocked?: () => void): Promise<void> {
  const { totalPages } = await from.backup(to, {
    progress() {
      whenLocked?.();
      return 0x7fffffff;
    },
  });
  // The driver reports a lock that it could not get as a finished copy of no pages.
  if (totalPages === 0) throw new StorageError('busy', 'Another process holds the database, so nothing was copied.');
}

/** A copy under its final name is whole, synced, and a single file. */
export const copyDatabase = (db: FileDb, destination: string): Promise<void> =>
  replaceFile(destination, async (draft) => {
    await copyPages(db, draft);
    const copy = new Database(draft);
    try {
      copy.pragma('journal_mode = DELETE');
    } finally {
      copy.close();
    }
  });

/** Removes what a killed backup, restore or first start left behind. */
function sweep(path: string): void {
  sweepDrafts(backupFolder(path), (name) => NAME.test(name));
  sweepDrafts(dirname(path), (name) => name.replace(/\.(restoring|upload-[\da-f-]+)$/, '') === basename(path));
}

/** A desk that can be copied to a file, and the path beside which its backups are kept. */
export interface BackupSource {
  path: string;
  copyTo(destination: string): Promise<void>;
}

/** Returns the new backup's path. `protectedPath` is a backup that must outlive this pruning. */
export async function createBackup(
  desk: BackupSource,
  reason: BackupReason,
  now: Date,
  protectedPath?: string,
): Promise<string> {
  const folder = backupFolder(desk.path);
  sweep(desk.path);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    if (existsSync(folder)) throw new StorageError('unreachable', `${folder} must be a folder, but is a file.`);
    throw storageErrorOf(error, folder) ?? error;
  }
  const destination = join(folder, `${now.toISOString().replace(/[:.]/g, '')}-${reason}.db`);
  await desk.copyTo(destination).catch((error: unknown) => {
    // The folder is what the user can put right; the backup never came to be.
    if (error instanceof StorageError) error.message = error.message.replace(destination, () => folder);
    throw error;
  });
  const expired = listBackups(desk.path)
    .filter((backup) => backup.reason === reason)
    .slice(RETENTION[reason]);
  for (const { name } of expired) if (join(folder, name) !== protectedPath) rmSync(join(folder, name), { force: true });
  return destination;
}

export const backUp = (db: FileDb, reason: BackupReason, now: Date, protectedPath?: string): Promise<string> =>
  createBackup({ path: db.name, copyTo: (destination) => copyDatabase(db, destination) }, reason, now, protectedPath);

export async function backUpDaily(db: FileDb, now: Date): Promise<void> {
  sweep(db.name);
  const latest = listBackups(db.name).find(({ reason }) => reason === 'daily');
  if (!latest || new Date(latest.at).toDateString() !== now.toDateString()) await backUp(db, 'daily', now);
}
