import { readOnlyPaths } from './permissions';

/** The last four are a shared desk's: no connection, no login, no right, and a save whose reply was lost. */
export type StorageProblem =
  | 'corrupt'
  | 'foreign'
  | 'newer'
  | 'read-only'
  | 'full'
  | 'busy'
  | 'unreachable'
  | 'offline'
  | 'login'
  | 'forbidden'
  | 'in-doubt';

export class StorageError extends Error {
  constructor(
    readonly problem: StorageProblem,
    message: string,
  ) {
    super(message);
  }
}

/** The save may or may not have been committed. Its idempotency key can tell which. */
export class UnknownOutcome extends StorageError {
  constructor(message: string) {
    super('in-doubt', message);
  }
}

const KNOWN_ERRORS: [RegExp, StorageProblem, string][] = [
  [/^(SQLITE_FULL|ENOSPC|EDQUOT)/, 'full', 'The disk is full, so nothing was saved. Free some space and try again.'],
  [/^EFBIG/, 'full', 'The file would be over the size that the system allows, so nothing was saved.'],
  [/^EBUSY/, 'busy', 'Another program has the file open, so nothing was saved. Close it there and try again.'],
  [
    /^(SQLITE_READONLY|SQLITE_PERM|EROFS|EACCES|EPERM)/,
    'read-only',
    'The file or its folder is read-only, so nothing was saved. Make it writable and try again.',
  ],
  [
    /^SQLITE_(BUSY|LOCKED)/,
    'busy',
    'The database is busy with another change, so nothing was saved. Try again in a moment.',
  ],
  [/^SQLITE_(CORRUPT|NOTADB)/, 'corrupt', 'The database is corrupt. Restore a backup.'],
  [/^SQLITE_IOERR/, 'unreachable', 'The disk refused a read or write, and may be full; nothing was saved.'],
  [
    /^(SQLITE_CANTOPEN|ENOENT|ENOTDIR|EISDIR|EEXIST)/,
    'unreachable',
    'The file cannot be opened: check that its folder exists and is writable.',
  ],
];

/** What SQLite's or the file system's error means to a user, if it is one that a user can act on. */
export function storageErrorOf(error: unknown, path?: string): StorageError | undefined {
  if (!(error instanceof Error) || !('code' in error)) return undefined;
  const known = KNOWN_ERRORS.find(([codes]) => codes.test(String(error.code)));
  const where = path ?? ('path' in error ? String(error.path) : undefined);
  return known && new StorageError(known[1], where ? `${where}: ${known[2]}` : known[2]);
}

/** As `storageErrorOf`, for work on the database at `path`: a write that permissions stopped names the files to blame. */
export function databaseErrorOf(error: unknown, path: string): StorageError | undefined {
  const refused = error instanceof Error && 'code' in error && /^SQLITE_(READONLY|CANTOPEN)/.test(String(error.code));
  if (!refused) return undefined;
  const parts = readOnlyPaths(path);
  if (parts.length === 0) return storageErrorOf(error, path);
  const phrase = parts.length > 1 ? 'are read-only. Make them' : 'is read-only. Make it';
  return new StorageError(
    'read-only',
    `Nothing was saved, because ${parts.join(' and ')} ${phrase} writable and try again.`,
  );
}
