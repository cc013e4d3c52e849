/** The desk over HTTP, for this computer's own browser alone. */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError } from '../../core/api/basics';
import { pageAsset, SAFE_HEADERS } from '../runtime/page-assets';
import type { DeskService } from '../runtime/service';
import { restoreUpload, sendBackup } from './backup-routes';

/** A 50 MB file in base 64, and its envelope. */
const MAX_BODY_BYTES = 70 * 1024 * 1024;

class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

function send(response: ServerResponse, status: number, type: string, body: string): void {
  response.writeHead(status, { ...SAFE_HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(body);
}

async function jsonBody(request: IncomingMessage): Promise<unknown> {
  const tooLarge = new HttpError(413, 'That is over the limit of 50 MB.');
  if (Number(request.headers['content-length']) > MAX_BODY_BYTES) throw tooLarge;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MAX_BODY_BYTES) throw tooLarge;
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new HttpError(400, 'The body is not JSON.');
  }
}

/** Listens on loopback. The address that it returns carries a token made for this start. */
export async function serveDesk(service: DeskService, port: number): Promise<{ address: string; close(): void }> {
  const token = Buffer.from(randomBytes(24).toString('base64url'));

  async function handleRequest(request: IncomingMessage, response: ServerResponse): Promise<void> {
    // A foreign Host is a page that has rebound its name to this address; a foreign Origin is one calling across.
    const { host = '', origin, authorization } = request.headers;
    const ours = ['127.0.0.1', 'localhost'].map((name) => `${name}:${request.socket.localPort}`);
    if (!ours.includes(host) || (origin !== undefined && origin !== `http://${host}`))
      throw new HttpError(403, 'Caplet Desk answers only its own page.');
    const url = URL.parse(request.url ?? '', `http://${host}`);
    if (!url) throw new HttpError(400, 'That is no address.');
    const offered = Buffer.from(authorization?.replace(/^Bearer /, '') ?? url.searchParams.get('token') ?? '');
    const allowed = offered.length === token.length && timingSafeEqual(offered, token);
    if (!allowed && !url.pathname.startsWith('/assets/'))
      throw new HttpError(401, 'Open the address that `caplet serve` printed; its token changes at each start.');

    const route = `${request.method} ${url.pathname}`;
    if (route === 'POST /call')
      return send(response, 200, 'application/json', JSON.stringify(await service.call(await jsonBody(request))));
    if (route === 'POST /restore')
      return send(
        response,
        200,
        'application/json',
        JSON.stringify(await restoreUpload(service.pinnedTo(url.searchParams.get('desk') || undefined), request)),
      );
    if (route === 'GET /backup') return sendBackup(service, url.searchParams.get('name') ?? '', response);
    if (route === 'POST /cancel') {
      service.cancel(String(await jsonBody(request)));
      return send(response, 200, 'application/json', 'null');
    }
    if (route === 'GET /events') {
      response.writeHead(200, { ...SAFE_HEADERS, 'Content-Type': 'text/event-stream' }).write(':\n\n');
      return void response.on(
        'close',
        service.listen((event) => response.write(`data: ${JSON.stringify(event)}\n\n`)),
      );
    }
    const asset = request.method === 'GET' ? await pageAsset(url.pathname) : undefined;
    if (!asset) throw new HttpError(404, 'Not found.');
    response.writeHead(200, asset.headers).end(asset.body);
  }

  const server = createServer((request, response) => {
    handleRequest(request, response).catch((error: Error) =>
      send(response, error instanceof HttpError ? error.status : 500, 'text/plain', error.message),
    );
  });
  await new Promise<void>((resolve, reject) => {
    server.once('error', (error: NodeJS.ErrnoException) =>
      reject(
        new InputError(
          `cannot listen on port ${port}: ${error.code === 'EADDRINUSE' ? 'it is in use' : error.message}`,
        ),
      ),
    );
    server.listen(port, '127.0.0.1', resolve);
  });
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token.toString()}`,
    close: () => server.close().closeAllConnections(),
  };
}
