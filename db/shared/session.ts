/** Statements and transactions on the server. It knows nothing of desks. */
import { InputError, quoted } from '../../core/api/basics';
import type { QueryResult } from '../connection';
import type { Address } from './address';
import { LOCK_NOT_AVAILABLE, offline, translateError } from './server-errors';
import { openSyncConnection, type Request, type Response, type SyncConnection } from './sync-connection';

const QUERY_TIMEOUT_MS = 15_000;
/** Each try waits for two seconds. */
const LOCK_ATTEMPTS = 30;
/** "CPLT". Advisory locks belong to one database, so each desk has its own. */
const TAKE_LOCK = 'SELECT pg_advisory_xact_lock(1129335892)';

export interface ConnectionConfig {
  address: Address;
  /** The built connection-thread.ts. */
  script: string;
  /** Set to 1 by the monitor while the server is down, so that a call fails at once instead of waiting for it. */
  serverDown?: Int32Array | undefined;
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
  inTransaction = false;
  private readonly connection: SyncConnection;

  constructor(private readonly config: ConnectionConfig) {
    this.connection = openSyncConnection(config.address, config.script, config.serverDown);
  }

  private request(
    sql: string,
    values: readonly unknown[] = [],
    inTransactionAfter = this.inTransaction,
    timeoutMs = QUERY_TIMEOUT_MS,
  ): Request {
    return { sql, values, inTransactionBefore: this.inTransaction, inTransactionAfter, timeoutMs };
  }

  private send(request: Request): Response {
    const { serverDown, address } = this.config;
    if (!request.inTransactionBefore && serverDown && Atomics.load(serverDown, 0) === 1) throw offline(address);
    return this.connection.query(request);
  }

  private unwrap<Row>(response: Response): QueryResult<Row> {
    if ('error' in response) throw translateError(response.error, this.config.address);
    return response as QueryResult<Row>;
  }

  /** Connects without blocking this thread. */
  async connect(): Promise<void> {
    this.unwrap(await this.connection.queryAsync(this.request('SELECT')));
  }

  query<Row>(sql: string, values: readonly unknown[] = [], timeoutMs?: number): QueryResult<Row> {
    checkText(values);
    return this.unwrap(this.send(this.request(sql, values, this.inTransaction, timeoutMs)));
  }

  private begin(sql: string): Response {
    const response = this.send(this.request(sql, [], true));
    this.inTransaction = true;
    if ('error' in response) this.rollBack();
    return response;
  }

  beginReading(): void {
    this.unwrap(this.begin('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY'));
  }

  /** An advisory lock serialises writers, as SQLite does, so each sees all that the last one saved. */
  beginWriting(): void {
    for (let attempt = 1; ; attempt++) {
      const response = this.begin(`BEGIN; ${TAKE_LOCK}`);
      if (!('error' in response) || response.error.code !== LOCK_NOT_AVAILABLE || attempt === LOCK_ATTEMPTS)
        return void this.unwrap(response);
    }
  }

  private end(sql: string): Response {
    const request = this.request(sql, [], false);
    this.inTransaction = false;
    return this.send(request);
  }

  /** False if no reply came, so that the commit is in doubt. */
  commit(): boolean {
    const response = this.end('COMMIT');
    if ('error' in response && !response.error.rejectedByServer) return false;
    this.unwrap(response);
    return true;
  }

  /** If this fails, the connection has gone, and the transaction with it. */
  rollBack(): void {
    if (this.inTransaction) this.end('ROLLBACK');
  }

  close(): void {
    this.connection.close();
  }
}
