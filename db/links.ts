import { InputError } from '../core/api/basics';
import type { ReadOptions } from '../core/api/files';
import type { Db } from './connection';
import { all, append, query, run } from './query';
import { STORED } from './schemas';
import { touch } from './stamps';
import { readValue, toStored, tryParseJson } from './stored-json';

export interface Link {
  id: number;
  path: string;
  /** `supplied` names what the file last gave the market. A link without it gives its whole curve or surface. */
  options: ReadOptions & { supplied?: string[] };
  /** The file's time and size when it was last read. */
  seen: string;
  readAt: string;
  /** Why its last save was not used. */
  error: string | null;
}

const LINKS = query
  .selectFrom('links')
  .select(['id', 'path', 'options', 'seen', 'read_at as readAt', 'error'])
  .orderBy('id');

const stored = (options: Link['options']): string => toStored<Link['options']>(STORED.link, options, 'A link');

const optionsOf = ({ path, options }: { path: string; options: string }): Link['options'] | InputError =>
  readValue(STORED.link, tryParseJson(options), `The link to ${path}`);

/** Those that can be read, which alone are followed. */
export const listLinks = (db: Db): Link[] =>
  all(db, LINKS).flatMap((row) => {
    const options = optionsOf(row);
    return options instanceof InputError ? [] : { ...row, options };
  });

/** The others, each with no options and with the reason as its error. */
export const unreadableLinks = (db: Db): (Link & { error: string })[] =>
  all(db, LINKS).flatMap((row) => {
    const options = optionsOf(row);
    return options instanceof InputError ? { ...row, options: {}, error: options.message } : [];
  });

export function insertLink(
  db: Db,
  { path, options, seen, readAt, error = null }: Omit<Link, 'id' | 'error'> & Partial<Pick<Link, 'error'>>,
): void {
  append(db, 'links', { path, options: stored(options), seen, read_at: readAt, error });
  touch(db, 'library');
}

export function updateLink(db: Db, { id, options, seen, readAt, error }: Link): void {
  const row = { options: stored(options), seen, read_at: readAt, error };
  run(db, query.updateTable('links').set(row).where('id', '=', id));
  touch(db, 'library');
}

export function removeLink(db: Db, id: number): void {
  run(db, query.deleteFrom('links').where('id', '=', id));
  touch(db, 'library');
}
