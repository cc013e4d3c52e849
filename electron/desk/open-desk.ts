import { resolve } from 'node:path';
import { backUpDaily } from '../../db/backups';
import type { Db } from '../../db/connection';
import { storageErrorOf } from '../../db/errors';
import { openDatabase } from '../../db/open';
import { restoreDatabase } from '../../db/restore';
import { currentUser, defaultDatabasePath, type Desk } from './desk';

export interface OpenDesk extends Desk {
  /** Makes the day's backup if there is none yet. Returns why it could not, if so: that must not stop the work. */
  backUpIfDue(): Promise<string | undefined>;
  reopen(): Promise<void>;
  close(): void;
}

export interface DeskOptions {
  db?: string | undefined;
  now?: () => Date;
}

/** A desk whose database would not open still exists, so that it can say why and restore a backup. */
export async function openDesk({ db: given, now = (): Date => new Date() }: DeskOptions): Promise<OpenDesk> {
  const path = resolve(given ?? defaultDatabasePath());
  let state: Db | Error = new Error('The database is closed');
  const desk: OpenDesk = {
    path,
    now,
    user: currentUser(),
    cache: new Map(),
    progress: () => undefined,
    get db() {
      if (state instanceof Error) throw state;
      return state;
    },
    async backUpIfDue() {
      if (state instanceof Error) return undefined;
      const failed = (error: Error): string => `The daily backup failed: ${(storageErrorOf(error) ?? error).message}`;
      return backUpDaily(state, now()).then(() => undefined, failed);
    },
    async restore(source) {
      desk.close();
      try {
        return await restoreDatabase(path, resolve(source), now());
      } finally {
        await desk.reopen();
      }
    },
    async reopen() {
      desk.close();
      state = await openDatabase(path, now()).catch((error: Error) => error);
    },
    close() {
      if (!(state instanceof Error)) state.close();
      state = new Error('The database is closed');
      desk.cache.clear();
    },
  };
  await desk.reopen();
  return desk;
}
