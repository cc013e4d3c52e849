/** Requests through Chromium, which knows the system's proxy and certificates. */
import { PassThrough } from 'node:stream';
import { net } from 'electron';
import type { HttpResponse, Transport } from '../desk/public/download';
import { answerProxy } from './proxy-login';

/** `net.fetch` cannot report a redirect without following it, nor a proxy's challenge, so this uses `net.request`. */
export const chromiumTransport: Transport = async (url, headers, signal) => {
  signal.throwIfAborted();
  const request = net.request({ url: url.href, headers, redirect: 'manual', credentials: 'omit', cache: 'no-store' });
  const body = new PassThrough();
  const fail = (error: Error): void => void body.destroy(error);
  const answer = new Promise<HttpResponse>((resolve, reject) => {
    body.on('error', reject);
    request.on('redirect', (status, _method, location) => resolve({ status, location, body: [] }));
    request.on('response', (response) => {
      response.on('error', fail);
      response.on('aborted', () => fail(new Error('cut short')));
      response.on('end', () => body.end());
      response.on('data', (chunk) => body.write(chunk));
      resolve({ status: response.statusCode, body });
    });
  });
  signal.addEventListener('abort', () => {
    request.abort();
    fail(new Error('stopped'));
  });
  request.on('error', fail);
  answerProxy(request, answer, fail);
  request.end();
  return answer;
};
