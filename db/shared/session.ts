/** Statements and transactions on the server. It knows nothing of desks. */
import { InputError } from '../../core/basics/errors';
import { quoted } from '../../core/basics/text';
import type { Answer } from '../connection';
import type { Address } from './address';
import { errorOf, LOCK_NOT_FREE, offline } from './server-errors';
import { openLine, type Line, type Request, type Response } from './sync-connection';

const PATIENCE_MS = 15_000;
/** Each try waits for two seconds. */
const LOCK_TRIES = 30;
/** "CPLT". Advisory locks belong to one database, so each desk has its own. */
const TAKE_LOCK = 'SELECT pg_advisory_xact_lock(1129335892)';

export interface Reach {
  address: Address;
  /** The built thread.ts. */
  script: string;
  /** Set to 1 by whoever watches the server while it is down, so that a call fails at once instead of waiting for it. */
  down?: Int32Array | undefined;
}

/** PostgreSQL's text cannot hold the character 0. */
function checkText(values: readonly unknown[]): void {
  const bad = values.find((value) => typeof value === 'string' && value.includes('\0')) as string | undefined;
  if (bad !== undefined)
    throw new InputError(
      `The text ${quoted(bad.replaceAll('\0', '␀'))} holds a null character, which a shared desk cannot store`,
    );
}

export class Session {
  /** Whether a transaction has begun and has not been ended here. The server may have ended it. */
  open = false;
  private readonly line: Line;

  constructor(private readonly reach: Reach) {
    this.line = openLine(reach.address, reach.script, reach.down);
  }

  private request(sql: string, values: readonly unknown[] = [], holds = this.open, patience = PATIENCE_MS): Request {
    return { sql, values, within: this.open, holds, patience };
  }

  private send(request: Request): Response {
    const { down, address } = this.reach;
    if (!request.within && down && Atomics.load(down, 0) === 1) throw offline(address);
    return this.line.ask(request);
  }

  private answer<Row>(response: Response): Answer<Row> {
    if ('fault' in response) throw errorOf(response.fault, this.reach.address);
    return response as Answer<Row>;
  }

  /** Connects without holding up this thread. */
  async connect(): Promise<void> {
    this.answer(await this.line.askLater(this.request('SELECT')));
  }

  ask<Row>(sql: string, values: readonly unknown[] = [], patience?: number): Answer<Row> {
    checkText(values);
    return this.answer(this.send(this.request(sql, values, this.open, patience)));
  }

  private begin(sql: string): Response {
    const response = this.send(this.request(sql, [], true));
    this.open = true;
    if ('fault' in response) this.rollBack();
    return response;
  }

  beginReading(): void {
    this.answer(this.begin('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY'));
  }

  /** Writers take turns, as they do in SQLite, and each sees all that the last one saved. */
  beginWriting(): void {
    for (let tries = 1; ; tries++) {
      const response = this.begin(`BEGIN; ${TAKE_LOCK}`);
      if (!('fault' in response) || response.fault.code !== LOCK_NOT_FREE || tries === LOCK_TRIES)
        return void this.answer(response);
    }
  }

  private end(sql: string): Response {
    const request = this.request(sql, [], false);
    this.open = false;
    return this.send(request);
  }

  /** False if no reply came, so that it may have been made or not. */
  commit(): boolean {
    const response = this.end('COMMIT');
    if ('fault' in response && !response.fault.refused) return false;
    this.answer(response);
    return true;
  }

  /** If this fails, the connection has gone, and the transaction with it. */
  rollBack(): void {
    if (this.open) this.end('ROLLBACK');
  }

  close(): void {
    this.line.close();
  }
}
