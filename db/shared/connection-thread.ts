/** Holds one connection for a thread that waits on it; see sync-connection.ts. It connects on demand, and disconnects when idle. */
import { workerData } from 'node:worker_threads';
import { connectClient, type Client } from './client';
import { toDriverError } from './server-errors';
import type { Request, Response, ThreadSetup } from './sync-connection';

const IDLE_TIMEOUT_MS = 30_000;

const { address, port, signals, serverDown } = workerData as ThreadSetup;
const isDown = (): boolean => serverDown !== undefined && Atomics.load(serverDown, 0) === 1;
let client: Client | undefined;
let idle: NodeJS.Timeout | undefined;

async function queryOn(connected: Client, { statements, timeoutMs }: Request): Promise<Response> {
  const results = await connected.pipeline(statements, timeoutMs);
  return { results: results.map(({ rows, rowCount }) => ({ rows, changes: rowCount ?? 0 })) };
}

/** A transaction dies with its connection, so only a statement outside one may go on a new connection. */
async function execute(request: Request): Promise<Response> {
  if (client?.alive) {
    try {
      return await queryOn(client, request);
    } catch (error) {
      if (toDriverError(error).rejectedByServer) throw error;
      await client.end();
      if (request.inTransactionBefore || isDown()) throw error;
    }
  }
  if (request.inTransactionBefore) throw new Error('the connection was lost');
  return queryOn((client = await connectClient(address)), request);
}

async function serve(request: Request): Promise<void> {
  clearTimeout(idle);
  const heartbeat = setInterval(() => {
    Atomics.add(signals, 1, 1);
    if (isDown()) void client?.end();
  }, 1000);
  const response = await execute(request).catch((error: unknown) => ({ error: toDriverError(error) }));
  clearInterval(heartbeat);
  if (!request.inTransactionAfter) idle = setTimeout(() => void client?.end(), IDLE_TIMEOUT_MS);
  port.postMessage(response);
  Atomics.store(signals, 0, 1);
  Atomics.notify(signals, 0);
}

port.on('message', (request: Request) => void serve(request));
port.on('close', () => {
  clearTimeout(idle);
  void client?.end();
});
