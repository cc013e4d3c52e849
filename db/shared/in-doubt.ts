/** A save is noted in a file before its commit is sent, so that one whose reply never came is known even after a crash. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { utcMinute } from '../../core/basics/text';
import { StorageError, UnknownOutcome } from '../errors';
import type { Doubt } from '../sharing';
import { writeWholeSync } from '../whole-file';

export function readDoubt(path: string): Doubt | undefined {
  try {
    return existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8')) as Doubt) : undefined;
  } catch {
    // Another process of this person's has just settled it.
    return undefined;
  }
}

export const writeDoubt = (path: string, doubt: Doubt): void => writeWholeSync(path, JSON.stringify(doubt));

export const clearDoubt = (path: string): void => rmSync(path, { force: true });

export const isOpenDoubt = (doubt: Doubt | undefined): doubt is Doubt =>
  doubt?.outcome === 'sent' || doubt?.outcome === 'unknown';

export const unknownOutcome = ({ what }: Doubt): StorageError =>
  new UnknownOutcome(
    `The connection was lost while saving ${what}, so it may or may not be saved. Caplet Desk will find out when the server is back, and will not save it twice.`,
  );

export const alreadySaved = ({ what, at }: Doubt): StorageError =>
  new StorageError(
    'in-doubt',
    `Your save of ${what}, at ${utcMinute(at)}, did go through, though its reply was lost. So nothing was saved just now. If this is another change, save it again.`,
  );

export const notSaved = ({ what }: Doubt): StorageError =>
  new StorageError('offline', `The connection was lost while saving ${what}, and nothing was saved. Try again.`);

export const savedOnServerAlone = (what: string, ownFile: string): StorageError =>
  new StorageError(
    'in-doubt',
    `The shared desk did save ${what}, so do not save it again. But your own file, ${ownFile}, could not be written: check its disk.`,
  );
