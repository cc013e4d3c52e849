/** Holds one connection for a thread that waits on it; see line.ts. It connects when asked, and hangs up when idle. */
import { workerData } from 'node:worker_threads';
import { connectClient, type Client } from './client';
import { faultOf } from './server-errors';
import type { Request, Response, ThreadSetup } from './sync-connection';

const IDLE_MS = 30_000;

const { address, port, signals, down } = workerData as ThreadSetup;
const isDown = (): boolean => down !== undefined && Atomics.load(down, 0) === 1;
let client: Client | undefined;
let idle: NodeJS.Timeout | undefined;

async function askOn(connected: Client, { sql, values, patience }: Request): Promise<Response> {
  const { rows, rowCount } = await connected.ask(sql, values, patience);
  return { rows, changes: rowCount ?? 0 };
}

/** A transaction dies with its connection, so only a statement outside one may go on a new connection. */
async function answer(request: Request): Promise<Response> {
  if (client?.alive) {
    try {
      return await askOn(client, request);
    } catch (error) {
      if (faultOf(error).refused) throw error;
      await client.end();
      if (request.within || isDown()) throw error;
    }
  }
  if (request.within) throw new Error('the connection was lost');
  return askOn((client = await connectClient(address)), request);
}

async function serve(request: Request): Promise<void> {
  clearTimeout(idle);
  const pulse = setInterval(() => {
    Atomics.add(signals, 1, 1);
    if (isDown()) void client?.end();
  }, 1000);
  const response = await answer(request).catch((error: unknown) => ({ fault: faultOf(error) }));
  clearInterval(pulse);
  if (!request.holds) idle = setTimeout(() => void client?.end(), IDLE_MS);
  port.postMessage(response);
  Atomics.store(signals, 0, 1);
  Atomics.notify(signals, 0);
}

port.on('message', (request: Request) => void serve(request));
port.on('close', () => {
  clearTimeout(idle);
  void client?.end();
});
