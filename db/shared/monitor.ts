/** Listens for every save on the server, detects a dropped connection by a heartbeat, and reconnects. */
import { StorageError, type StorageProblem } from '../errors';
import type { Right } from '../sharing';
import { stampsOf, type Stamps } from '../stamps';
import type { Tables } from '../tables';
import type { Address } from './address';
import { connectClient, type Client } from './client';
import { CHANNEL, READ_FORMAT, refuseNewer, type Format } from './format';
import { RIGHT_HELD } from './roles';
import { translateError, toDriverError } from './server-errors';

/** The interval between heartbeats, and between attempts to reconnect. */
const HEARTBEAT_MS = 1000;
const QUERY_TIMEOUT_MS = 3000;

export interface ServerStatus {
  stamps: Stamps;
  right: Right | null;
  /** Counts the times that it has connected. */
  connections: number;
  /** Why the desk cannot be used now, if it cannot, and when it last could. */
  outage: { problem: StorageProblem; message: string; since: string } | null;
}

export interface ServerMonitor {
  readonly status: ServerStatus;
  /** Resolves after the first try to connect. */
  started: Promise<void>;
  close(): Promise<void>;
}

type Row = Format & { right: Right; stamps: Tables['stamps'][] | null };
const STATUS_QUERY = `SELECT format.*, ${RIGHT_HELD} AS right, (SELECT json_agg(stamps) FROM stamps) AS stamps FROM (${READ_FORMAT}) format`;

/** `serverDown` is kept at 1 during an outage. `onChange` is called whenever the status changes. */
export function monitorServer(address: Address, serverDown: Int32Array, onChange: () => void): ServerMonitor {
  let status: ServerStatus = { stamps: stampsOf([]), right: null, connections: 0, outage: null };
  let client: Client | undefined;
  let timer: NodeJS.Timeout | undefined;
  let polling: Promise<void> | undefined;
  let answeredAt = new Date();
  let pollAgain = false;
  let closed = false;

  async function fetchStatus(): Promise<ServerStatus> {
    let { connections } = status;
    if (!client?.alive) {
      client = await connectClient(address, () => void poll());
      client.onNotification(() => void poll());
      await client.query(`LISTEN ${CHANNEL}`, [], QUERY_TIMEOUT_MS);
      connections += 1;
    }
    const [row] = (await client.query(STATUS_QUERY, [], QUERY_TIMEOUT_MS)).rows as unknown as Row[];
    refuseNewer(row, address.database);
    answeredAt = new Date();
    return { stamps: stampsOf(row.stamps ?? []), right: row.right, connections, outage: null };
  }

  function statusAfterError(error: unknown): ServerStatus {
    const cause = error instanceof StorageError ? error : translateError(toDriverError(error), address);
    return {
      ...status,
      outage: {
        problem: cause instanceof StorageError ? cause.problem : 'offline',
        message: cause.message,
        since: answeredAt.toISOString(),
      },
    };
  }

  async function pollUntilCurrent(): Promise<void> {
    do {
      pollAgain = false;
      const before = JSON.stringify(status);
      status = await fetchStatus().catch(statusAfterError);
      if (closed) return;
      Atomics.store(serverDown, 0, status.outage ? 1 : 0);
      if (JSON.stringify(status) !== before) onChange();
    } while (pollAgain && !status.outage);
    // Back off after a refused password, since the server may count each attempt against the login.
    timer = setTimeout(() => void poll(), status.outage?.problem === 'login' ? 30 * HEARTBEAT_MS : HEARTBEAT_MS);
  }

  function poll(): Promise<void> {
    clearTimeout(timer);
    pollAgain = true;
    if (!closed) polling ??= pollUntilCurrent().finally(() => (polling = undefined));
    return polling ?? Promise.resolve();
  }

  return {
    get status() {
      return status;
    },
    started: poll(),
    async close() {
      closed = true;
      clearTimeout(timer);
      await polling;
      await client?.end();
    },
  };
}
