/**
 * A person's transactions on a shared desk. Each is also a transaction on that person's own file, which commits last.
 * The server's part begins with the first statement that needs it, so private changes take no lock there and work offline.
 */
import { randomUUID } from 'node:crypto';
import { inTransaction, type Answer, type FileDb, type ServerDb } from '../connection';
import { StorageError } from '../errors';
import {
  findInFile,
  keyedInFile,
  storedResult,
  type KeyedSave,
  type KeyedTransaction,
  type Saves,
} from '../idempotency';
import type { Doubt } from '../sharing';
import { CHANNEL, checkFormat } from './format';
import {
  alreadySaved,
  clearDoubt,
  isOpenDoubt,
  notSaved,
  readDoubt,
  savedOnServerAlone,
  unknownOutcome,
  writeDoubt,
} from './in-doubt';
import type { Session } from './session';

/** After a lost reply, the server is asked this many times, a second apart, before the user is told. */
const TRIES_TO_SETTLE = 3;

const pause = (ms: number): void => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

export class SharedDb implements ServerDb, Saves {
  private depth = 0;
  private wrote = false;
  private saved = new Set<string>();
  /** What the server has committed, while the own file has yet to. */
  private committed: string | undefined;
  readonly doubtFile: string;

  constructor(
    readonly session: Session,
    private readonly own: FileDb,
    private readonly database: string,
  ) {
    this.doubtFile = `${own.name}.doubt`;
  }

  get inTransaction(): boolean {
    return this.depth > 0;
  }

  /** Under the writers' lock, the session that sent the save has ended, so the answer is final. */
  private wasSaved({ id }: Doubt): boolean {
    return this.session.ask('SELECT FROM saves WHERE id = $1', [id]).changes > 0;
  }

  /** Takes the server into the transaction under way, if there is one. */
  join(): void {
    if (this.depth === 0 || this.session.open) return;
    this.session.beginWriting();
    try {
      checkFormat(this.session, this.database);
      const doubt = readDoubt(this.doubtFile);
      if (isOpenDoubt(doubt))
        writeDoubt(this.doubtFile, { ...doubt, outcome: this.wasSaved(doubt) ? 'saved' : 'unsaved' });
    } catch (error) {
      // Work that goes on after this error meets the same checks again.
      this.session.rollBack();
      throw error;
    }
  }

  read<Row>(sql: string, values?: readonly unknown[]): Row[] {
    this.join();
    return this.session.ask<Row>(sql, values).rows;
  }

  write<Row>(sql: string, values?: readonly unknown[], patience?: number): Answer<Row> {
    if (this.depth === 0) return this.exclusively(() => this.write(sql, values, patience));
    if (this.own.pragma('query_only', { simple: true }) === 1) throw new Error('a view may not write');
    this.join();
    this.wrote = true;
    return this.session.ask(sql, values, patience);
  }

  saving(what: string): void {
    this.saved.add(what);
  }

  consistently<T>(read: () => T): T {
    if (this.depth > 0 || this.session.open) return read();
    this.session.beginReading();
    try {
      return read();
    } finally {
      this.session.rollBack();
    }
  }

  /** If no screen has learnt that the last save went through, as after a crash, this one is likely to repeat it. */
  private refuseRepeat(): void {
    const doubt = readDoubt(this.doubtFile);
    if (doubt?.outcome !== 'saved') return;
    clearDoubt(this.doubtFile);
    throw alreadySaved(doubt);
  }

  /** Undefined if the server cannot be asked. */
  private settle(doubt: Doubt): boolean | undefined {
    for (let tries = 1; ; tries++) {
      try {
        this.session.beginWriting();
        return this.wasSaved(doubt);
      } catch (error) {
        if (!(error instanceof StorageError)) throw error;
      } finally {
        this.session.rollBack();
      }
      if (tries === TRIES_TO_SETTLE) return undefined;
      pause(1000);
    }
  }

