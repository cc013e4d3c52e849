import type { ReadOptions } from '../core/formats/table/reading';
import type { Db } from './connection';
import { all, append, query, run } from './query';
import { touch } from './stamps';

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

export const listLinks = (db: Db): Link[] =>
  all(db, LINKS).map((row) => ({ ...row, options: JSON.parse(row.options) as Link['options'] }));

export function insertLink(db: Db, { path, options, seen, readAt }: Omit<Link, 'id' | 'error'>): void {
  append(db, 'links', { path, options: JSON.stringify(options), seen, read_at: readAt, error: null });
  touch(db, 'library');
}

export function updateLink(db: Db, { id, options, seen, readAt, error }: Link): void {
  const row = { options: JSON.stringify(options), seen, read_at: readAt, error };
  run(db, query.updateTable('links').set(row).where('id', '=', id));
  touch(db, 'library');
}

export function removeLink(db: Db, id: number): void {
  run(db, query.deleteFrom('links').where('id', '=', id));
  touch(db, 'library');
}
