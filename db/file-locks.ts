/**
 * Windows will not rename, replace or remove a file that another program has open, and reports that with the codes of a
 * missing permission. A virus scanner or an indexer lets go in a moment, so each step is retried; Excel does not.
 */
import { closeSync, existsSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { StorageError } from './errors';

const RETRY_MS = [10, 20, 50, 100, 200, 400, 700];
const STICKY_BIT = 0o1000;

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';
/** A temporary file that cannot be created is no lock. */
const mayBeLock = (error: unknown): boolean =>
  /^(EPERM|EACCES|EBUSY)$/.test(codeOf(error)) && (error as NodeJS.ErrnoException).syscall !== 'open';

/** Opening tells the two apart: a lock gives EBUSY or nothing. */
function lacksPermission(path: string): boolean {
  try {
    closeSync(openSync(path, 'r+'));
    // In a folder such as /tmp, only its owner may replace a file.
    return Boolean(statSync(dirname(path)).mode & STICKY_BIT) && statSync(path).uid !== process.getuid?.();
  } catch (error) {
    return /^(EPERM|EACCES|EROFS)$/.test(codeOf(error));
  }
}

function causeOf(error: unknown, path: string): unknown {
  if (!mayBeLock(error)) return error;
  if (lacksPermission(path))
    return new StorageError(
      'read-only',
      `${path}: The file is read-only or belongs to another user, so nothing was saved. Make it writable and try again.`,
    );
  return new StorageError(
    'busy',
    `${path}: Another program, such as Excel or a virus scanner, has the file open, so nothing was saved. Close it there and try again.`,
  );
}

/** How long to wait before trying again. Throws, naming `path`, if the error is no lock or has lasted too long. */
function retryDelayMs(error: unknown, attempt: number, path: string): number {
  if (!mayBeLock(error) || attempt === RETRY_MS.length) throw causeOf(error, path);
  return RETRY_MS[attempt];
}

export async function retryIfLocked(step: () => void | Promise<void>, path: string): Promise<void> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await step();
    } catch (error) {
      await pause(retryDelayMs(error, attempt, path));
    }
  }
}

/** It blocks the thread while it waits. */
export function retryIfLockedSync(step: () => void, path: string): void {
  for (let attempt = 0; ; attempt++) {
    try {
      return step();
    } catch (error) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, retryDelayMs(error, attempt, path));
    }
  }
}

export const renameFile = (from: string, to: string): Promise<void> => retryIfLocked(() => renameSync(from, to), to);

export const renameFileSync = (from: string, to: string): void => retryIfLockedSync(() => renameSync(from, to), to);

/** A file that stays locked is left, since the caller has its own result or error to report. */
export function removeTemporary(path: string): void {
  try {
    if (existsSync(path)) retryIfLockedSync(() => rmSync(path), path);
  } catch {
    // The next write of the same file sweeps it up.
  }
}
