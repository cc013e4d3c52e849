import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratch, serve } from '../support/scratch';

let server, url, token;
beforeAll(async () => {
  server = await serve(scratch().db);
  url = new URL(server.address);
  token = { Authorization: `Bearer ${url.searchParams.get('token')}` };
});
afterAll(() => server.stop());

const ask = (path, headers = {}, body = undefined) =>
  new Promise((done, failed) => {
    request({ host: url.hostname, port: url.port, path, headers, method: body ? 'POST' : 'GET' }, (response) =>
      done(response.resume()),
    )
      .on('error', failed)
      .end(body);
  });
const status = async (...args) => (await ask(...args)).statusCode;
const CALL = JSON.stringify({ method: 'quotes', input: null });

test('it answers its own page, on loopback, under a content security policy', async () => {
  expect(url.hostname).toBe('127.0.0.1');
  expect((await ask(`/${url.search}`)).headers['content-security-policy']).toMatch(
    /^default-src 'self'; style-src 'self' 'nonce-/,
  );
  expect(await status('/call', { ...token, Origin: url.origin }, CALL)).toBe(200);
});

test('it refuses a missing or wrong token, and a foreign Host or Origin', async () => {
  expect([
    await status('/'),
    await status('/events'),
    await status('/call', {}, CALL),
    await status('/call', { Authorization: 'Bearer wrong' }, CALL),
  ]).toEqual([401, 401, 401, 401]);
  expect(await status('/call', { ...token, Host: `example.test:${url.port}` }, CALL)).toBe(403);
  expect(await status('/call', { ...token, Origin: 'https://example.test' }, CALL)).toBe(403);
});

test('it serves nothing outside the build, and survives a bad body', async () => {
  expect(await status('/assets/..%2f..%2fmain%2fcli.js', token)).toBe(404);
  expect(await status('/call', token, '{')).toBe(400);
  expect(await server.call('quotes')).toEqual([]);
});

test('each start has its own token', async () => {
  const other = await serve(scratch().db);
  expect(new URL(other.address).search).not.toBe(url.search);
  await other.stop();
});