  /** A save with no name, such as the daily fetch's, does no harm if repeated. It raises no doubt, and uses none up. */
  private commit(id: string = randomUUID(), result: string | null = null): void {
    const names = [...this.saved];
    const guarded = names.length > 0;
    if (guarded) this.refuseRepeat();
    const what = names.slice(0, 4).join(', ') + (names.length > 4 ? ' and more' : '') || 'a change';
    const doubt: Doubt = { id, at: new Date().toISOString(), what, outcome: 'sent' };
    // This also fails if an earlier statement did, which COMMIT would pass over in silence.
    this.session.ask(
      'WITH noted AS (INSERT INTO saves (id, what, result) VALUES ($1, $2, $3)) SELECT pg_notify($4, NULL)',
      [id, what, result, CHANNEL],
    );
    if (guarded) writeDoubt(this.doubtFile, doubt);
    const saved = this.session.commit() || this.settle(doubt);
    if (saved === undefined) {
      if (guarded) writeDoubt(this.doubtFile, { ...doubt, outcome: 'unknown' });
      throw unknownOutcome(doubt);
    }
    if (saved) this.committed = what;
    if (guarded) clearDoubt(this.doubtFile);
    if (!saved) throw notSaved(doubt);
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
    this.saved.clear();
  }

  /** One that fails is undone alone, and the one around it may go on. */
  private nested<T>(work: () => T): T {
    const { wrote } = this;
    const saved = new Set(this.saved);
    const savepoint = this.session.open && `level_${this.depth}`;
    if (savepoint) this.session.ask(`SAVEPOINT ${savepoint}`);
    try {
      const result = work();
      if (savepoint) this.session.ask(`RELEASE ${savepoint}`);
      return result;
    } catch (error) {
      if (savepoint) this.session.ask(`ROLLBACK TO ${savepoint}; RELEASE ${savepoint}`);
      else this.session.rollBack();
      this.wrote = wrote;
      this.saved = saved;
      throw error;
    }
  }

  exclusively<T>(work: () => T): T {
    if (this.depth === 0 && this.session.open) throw new Error('a transaction cannot begin inside a consistent read');
    try {
      return inTransaction(this.own, () => {
        this.depth += 1;
        try {
          return this.depth === 1 ? this.outermost(work) : this.nested(work);
        } finally {
          this.depth -= 1;
        }
      });
    } catch (error) {
      throw this.committed ? savedOnServerAlone(this.committed, this.own.name) : error;
    } finally {
      this.committed = undefined;
    }
  }

  /** Whoever holds the key learns the outcome, so a doubt about that save is settled and needs no notice. */
  private findOnServer(key: string): KeyedSave | undefined {
    const save = this.read<KeyedSave>('SELECT result FROM saves WHERE id = $1', [key]).at(0);
    if ((save || this.inTransaction) && readDoubt(this.doubtFile)?.id === key) clearDoubt(this.doubtFile);
    return save;
  }

  find(key: string): KeyedSave | undefined {
    return this.exclusively(() => findInFile(this.own, key) ?? this.findOnServer(key));
  }

  /** A private change is refused for its own fault, and not for want of the server. */
  private findIfReachable(key: string): KeyedSave | undefined {
    try {
      return this.findOnServer(key);
    } catch (error) {
      if (error instanceof StorageError) return undefined;
      throw error;
    }
  }

  /** The key of a private change is stored in the own file, and that of any other on the server. */
  under(key: string): KeyedTransaction {
    const inFile = keyedInFile(this.own, key);
    let begun = false;
    return {
      begin: () => {
        if (this.depth > 0 || this.session.open) return;
        inFile.begin();
        begun = true;
        this.depth = 1;
      },
      earlier: (failure) => {
        const save = inFile.earlier();
        if (save || failure instanceof StorageError) return save;
        if (failure !== undefined) return this.findIfReachable(key);
        return this.session.open ? this.findOnServer(key) : undefined;
      },
      commit: (result) => {
        if (!this.wrote) return inFile.commit(result);
        this.commit(key, storedResult(result));
        try {
          inFile.commit(result);
        } catch {
          throw savedOnServerAlone(this.committed ?? 'a change', this.own.name);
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
