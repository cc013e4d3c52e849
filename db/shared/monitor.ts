/** Hears of every save on the server, notices when the connection drops, and keeps trying to get it back. */
import { StorageError, type Problem } from '../errors';
import type { Right } from '../sharing';
import { stampsOf, type Stamps } from '../stamps';
import type { Tables } from '../tables';
import type { Address } from './address';
import { connectClient, type Client } from './client';
import { CHANNEL, READ_FORMAT, refuseNewer, type Format } from './format';
import { RIGHT_HELD } from './roles';
import { errorOf, faultOf } from './server-errors';

/** How often a quiet server is asked whether it is there, and one that has gone is tried again. */
const PULSE_MS = 1000;
const PATIENCE_MS = 3000;

export interface Heard {
  /** As last heard. */
  stamps: Stamps;
  right: Right | null;
  /** Counts the times that it has connected. */
  connections: number;
  /** Why the desk cannot be used now, if it cannot, and when it last could. */
  trouble: { problem: Problem; message: string; since: string } | null;
}

export interface Watch {
  readonly heard: Heard;
  /** Resolves after the first try to connect. */
  started: Promise<void>;
  close(): Promise<void>;
}

type Row = Format & { right: Right; stamps: Tables['stamps'][] | null };
const ASK = `SELECT format.*, ${RIGHT_HELD} AS right, (SELECT json_agg(stamps) FROM stamps) AS stamps FROM (${READ_FORMAT}) format`;

/** `down` is kept at 1 while there is trouble. `onChange` is called whenever what is heard changes. */
export function watchServer(address: Address, down: Int32Array, onChange: () => void): Watch {
  let heard: Heard = { stamps: stampsOf([]), right: null, connections: 0, trouble: null };
  let client: Client | undefined;
  let timer: NodeJS.Timeout | undefined;
  let asking: Promise<void> | undefined;
  let answeredAt = new Date();
  let again = false;
  let closed = false;

  async function ask(): Promise<Heard> {
    let { connections } = heard;
    if (!client?.alive) {
      client = await connectClient(address, () => void look());
      client.onNotice(() => void look());
      await client.ask(`LISTEN ${CHANNEL}`, [], PATIENCE_MS);
      connections += 1;
    }
    const [row] = (await client.ask(ASK, [], PATIENCE_MS)).rows as unknown as Row[];
    refuseNewer(row, address.database);
    answeredAt = new Date();
    return { stamps: stampsOf(row.stamps ?? []), right: row.right, connections, trouble: null };
  }

  function troubled(error: unknown): Heard {
    const fault = error instanceof StorageError ? error : errorOf(faultOf(error), address);
    return {
      ...heard,
      trouble: {
        problem: fault instanceof StorageError ? fault.problem : 'offline',
        message: fault.message,
        since: answeredAt.toISOString(),
      },
    };
  }

  async function listen(): Promise<void> {
    do {
      again = false;
      const before = JSON.stringify(heard);
      heard = await ask().catch(troubled);
      if (closed) return;
      Atomics.store(down, 0, heard.trouble ? 1 : 0);
      if (JSON.stringify(heard) !== before) onChange();
    } while (again && !heard.trouble);
    // A refused password is not pressed on the server, which may count each try against the login.
    timer = setTimeout(() => void look(), heard.trouble?.problem === 'login' ? 30 * PULSE_MS : PULSE_MS);
  }

  function look(): Promise<void> {
    clearTimeout(timer);
    again = true;
    if (!closed) asking ??= listen().finally(() => (asking = undefined));
    return asking ?? Promise.resolve();
  }

  return {
    get heard() {
      return heard;
    },
    started: look(),
    async close() {
      closed = true;
      clearTimeout(timer);
      await asking;
      await client?.end();
    },
  };
}
