/**
 * What one transaction has read. It has a snapshot or the writers' lock, so only its own writes can outdate a result.
 * It also holds the reads to be prefetched, which go with the next read that must be sent.
 */
import type { Statement } from '../connection';

const keyOf = ({ sql, values }: Statement): string => sql + JSON.stringify(values);

const WRITTEN_TABLE = /^(?:insert into|update|delete from) "(\w+)"/;

export class ReadCache {
  private readonly results = new Map<string, { sql: string; rows: readonly object[] }>();
  private readonly wanted = new Map<string, Statement>();

  /** A copy, which the caller may change. */
  get(read: Statement): object[] | undefined {
    return this.results.get(keyOf(read))?.rows.map((row) => ({ ...row }));
  }

  set(read: Statement, rows: readonly object[]): void {
    this.results.set(keyOf(read), { sql: read.sql, rows });
  }

  want(read: Statement): void {
    const key = keyOf(read);
    if (!this.results.has(key)) this.wanted.set(key, read);
  }

  /** Those that are not cached, other than `sent`. */
  takeWanted(sent?: Statement): Statement[] {
    if (sent) this.wanted.delete(keyOf(sent));
    const reads = [...this.wanted].flatMap(([key, read]) => (this.results.has(key) ? [] : [read]));
    this.wanted.clear();
    return reads;
  }

  /** Drops each result whose query names the table that is written, or all of them if that table is not known. */
  invalidate(write: string): void {
    const table = WRITTEN_TABLE.exec(write)?.[1] ?? '';
    for (const [key, { sql }] of this.results) if (sql.includes(table)) this.results.delete(key);
  }

  clear(): void {
    this.results.clear();
    this.wanted.clear();
  }
}
