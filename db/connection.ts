/** The two databases that a desk can be kept in. Queries reach either through query.ts. */
import type Database from 'better-sqlite3';

export type FileDb = Database.Database;

export interface QueryResult<Row> {
  rows: Row[];
  /** How many rows a write changed. */
  changes: number;
}

export interface Statement {
  sql: string;
  values: readonly unknown[];
}

/** PostgreSQL. Its calls are synchronous, like SQLite's. */
export interface ServerDb {
  /** A read with no effects, whose result a transaction may cache. */
  select<Row>(read: Statement): Row[];
  /** In a transaction, has the read sent with the next one that needs the server, and cached. */
  prefetch(read: Statement): void;
  /** Caches a result that the transaction knows from its own writes. */
  prime(read: Statement, rows: readonly object[]): void;
  /** A write whose result is not needed. It is sent, and may fail, as late as the end of its `inWriteTransaction`. */
  deferWrite(write: Statement): void;
  read<Row>(sql: string, values?: readonly unknown[]): Row[];
  write<Row>(sql: string, values?: readonly unknown[]): QueryResult<Row>;
  inWriteTransaction<T>(work: () => T): T;
  inSnapshot<T>(read: () => T): T;
  /** Describes what the transaction saves. Anything that must not be saved twice after a lost reply needs a description. */
  describeSave(what: string): void;
}

export type Db = FileDb | ServerDb;

export const isServer = (db: Db): db is ServerDb => 'inWriteTransaction' in db;

/** Who made a change, and when. */
export interface Signature {
  at: string;
  user: string;
}

/** Runs `work` atomically. The write lock is taken first, so what it reads cannot change under it. */
export const inTransaction = <T>(db: Db, work: () => T): T =>
  isServer(db) ? db.inWriteTransaction(work) : db.transaction(work).immediate();

/** Snapshot isolation: the reads all see one state, and block no writer. */
export const inSnapshot = <T>(db: Db, read: () => T): T =>
  isServer(db) ? db.inSnapshot(read) : db.transaction(read)();

export const describeSave = (db: Db, what: string): void => (isServer(db) ? db.describeSave(what) : undefined);
