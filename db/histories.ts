import { InputError, quoted } from '../core/api/basics';
import type { History } from '../core/api/value-at-risk';
import type { Db } from './connection';
import { all, append, first, query, runAndCount } from './query';
import { STORED } from './schemas';
import { touch } from './stamps';
import { orThrow, readValue, toStored, tryParseJson } from './stored-json';

export interface HistoryRecord {
  id: number;
  name: string;
}

const BODIES = query.selectFrom('histories').select('body');

/** Latest first. */
export const listHistories = (db: Db): HistoryRecord[] =>
  all(db, query.selectFrom('histories').select(['id', 'name']).orderBy('id', 'desc'));

/** The same data under the same name is stored once; other data under a name in use gets a number after it. Returns the name. */
export function saveHistory(db: Db, baseName: string, history: History, at: string): string {
  const body = toStored(STORED.history, history, 'A history');
  for (let copy = 1; ; copy++) {
    const name = copy === 1 ? baseName : `${baseName} (${copy})`;
    const existing = first(db, BODIES.where('name', '=', name))?.body;
    if (existing === undefined) append(db, 'histories', { name, body, saved_at: at });
    else if (existing !== body) continue;
    touch(db, 'library');
    return name;
  }
}

/** For a history that grows: it keeps its id. */
export function replaceHistory(db: Db, name: string, history: History, at: string): void {
  const body = toStored(STORED.history, history, 'A history');
  const changes = runAndCount(db, query.updateTable('histories').set({ body, saved_at: at }).where('name', '=', name));
  if (changes === 0) saveHistory(db, name, history, at);
  touch(db, 'library');
}

export function readHistory(db: Db, id: number): History {
  const row = first(db, BODIES.select('name').where('id', '=', id));
  if (!row) throw new InputError('That history is no longer stored');
  return orThrow(readValue(STORED.history, tryParseJson(row.body), `The history ${quoted(row.name)}`));
}
