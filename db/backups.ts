/** Rolling copies in a folder beside the database, made through SQLite's backup API and never by copying a live file. */
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import type { Db } from './connection';

/** How many of each kind are kept. */
const KEPT = { daily: 14, manual: 30, 'before-migration': 5, 'before-restore': 10 };
export type BackupReason = keyof typeof KEPT;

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
  const names = existsSync(folder) ? readdirSync(folder).sort().reverse() : [];
  return names.flatMap((name) => {
    const [, date, hour, minute, second, milli, reason] = NAME.exec(name) ?? [];
    const bytes =
      reason && Object.hasOwn(KEPT, reason) ? statSync(join(folder, name), { throwIfNoEntry: false })?.size : undefined;
    return bytes === undefined
      ? []
      : [{ name, at: `${date}T${hour}:${minute}:${second}.${milli}Z`, reason: reason as BackupReason, bytes }];
  });
}

/** Every page in one step, so that another process's writes cannot restart the copy. */
export const copyPages = (from: Db, to: string): Promise<unknown> => from.backup(to, { progress: () => 0x7fffffff });

/** A copy under its final name is whole, synced, and a single file. */
export async function copyDatabase(db: Db, destination: string): Promise<void> {
  const partial = `${destination}.${process.pid}.partial`;
  try {
    await copyPages(db, partial);
    const copy = new Database(partial);
    copy.pragma('journal_mode = DELETE');
    copy.close();
    const file = openSync(partial, 'r+');
    fsyncSync(file);
    closeSync(file);
    renameSync(partial, destination);
  } finally {
    rmSync(partial, { force: true });
  }
}

/** Returns the new backup's path. `spare` is a backup that must outlive this pruning. */
export async function backUp(db: Db, reason: BackupReason, now: Date, spare?: string): Promise<string> {
  const folder = backupFolder(db.name);
  mkdirSync(folder, { recursive: true });
  const destination = join(folder, `${now.toISOString().replace(/[:.]/g, '')}-${reason}.db`);
  await copyDatabase(db, destination);
  const old = listBackups(db.name)
    .filter((backup) => backup.reason === reason)
    .slice(KEPT[reason]);
  for (const { name } of old) if (join(folder, name) !== spare) rmSync(join(folder, name), { force: true });
  return destination;
}

export async function backUpDaily(db: Db, now: Date): Promise<void> {
  const latest = listBackups(db.name).find(({ reason }) => reason === 'daily');
  if (!latest || new Date(latest.at).toDateString() !== now.toDateString()) await backUp(db, 'daily', now);
}
