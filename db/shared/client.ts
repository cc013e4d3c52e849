/** One connection to the server, through node-postgres. */
import { Socket } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import pg from 'pg';
import pgpass from 'pgpass';
import type { Statement } from '../connection';
import type { Address } from './address';
import { NO_PASSWORD } from './server-errors';

const CONNECT_TIMEOUT_MS = 5000;
/** The lock timeout is short, so a server that stays silent for much longer has gone. */
const SETTINGS = `SET search_path = caplet; SET lock_timeout = '2s'; SET extra_float_digits = 3; SET synchronous_commit = on;
  SET default_transaction_isolation = 'read committed'; SET jit = off;
  SET tcp_keepalives_idle = 5; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 3; SET tcp_user_timeout = '11s';
  SET idle_in_transaction_session_timeout = '5min'`;

/** Row numbers, counts and their sums, which stay far below 2⁵³. */
const INTEGER_TYPES: number[] = [pg.types.builtins.INT8, pg.types.builtins.NUMERIC];
const types: pg.CustomTypesConfig = {
  getTypeParser: (id: number): unknown => (INTEGER_TYPES.includes(id) ? Number : pg.types.getTypeParser(id)),
};

/** As in libpq, `require` checks the certificate only against a root that is given, and `verify-full` alone checks the name. */
function tlsOptions({ mode, ...files }: Address['tls']): false | ConnectionOptions {
  if (mode === 'disable') return false;
  if (mode === 'verify-full') return { ...files, rejectUnauthorized: true };
  return { ...files, rejectUnauthorized: files.ca !== undefined, checkServerIdentity: () => undefined };
}

/** Asked for only if the server wants one. */
async function passwordFor(address: Address): Promise<string> {
  // A password file calls a socket localhost.
  const listed = { ...address, host: address.host.startsWith('/') ? 'localhost' : address.host };
  const password = address.password ?? (await new Promise<string | undefined>((found) => pgpass(listed, found)));
  if (password === undefined) throw Object.assign(new Error('no password'), { code: NO_PASSWORD });
  return password;
}

type Result = pg.QueryResult<Record<string, unknown>>;

export interface Client {
  readonly alive: boolean;
  /** The connection is given up if the server sends nothing for `timeoutMs`. */
  query(sql: string, values: readonly unknown[], timeoutMs: number): Promise<Result>;
  /** Sends them all without waiting for a reply. It ends when all are answered, with the first error if there is one. */
  pipeline(statements: readonly Statement[], timeoutMs: number): Promise<Result[]>;
  onNotification(listener: () => void): void;
  end(): Promise<void>;
}

export async function connectClient(address: Address, onEnd?: () => void): Promise<Client> {
  const { host, port, database, user } = address;
  const socket = new Socket();
  const client = new pg.Client({
    host,
    port,
    database,
    user,
    password: () => passwordFor(address),
    ssl: tlsOptions(address.tls),
    stream: () => socket,
    types,
    application_name: 'Caplet Desk',
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    pipeline: true,
  });
  let alive = true;
  function drop(): void {
    socket.destroy();
    if (alive) onEnd?.();
    alive = false;
  }
  client.on('error', drop).on('end', drop);

  async function pipeline(statements: readonly Statement[], timeoutMs: number): Promise<Result[]> {
    let traffic = -1;
    let silentMs = 0;
    const watchdog = setInterval(() => {
      const now = socket.bytesRead + socket.bytesWritten;
      silentMs = now === traffic ? silentMs + 1000 : 0;
      traffic = now;
      if (silentMs >= timeoutMs) drop();
    }, 1000);
    try {
      const { stream } = client.connection;
      stream.cork();
      const replies = statements.map(({ sql, values }) => client.query<Record<string, unknown>>(sql, [...values]));
      stream.uncork();
      return (await Promise.allSettled(replies)).map((reply) => {
        if (reply.status === 'rejected') throw reply.reason;
        // A text of several statements is answered with a list, of which the last counts.
        const results = [reply.value].flat();
        return results[results.length - 1];
      });
    } finally {
      clearInterval(watchdog);
    }
  }

  const query: Client['query'] = async (sql, values, timeoutMs) => (await pipeline([{ sql, values }], timeoutMs))[0];

  try {
    await client.connect();
    await query(SETTINGS, [], CONNECT_TIMEOUT_MS);
  } catch (error) {
    alive = false;
    socket.destroy();
    throw error;
  }
  return {
    get alive() {
      return alive;
    },
    query,
    pipeline,
    onNotification: (listener) => void client.on('notification', listener),
    async end() {
      alive = false;
      const forceClose = setTimeout(() => socket.destroy(), 500);
      await client.end().catch(() => undefined);
      clearTimeout(forceClose);
    },
  };
}
