/** Backups pass between the desk and its host by path, so they may be of any size. A page never gives a path. */
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { InputError } from '../../../core/api/basics';
import { backupFolder, listBackups } from '../../../db/backups';
import type { Reply } from '../shared/failure';

const chosen = new Map<string, string>();

/** Restores a file that the user chose in a dialog or uploaded. The `restore` method is given a key to it. */
export async function restoreChosen(
  service: { call(call: unknown): Promise<Reply<unknown>> },
  path: string,
): Promise<Reply<unknown>> {
  const key = randomUUID();
  chosen.set(key, path);
  try {
    return await service.call({ method: 'restore', input: { chosen: key } });
  } finally {
    chosen.delete(key);
  }
}

export function chosenBackup(key: string): string {
  const path = chosen.get(key);
  if (!path) throw new InputError('Choose the backup again');
  return path;
}

export function listedBackup(database: string, name: string): string {
  if (!listBackups(database).some((backup) => backup.name === name))
    throw new InputError('That backup is no longer there');
  return join(backupFolder(database), name);
}
