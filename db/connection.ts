/** The two databases that a desk can be kept in. Queries reach either through query.ts. */
import type Database from 'better-sqlite3';

export type FileDb = Database.Database;

export interface Answer<Row> {
  rows: Row[];
  /** How many rows a write changed. */
  changes: number;
}

/** PostgreSQL. Like SQLite's, its calls return when they are answered. */
export interface ServerDb {
  read<Row>(sql: string, values?: readonly unknown[]): Row[];
  write<Row>(sql: string, values?: readonly unknown[]): Answer<Row>;
  exclusively<T>(work: () => T): T;
  consistently<T>(read: () => T): T;
  /** Names what the transaction saves. Anything that must not be saved twice after a lost reply needs a name. */
  saving(what: string): void;
}

export type Db = FileDb | ServerDb;

export const isServer = (db: Db): db is ServerDb => 'exclusively' in db;

/** Who made a change, and when. */
export interface Signature {
  at: string;
  user: string;
}

/** All of `work` or none of it. The write lock is taken first, so what it reads cannot change under it. */
export const inTransaction = <T>(db: Db, work: () => T): T =>
  isServer(db) ? db.exclusively(work) : db.transaction(work).immediate();

/** Reads that all see the same moment, and hold up no writer. */
export const consistently = <T>(db: Db, read: () => T): T =>
  isServer(db) ? db.consistently(read) : db.transaction(read)();

export const nameSave = (db: Db, what: string): void => (isServer(db) ? db.saving(what) : undefined);
