/** One file from one host, within limits of time and size. */
import { setTimeout as pause } from 'node:timers/promises';
import { version } from '../../../package.json';
import { Cancelled } from '../shared/failure';

export interface HttpResponse {
  status: number;
  location?: string | undefined;
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** Sends one GET and follows no redirect. Once `signal` is aborted, it and its body fail. */
export type Transport = (url: URL, headers: Record<string, string>, signal: AbortSignal) => Promise<HttpResponse>;

export interface DownloadLimits {
  /** The idle timeout, and the total timeout of one attempt. */
  idleTimeoutMs: number;
  totalMs: number;
  bytes: number;
  /** The wait before each retry. */
  retryMs: readonly number[];
}

export const LIMITS: DownloadLimits = { idleTimeoutMs: 30_000, totalMs: 180_000, bytes: 40e6, retryMs: [500, 2000] };

const HEADERS = { 'User-Agent': `Mozilla/5.0 (compatible; CapletDesk/${version})`, Accept: '*/*' };
const MAX_REDIRECTS = 4;

export class DownloadError extends Error {
  constructor(
    message: string,
    readonly retryable: boolean,
    readonly status?: number,
  ) {
    super(message);
  }
}

export const PROXY_LOGIN_STATUS = 407;

export class ProxyLoginError extends DownloadError {
  /** `proxy` is its host:port, where the transport can be given a login for it. */
  constructor(
    message: string,
    readonly proxy?: string,
  ) {
    super(message, false, PROXY_LOGIN_STATUS);
  }
}

async function followRedirects(first: URL, transport: Transport, signal: AbortSignal): Promise<HttpResponse> {
  let url = first;
  for (let count = 0; count <= MAX_REDIRECTS; count++) {
    const response = await transport(url, HEADERS, signal);
    const { status, location } = response;
    if (status === 200 || status === 204) return response;
    if (status === PROXY_LOGIN_STATUS)
      throw new ProxyLoginError('the proxy wants a kind of login that Caplet Desk cannot give (status 407)');
    if (status < 300 || status >= 400 || !location)
      throw new DownloadError(
        `${url.host} ${status === 403 ? 'refused the request' : 'failed'} (status ${status})`,
        status >= 500 || status === 429,
        status,
      );
    url = new URL(location, url);
    if (url.origin !== first.origin)
      throw new DownloadError(`${first.host} redirected to ${url.origin}, which the desk does not contact`, false);
  }
  throw new DownloadError(`${first.host} redirected too often`, false);
}

async function tryOnce(
  url: URL,
  transport: Transport,
  cancel: AbortSignal,
  limits: DownloadLimits,
): Promise<Uint8Array> {
  const control = new AbortController();
  const abortAfter = (why: string, ms: number): NodeJS.Timeout =>
    setTimeout(() => control.abort(new DownloadError(`${url.host} ${why} ${ms / 1000} seconds`, true)), ms);
  const idleTimer = abortAfter('sent nothing for', limits.idleTimeoutMs);
  const total = abortAfter('had not finished after', limits.totalMs);
  const chunks: Uint8Array[] = [];
  let answered = false;
  let size = 0;
  try {
    const { body } = await followRedirects(url, transport, AbortSignal.any([cancel, control.signal]));
    answered = true;
    for await (const chunk of body) {
      idleTimer.refresh();
      size += chunk.length;
      if (size > limits.bytes) throw new DownloadError(`${url.host} sent more than ${limits.bytes / 1e6} MB`, false);
      chunks.push(chunk);
    }
    // A reply of no stated length ends quietly when its connection is closed.
    control.signal.throwIfAborted();
    cancel.throwIfAborted();
    return Buffer.concat(chunks);
  } catch (error) {
    if (cancel.aborted) throw new Cancelled();
    if (control.signal.aborted) throw control.signal.reason;
    if (error instanceof DownloadError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    throw new DownloadError(
      answered ? `the reply from ${url.host} was cut short` : `${url.host} could not be reached (${code ?? message})`,
      true,
    );
  } finally {
    clearTimeout(idleTimer);
    clearTimeout(total);
    control.abort();
  }
}

/** A transient error is retried. */
export async function download(
  url: URL,
  transport: Transport,
  cancel: AbortSignal,
  limits: DownloadLimits,
): Promise<Uint8Array> {
  for (let tried = 0; ; tried++) {
    if (cancel.aborted) throw new Cancelled();
    try {
      return await tryOnce(url, transport, cancel, limits);
    } catch (error) {
      if (!(error instanceof DownloadError && error.retryable) || tried >= limits.retryMs.length) throw error;
      await pause(limits.retryMs[tried], undefined, { signal: cancel }).catch(() => undefined);
    }
  }
}
