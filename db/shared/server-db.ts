/**
 * A person's transactions on a shared desk. Each is also a transaction on that person's own file, which commits last.
 * The server's part begins with the first statement that needs it, so private changes take no lock there and work offline.
 */
import { randomUUID } from 'node:crypto';
import { inTransaction, type Answer, type FileDb, type ServerDb } from '../connection';
import { StorageError } from '../errors';
import type { Doubt } from '../sharing';
import {
  alreadySaved,
  clearDoubt,
  isOpenDoubt,
  notSaved,
  readDoubt,
  safeToRepeat,
  savedOnServerAlone,
  unknownOutcome,
  writeDoubt,
} from './doubts';
import { CHANNEL, checkFormat } from './format';
import type { Session } from './session';

/** After a lost reply, the server is asked this many times, a second apart, before the user is told. */
const TRIES_TO_SETTLE = 3;

const pause = (ms: number): void => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

export class SharedDb implements ServerDb {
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

  /** Someone who does not know that the last save went through is likely to be repeating it. */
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
  private commit(): void {
    const names = [...this.saved];
    const guarded = names.length > 0;
    if (guarded) this.refuseRepeat();
    const what = names.slice(0, 4).join(', ') + (names.length > 4 ? ' and more' : '') || 'a change';
    const doubt: Doubt = { id: randomUUID(), at: new Date().toISOString(), what, outcome: 'sent' };
    // This also fails if an earlier statement did, which COMMIT would pass over in silence.
    this.session.ask('WITH noted AS (INSERT INTO saves (id, what) VALUES ($1, $2)) SELECT pg_notify($3, NULL)', [
      doubt.id,
      what,
      CHANNEL,
    ]);
    if (guarded) writeDoubt(this.doubtFile, doubt);
    const saved = this.session.commit() || this.settle(doubt);
    if (saved === undefined) {
      if (guarded) writeDoubt(this.doubtFile, { ...doubt, outcome: 'unknown' });
      throw guarded ? unknownOutcome(doubt) : safeToRepeat();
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
      this.session.rollBack();
      this.wrote = false;
      this.saved.clear();
    }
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
}
