import { basename } from 'node:path';
import { z } from 'zod';
import { backupFolder, listBackups } from '../../../db/backups';
import { method } from '../shared/desk';
import { chosenBackup, listedBackup } from './backup-files';

export const backupMethods = {
  backups: method('main', z.null(), ({ path, backupFailure }) => {
    const backups = listBackups(path);
    const stillFailing = backupFailure && !backups.some(({ at }) => at > backupFailure.at);
    return { folder: backupFolder(path), backups, failure: stillFailing ? backupFailure.message : null };
  }),

  backUp: method('task', z.null(), async (desk) => basename(await desk.store.backUp('manual', desk.now()))),

  restore: method(
    'main',
    z.union([z.strictObject({ name: z.string() }), z.strictObject({ chosen: z.string() })]),
    async (desk, source) => {
      const kept = await desk.restore(
        'name' in source ? listedBackup(desk.path, source.name) : chosenBackup(source.chosen),
      );
      return { kept: kept ? basename(kept) : null };
    },
  ),
};
