/** Whether the database and its sidecar files, -wal and -shm, can be written. */
import { accessSync, chmodSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';

const OWNER_WRITES = 0o200;

const sidecarsOf = (path: string): string[] => [`${path}-wal`, `${path}-shm`].filter((file) => existsSync(file));

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** SQLite gives the sidecars the database's permissions when it makes them, so they outlast a read-only spell. */
export function repairSidecarPermissions(path: string): void {
  try {
    const { mode } = statSync(path);
    if (!(mode & OWNER_WRITES)) return;
    for (const file of sidecarsOf(path)) if (!(statSync(file).mode & OWNER_WRITES)) chmodSync(file, mode);
  } catch {
    // One that belongs to another user is named when a write fails.
  }
}

/** The paths that prevent a write. The folder matters only while the sidecars have yet to be made. */
export function readOnlyPaths(path: string): string[] {
  const sidecars = sidecarsOf(path);
  return [path, ...sidecars, ...(sidecars.length < 2 ? [dirname(path)] : [])].filter(
    (part) => existsSync(part) && !isWritable(part),
  );
}
