import { existsSync, renameSync, rmSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { backUp, copyDatabase, copyPages } from './backups';
import { StorageError, storageErrorOf } from './errors';
import { inspect } from './inspect';
import { connect, createEmpty, migrate } from './open';
import { TOPICS, touch } from './stamps';

/** Another program's file, or a newer release's, throws: it is not ours to replace. */
function conditionOf(path: string): 'absent' | 'sound' | 'corrupt' {
  if (!existsSync(path) || statSync(path).size === 0) return 'absent';
  try {
    inspect(path);
    return 'sound';
  } catch (error) {
    if (error instanceof StorageError && error.problem === 'corrupt') return 'corrupt';
    throw error;
  }
}

async function replace(path: string, source: string, now: Date): Promise<string | undefined> {
  if (!existsSync(source)) throw new StorageError('unreachable', `There is no backup at ${source}`);
  inspect(source);
  const condition = conditionOf(path);
  if (condition === 'absent') createEmpty(path);
  const from = new Database(source, { readonly: true });
  try {
    if (condition === 'corrupt') {
      const [draft, kept] = [`${path}.restoring`, `${path}.corrupt-${now.toISOString().replace(/[:.]/g, '')}`];
      await copyDatabase(from, draft);
      if (existsSync(`${path}-wal`)) renameSync(`${path}-wal`, `${kept}-wal`);
      rmSync(`${path}-shm`, { force: true });
      renameSync(path, kept);
      renameSync(draft, path);
      return kept;
    }
    const live = connect(path);
    const kept = await Promise.resolve(
      condition === 'sound' ? backUp(live, 'before-restore', now, source) : undefined,
    ).finally(() => live.close());
    // One transaction on the live file, so that other processes see the old contents or the new.
    await copyPages(from, path);
    return kept;
  } finally {
    from.close();
  }
}

/** Returns where the old contents are kept: a backup of a sound database, or the corrupt file itself under another name. */
export async function restoreDatabase(path: string, source: string, now: Date): Promise<string | undefined> {
  try {
    const kept = await replace(path, source, now);
    const db = connect(path);
    try {
      migrate(db);
      for (const topic of TOPICS) touch(db, topic);
    } finally {
      db.close();
    }
    return kept;
  } catch (error) {
    throw storageErrorOf(error) ?? error;
  }
}
