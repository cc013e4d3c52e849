/** Looks at a file before anything is written to it, so that one we must not use is left exactly as it was. */
import { closeSync, openSync, readSync } from 'node:fs';
import Database from 'better-sqlite3';
import { StorageError, storageErrorOf } from './errors';
import { FORMAT_VERSION } from './migrations';

/** "CPLT". */
export const APPLICATION_ID = 0x43504c54;

const MAGIC = 'SQLite format 3\0';

function header(path: string): Buffer {
  const file = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(100);
    return bytes.subarray(0, readSync(file, bytes));
  } finally {
    closeSync(file);
  }
}

/** The file's format version. Throws a StorageError if it is corrupt, another program's, or from a newer release. */
export function inspect(path: string): number {
  const corrupt = (): StorageError => new StorageError('corrupt', `${path} is corrupt, and was left untouched.`);
  const bytes = header(path);
  const isSqlite = bytes.toString('latin1', 0, MAGIC.length) === MAGIC;
  const isOurs = bytes.length >= 72 && bytes.readUInt32BE(68) === APPLICATION_ID;
  if (!isSqlite)
    throw new StorageError('corrupt', `${path} is corrupt or is not a database at all, and was left untouched.`);
  if (bytes.length < 100) throw corrupt();
  if (!isOurs) throw new StorageError('foreign', `${path} belongs to another program, and was left untouched.`);
  const db = new Database(path, { readonly: true, fileMustExist: true });
  try {
    const version = db.pragma('user_version', { simple: true }) as number;
    if (version > FORMAT_VERSION) {
      throw new StorageError(
        'newer',
        `${path} comes from a newer version of Caplet Desk (format ${version}; this one reads up to ${FORMAT_VERSION}), and was left untouched. Upgrade to open it.`,
      );
    }
    if (db.pragma('quick_check(1)', { simple: true }) !== 'ok') throw corrupt();
    return version;
  } catch (error) {
    throw storageErrorOf(error)?.problem === 'corrupt' ? corrupt() : error;
  } finally {
    db.close();
  }
}
