/**
 * Atomic writes: a file is written under a temporary name and renamed. A copy of a database has a draft name of our own,
 * so that what a killed backup leaves, with SQLite's journal beside it, can be recognised and swept up.
 */
import { constants, existsSync, readdirSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { access, chmod, open, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { StorageError, storageErrorOf } from './errors';
import { removeTemporary, renameFile, retryIfLocked, retryIfLockedSync } from './file-locks';

type Chunk = string | Uint8Array;

const DRAFT = /^(.+)\.(\d+)\.(?:partial|new)(?:-journal|-wal|-shm)?$/;
/** A process id may have been given out again, so a draft this old is abandoned whoever has its id now. */
const ABANDONED_AFTER_MS = 3_600_000;

export const draftOf = (destination: string): string => `${destination}.${process.pid}.partial`;

/** With the files that SQLite keeps beside a database. */
export function removeDraft(draft: string): void {
  for (const suffix of ['', '-journal', '-wal', '-shm']) removeTemporary(draft + suffix);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Removes what killed processes left in `folder`, of the files whose names pass `isOurs`. */
export function sweepDrafts(folder: string, isOurs: (name: string) => boolean): void {
  try {
    for (const name of readdirSync(folder)) {
      const draft = DRAFT.exec(name);
      if (!draft || !isOurs(draft[1])) continue;
      const path = join(folder, name);
      if (!isRunning(Number(draft[2])) || Date.now() - statSync(path).mtimeMs > ABANDONED_AFTER_MS) rmSync(path);
    }
  } catch {
    // Tidying must not stop the work, which reports for itself a folder that it cannot use.
  }
}

async function sync(path: string, flags: string): Promise<void> {
  const file = await open(path, flags);
  await file.sync().finally(() => file.close());
}

async function checkReplaceable(path: string): Promise<void> {
  if (!existsSync(path)) return access(dirname(path), constants.W_OK);
  if (!statSync(path).isFile()) throw new StorageError('unreachable', `${path} is a folder or a device, not a file.`);
  if (existsSync(`${realpathSync(path)}-wal`))
    throw new StorageError('busy', `${path} is a database that may be in use, and was left untouched.`);
  return access(path, constants.W_OK);
}

/** Has `fill` write a database as a draft, and puts that in the place of `path`. A link is followed, and permissions are kept. */
export async function replaceFile(path: string, fill: (draft: string) => Promise<void>): Promise<void> {
  const exists = existsSync(path);
  const destination = exists ? realpathSync(path) : resolve(path);
  const draft = draftOf(destination);
  try {
    const old = exists ? statSync(destination) : undefined;
    await checkReplaceable(path);
    sweepDrafts(dirname(destination), (name) => name === basename(destination));
    await writeFile(draft, '', { mode: old ? 0o600 : 0o666 });
    await fill(draft);
    await sync(draft, 'r+');
    // Some file systems have no permissions, and Windows cannot sync a folder.
    if (old) await chmod(draft, old.mode).catch(() => undefined);
    await renameFile(draft, destination);
    await sync(dirname(destination), 'r').catch(() => undefined);
  } catch (error) {
    throw storageErrorOf(error, path) ?? error;
  } finally {
    removeDraft(draft);
  }
}

/*
 * write-file-atomic ignores a short write, so on a disk that fills it would put a truncated file in place, and it takes
 * no stream. So it is given no data, and its temporary file is filled from the hook that it awaits.
 */

/** For a small file of Caplet Desk's own, which only its user may read. */
export function writeWholeSync(path: string, text: string): void {
  const tmpfileCreated = (temporary: string): void => writeFileSync(temporary, text);
  retryIfLockedSync(() => writeFileAtomic.sync(path, '', { mode: 0o600, tmpfileCreated }), path);
}

/** `contents` is called again if a lock makes the write start over. A pipe or a device is written to directly. */
export async function writeWhole(path: string, contents: () => Iterable<Chunk> | AsyncIterable<Chunk>): Promise<void> {
  const isStream = /^\/dev\/(stdout$|fd\/)/.test(path) || (existsSync(path) && !statSync(path).isFile());
  const tmpfileCreated = (temporary: string): unknown => writeFile(temporary, contents());
  try {
    if (isStream) return await writeFile(path, contents());
    await checkReplaceable(path);
    await retryIfLocked(() => writeFileAtomic(path, '', { tmpfileCreated }), path);
  } catch (error) {
    throw storageErrorOf(error, path) ?? error;
  }
}
