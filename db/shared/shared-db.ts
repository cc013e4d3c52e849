/**
 * A user's transactions on a shared desk. Each is also a transaction on the user's local file, which commits last.
 * The server's part begins with the first statement that needs it, so private changes take no lock there and work offline.
 */
import { randomUUID } from 'node:crypto';
import { inTransaction, type QueryResult, type FileDb, type ServerDb, type Statement } from '../connection';
import { StorageError } from '../errors';
import {
  findInFile,
  keyedFileTransaction,
  storedResult,
  type KeyedSave,
  type KeyedTransaction,
  type SaveLog,
} from '../idempotency';
import type { InDoubtCommit } from '../sharing';
import { stampsRead } from '../stamps';
import { CHANNEL, checkFormat, FORMAT_READ } from './format';
import {
  alreadySaved,
  clearInDoubtCommit,
  isUnresolved,
  notSaved,
  readInDoubtCommit,
  savedOnServerOnly,
  unknownOutcome,
  writeInDoubtCommit,
} from './in-doubt';
import type { Session } from './session';

/** After a lost reply, the server is asked this many times, a second apart, before the user is told. */
const RESOLVE_ATTEMPTS = 3;

const pause = (ms: number): void => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

const saveUnder = (key: string): Statement => ({ sql: 'SELECT result FROM saves WHERE id = $1', values: [key] });

export class SharedDb implements ServerDb, SaveLog {
  private depth = 0;
  private wrote = false;
  private descriptions = new Set<string>();
  /** What the server has committed, while the local file has yet to. */
  private committed: string | undefined;
  readonly inDoubtFile: string;

  constructor(
    readonly session: Session,
    private readonly local: FileDb,
    private readonly database: string,
  ) {
    this.inDoubtFile = `${local.name}.doubt`;
  }

  get inTransaction(): boolean {
    return this.depth > 0;
  }

  /** Under the writers' lock, the session that sent the save has ended, so the answer is final. */
  private wasSaved({ id }: InDoubtCommit): boolean {
    return this.session.query('SELECT FROM saves WHERE id = $1', [id]).changes > 0;
  }

  private beginWriting(): void {
    this.session.prefetch(FORMAT_READ);
    this.session.prefetch(stampsRead(this));
    try {
      this.session.beginWriting();
    } catch (error) {
      // A prefetched read may have met the tables of a newer format.
      if (error instanceof StorageError && error.problem === 'unreachable') checkFormat(this.session, this.database);
      throw error;
    }
  }

  /** Enlists the server in the current transaction, if there is one. */
  enlist(): void {
    if (this.depth === 0 || this.session.inTransaction) return;
    this.beginWriting();
    try {
      checkFormat(this.session, this.database);
      const pending = readInDoubtCommit(this.inDoubtFile);
      if (isUnresolved(pending))
        writeInDoubtCommit(this.inDoubtFile, { ...pending, outcome: this.wasSaved(pending) ? 'saved' : 'unsaved' });
    } catch (error) {
      // Work that goes on after this error meets the same checks again.
      this.session.rollBack();
      throw error;
    }
  }

  read<Row>(sql: string, values?: readonly unknown[]): Row[] {
    this.enlist();
    return this.session.query<Row>(sql, values).rows;
  }

  select<Row>(read: Statement): Row[] {
    this.enlist();
    return this.session.select(read);
  }

  prefetch(read: Statement): void {
    if (this.depth > 0 || this.session.inTransaction) this.session.prefetch(read);
  }

  prime(read: Statement, rows: readonly object[]): void {
    this.session.prime(read, rows);
  }

  private writing<T>(send: () => T): T {
    if (this.depth === 0) return this.inWriteTransaction(() => this.writing(send));
    if (this.local.pragma('query_only', { simple: true }) === 1) throw new Error('a view may not write');
    this.enlist();
    this.wrote = true;
    return send();
  }

  write<Row>(sql: string, values?: readonly unknown[], timeoutMs?: number): QueryResult<Row> {
    return this.writing(() => this.session.write(sql, values, timeoutMs));
  }

  deferWrite(write: Statement): void {
    this.writing(() => this.session.deferWrite(write));
  }

  describeSave(what: string): void {
    this.descriptions.add(what);
  }

  inSnapshot<T>(read: () => T): T {
    if (this.depth > 0 || this.session.inTransaction) return read();
    try {
      this.session.prefetch(stampsRead(this));
      this.session.beginReading();
      return read();
    } finally {
      this.session.rollBack();
    }
  }

  /** If no screen has learnt that the last save went through, as after a crash, this one is likely to repeat it. */
  private refuseRepeat(): void {
    const pending = readInDoubtCommit(this.inDoubtFile);
    if (pending?.outcome !== 'saved') return;
    clearInDoubtCommit(this.inDoubtFile);
    throw alreadySaved(pending);
  }

  /** Whether an in-doubt commit went through. Undefined if the server cannot be reached. */
  private resolveCommit(pending: InDoubtCommit): boolean | undefined {
    for (let attempt = 1; ; attempt++) {
      try {
        this.session.beginWriting();
        return this.wasSaved(pending);
      } catch (error) {
        if (!(error instanceof StorageError)) throw error;
      } finally {
        this.session.rollBack();
      }
      if (attempt === RESOLVE_ATTEMPTS) return undefined;
      pause(1000);
    }
  }

