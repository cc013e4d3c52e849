import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../core/errors';
import { backUp, backupFolder, listBackups } from '../../../db/backups';
import { method, today, type Desk } from '../desk';
import { exportedFile } from '../exports/file';

async function restoreBytes(desk: Desk, base64: string): Promise<string | undefined> {
  const folder = mkdtempSync(join(tmpdir(), 'caplet-restore-'));
  const path = join(folder, 'backup.db');
  try {
    writeFileSync(path, Buffer.from(base64, 'base64'));
    return await desk.restore(path);
  } catch (error) {
    if (error instanceof Error) error.message = error.message.replace(path, 'That file');
    throw error;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const backupMethods = {
  backups: method(z.null(), (desk) => ({ folder: backupFolder(desk.path), backups: listBackups(desk.path) })),

  backUp: method(z.null(), async (desk) => basename(await backUp(desk.db, 'manual', desk.now())), 'task'),

  backupFile: method(
    z.null(),
    async (desk) =>
      exportedFile(`Caplet Desk ${today(desk)}`, 'db', readFileSync(await backUp(desk.db, 'manual', desk.now()))),
    'task',
  ),

  /** The page gives a listed backup's name, or a file's bytes: never a path. */
  restore: method(
    z.union([z.strictObject({ name: z.string() }), z.strictObject({ base64: z.string() })]),
    async (desk, source) => {
      if ('name' in source && !listBackups(desk.path).some(({ name }) => name === source.name))
        throw new InputError('That backup is no longer there');
      const kept = await ('name' in source
        ? desk.restore(join(backupFolder(desk.path), source.name))
        : restoreBytes(desk, source.base64));
      return kept ? basename(kept) : null;
    },
  ),
};
