/** A whole desk, row for row, from a file to the server and back. */
import { basename, dirname } from 'node:path';
import Database from 'better-sqlite3';
import { copyPages, createBackup } from '../backups';
import { inTransaction, type FileDb } from '../connection';
import { lastDealNumber, reserveDealNumbers } from '../deals';
import { StorageError, storageErrorOf } from '../errors';
import { APPLICATION_ID, inspect } from '../inspect';
import { FORMAT_VERSION } from '../migrations';
import { migrate } from '../open';
import { first, insertAll, query } from '../query';
import { requireBackup } from '../restore';
import { readStamps, TOPICS, touch } from '../stamps';
import { TABLES, type Table, type Tables } from '../tables';
import { draftOf, removeDraft, replaceFile, sweepDrafts } from '../whole-file';
import { checkFormat } from './format';
import type { SharedDb } from './shared-db';

const MAX_ATTEMPTS = 3;
const CLEAR_TIMEOUT_MS = 1_800_000;
/** These hold a market or a history in each row. */
const WIDE_TABLES: readonly Table[] = ['settings', 'fixing_sets', 'markets', 'histories'];

/** Call inside `inSnapshot`. */
function* streamRows(server: SharedDb, table: Table): Generator<Tables[Table]> {
  server.read(`DECLARE copied NO SCROLL CURSOR FOR SELECT * FROM ${table}`);
  const next = (): Tables[Table][] => server.read(`FETCH ${WIDE_TABLES.includes(table) ? 50 : 5000} FROM copied`);
  for (let rows = next(); rows.length > 0; rows = next()) yield* rows;
  server.read('CLOSE copied');
}

/** The desk at one moment, as a file that opens on its own. Its working market is the published one. */
export const copyToFile = (server: SharedDb, database: string, destination: string): Promise<void> =>
  replaceFile(destination, (draft) => {
    const file = new Database(draft);
    try {
      file.pragma(`application_id = ${APPLICATION_ID}`);
      migrate(file);
      server.inSnapshot(() => {
        checkFormat(server.session, database);
        inTransaction(file, () => TABLES.forEach((table) => insertAll(file, table, streamRows(server, table))));
      });
    } finally {
      file.close();
    }
    return Promise.resolve();
  });

/** The backup in today's format. An older one is brought up to date in a copy, at `path`. */
async function openInCurrentFormat(source: string, path: string): Promise<FileDb> {
  const version = inspect(source);
  const given = new Database(source, { readonly: true });
  if (version === FORMAT_VERSION) return given;
  await copyPages(given, path).finally(() => given.close());
  const copy = new Database(path);
  try {
    migrate(copy);
    return copy;
  } catch (error) {
    copy.close();
    throw error;
  }
}

const hasData = (server: SharedDb): boolean =>
  TABLES.some(
    (table) =>
      table !== 'stamps' &&
      first(
        server,
        query
          .selectFrom(table)
          .select((eb) => eb.lit(1).as('held'))
          .limit(1),
      ),
  );

function load(server: SharedDb, file: FileDb): void {
  // Someone may still have one of the deals that go open, or have confirmed it under its id.
  const lastDeal = lastDealNumber(server);
  server.write('SELECT begin_restore()', [], CLEAR_TIMEOUT_MS);
  file.transaction(() => {
    for (const table of TABLES)
      insertAll(server, table, file.prepare<[], Tables[Table]>(`SELECT * FROM ${table}`).iterate());
  })();
  reserveDealNumbers(server, lastDeal);
  for (const topic of TOPICS) touch(server, topic);
  server.describeSave('a restore');
}

/** One transaction. Backups are kept beside `path`; it returns the one of what the desk held, if it held anything. */
export async function restoreToServer(
  server: SharedDb,
  desk: { path: string; database: string },
  source: string,
  now: Date,
): Promise<string | undefined> {
  requireBackup(source);
  // Asks for the right to restore, and does nothing, so that a login without it is refused before the backup.
  server.read('SELECT begin_restore() WHERE false');
  const restoring = `${desk.path}.restoring`;
  sweepDrafts(dirname(restoring), (name) => name === basename(restoring));
  const draft = draftOf(restoring);
  const backupSource = {
    path: desk.path,
    copyTo: (to: string): Promise<void> => copyToFile(server, desk.database, to),
  };
  const state = (): string => JSON.stringify(readStamps(server));
  let file: FileDb | undefined;
  try {
    const from = (file = await openInCurrentFormat(source, draft));
    for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
      const before = state();
      const kept = hasData(server) ? await createBackup(backupSource, 'before-restore', now, source) : undefined;
      const loaded = server.inWriteTransaction(() => {
        // A deal booked since that backup would be missing from it.
        if (state() !== before) return false;
        load(server, from);
        return true;
      });
      if (loaded) return kept;
    }
    throw new StorageError(
      'busy',
      'Nothing was restored, because others keep saving to the desk. Ask them to pause, and try again.',
    );
  } catch (error) {
    throw storageErrorOf(error, source) ?? error;
  } finally {
    file?.close();
    removeDraft(draft);
  }
}
