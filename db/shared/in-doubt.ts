/** In-doubt commits. Each is logged to a file before COMMIT is sent, so that a lost reply can be resolved even after a crash. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { utcMinute } from '../../core/api/basics';
import { StorageError, UnknownOutcome } from '../errors';
import type { InDoubtCommit } from '../sharing';
import { writeWholeSync } from '../whole-file';

export function readInDoubtCommit(path: string): InDoubtCommit | undefined {
  try {
    return existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8')) as InDoubtCommit) : undefined;
  } catch {
    // Another process of this user's has just resolved it.
    return undefined;
  }
}

export const writeInDoubtCommit = (path: string, commit: InDoubtCommit): void =>
  writeWholeSync(path, JSON.stringify(commit));

export const clearInDoubtCommit = (path: string): void => rmSync(path, { force: true });

export const isUnresolved = (commit: InDoubtCommit | undefined): commit is InDoubtCommit =>
  commit?.outcome === 'sent' || commit?.outcome === 'unknown';

export const unknownOutcome = ({ what }: InDoubtCommit): StorageError =>
  new UnknownOutcome(
    `The connection was lost while saving ${what}, so it may or may not be saved. Caplet Desk will find out when the server is back, and will not save it twice.`,
  );

export const alreadySaved = ({ what, at }: InDoubtCommit): StorageError =>
  new StorageError(
    'in-doubt',
    `Your save of ${what}, at ${utcMinute(at)}, did go through, though its reply was lost. So nothing was saved just now. If this is another change, save it again.`,
  );

export const notSaved = ({ what }: InDoubtCommit): StorageError =>
  new StorageError('offline', `The connection was lost while saving ${what}, and nothing was saved. Try again.`);

export const savedOnServerOnly = (what: string, localFile: string): StorageError =>
  new StorageError(
    'in-doubt',
    `The shared desk did save ${what}, so do not save it again. But your own file, ${localFile}, could not be written: check its disk.`,
  );
