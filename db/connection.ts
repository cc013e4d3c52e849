import type Database from 'better-sqlite3';

export type Db = Database.Database;

/** Who made a change, and when. */
export interface Signature {
  at: string;
  user: string;
}

/** All of `work` or none of it. The write lock is taken first, so what it reads cannot change under it. */
export const inTransaction = <T>(db: Db, work: () => T): T => db.transaction(work).immediate();