  /** A save with no description, such as the daily fetch's, is safe to repeat, so it leaves the in-doubt log alone. */
  private commit(key?: string, result: string | null = null): void {
    const id = key ?? randomUUID();
    const names = [...this.descriptions];
    const guarded = names.length > 0;
    if (guarded) this.refuseRepeat();
    const what = names.slice(0, 4).join(', ') + (names.length > 4 ? ' and more' : '') || 'a change';
    const pending: InDoubtCommit = { id, at: new Date().toISOString(), what, outcome: 'sent' };
    this.session.deferWrite({
      sql: 'WITH noted AS (INSERT INTO saves (id, what, result) VALUES ($1, $2, $3)) SELECT pg_notify($4, NULL)',
      values: [id, what, result, CHANNEL],
    });
    // With no key to ask the outcome by, as in a command, COMMIT waits for the writes, so an interrupted one saves nothing.
    if (key === undefined) this.session.flush();
    if (guarded) writeInDoubtCommit(this.inDoubtFile, pending);
    let answered: boolean;
    try {
      answered = this.session.commit();
    } catch (error) {
      // The server refused it, so nothing is in doubt.
      if (guarded) clearInDoubtCommit(this.inDoubtFile);
      throw error;
    }
    const saved = answered || this.resolveCommit(pending);
    if (saved === undefined) {
      if (guarded) writeInDoubtCommit(this.inDoubtFile, { ...pending, outcome: 'unknown' });
      throw unknownOutcome(pending);
    }
    if (saved) this.committed = what;
    if (guarded) clearInDoubtCommit(this.inDoubtFile);
    if (!saved) throw notSaved(pending);
  }

  private outermost<T>(work: () => T): T {
    try {
      const result = work();
      if (this.wrote) this.commit();
      return result;
    } finally {
      this.end();
    }
  }

  private end(): void {
    this.session.rollBack();
    this.wrote = false;
    this.descriptions.clear();
  }

  /** A savepoint: a failure rolls back only this level, and the outer transaction may go on. Its writes are sent before it ends. */
  private nested<T>(work: () => T): T {
    const { wrote } = this;
    const descriptions = new Set(this.descriptions);
    const savepoint = this.session.inTransaction && this.session.savepoint();
    try {
      const result = work();
      this.session.flush();
      if (savepoint) this.session.release(savepoint);
      return result;
    } catch (error) {
      if (savepoint) this.session.rollBackTo(savepoint);
      else this.session.rollBack();
      this.wrote = wrote;
      this.descriptions = descriptions;
      throw error;
    }
  }

  inWriteTransaction<T>(work: () => T): T {
    if (this.depth === 0 && this.session.inTransaction)
      throw new Error('a transaction cannot begin inside a consistent read');
    try {
      return inTransaction(this.local, () => {
        this.depth += 1;
        try {
          return this.depth === 1 ? this.outermost(work) : this.nested(work);
        } finally {
          this.depth -= 1;
        }
      });
    } catch (error) {
      throw this.committed ? savedOnServerOnly(this.committed, this.local.name) : error;
    } finally {
      this.committed = undefined;
    }
  }

  /** Whoever holds the key learns the outcome, which resolves an in-doubt commit of that save with no notice. */
  private findOnServer(key: string): KeyedSave | undefined {
    const save = this.select<KeyedSave>(saveUnder(key)).at(0);
    if ((save || this.inTransaction) && readInDoubtCommit(this.inDoubtFile)?.id === key)
      clearInDoubtCommit(this.inDoubtFile);
    return save;
  }

  find(key: string): KeyedSave | undefined {
    return this.inWriteTransaction(() => findInFile(this.local, key) ?? this.findOnServer(key));
  }

  /** A private change that fails reports its own error, and not that the server is down. */
  private findIfReachable(key: string): KeyedSave | undefined {
    try {
      return this.findOnServer(key);
    } catch (error) {
      if (error instanceof StorageError) return undefined;
      throw error;
    }
  }

  /** The key of a private change is stored in the local file, and that of any other on the server. */
  transactionFor(key: string): KeyedTransaction {
    const inFile = keyedFileTransaction(this.local, key);
    let begun = false;
    return {
      begin: () => {
        if (this.depth > 0 || this.session.inTransaction) return;
        inFile.begin();
        begun = true;
        this.depth = 1;
        this.prefetch(saveUnder(key));
      },
      previousSave: (failure) => {
        const save = inFile.previousSave();
        if (save || failure instanceof StorageError) return save;
        if (failure !== undefined) return this.findIfReachable(key);
        return this.session.inTransaction ? this.findOnServer(key) : undefined;
      },
      commit: (result) => {
        if (!this.wrote) return inFile.commit(result);
        this.commit(key, storedResult(result));
        try {
          inFile.commit(result);
        } catch {
          throw savedOnServerOnly(this.committed ?? 'a change', this.local.name);
        }
      },
      rollBack: () => {
        if (!begun) return;
        this.end();
        this.depth = 0;
        this.committed = undefined;
        inFile.rollBack();
      },
    };
  }
}
