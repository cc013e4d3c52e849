/** What SQL alone cannot do of a migration. It follows that format's SQL in the same transaction, in both databases. */
import type { Db } from './connection';
import { splitFixingSets } from './fixing-sets';

export const DATA_MIGRATIONS: Partial<Record<number, (db: Db) => void>> = { 7: splitFixingSets };
