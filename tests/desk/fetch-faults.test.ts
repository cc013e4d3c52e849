// DTCC's bucket, the Treasury's years and a proxy's login. Every request ends at a server on this computer.
import { createServer } from 'node:http';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { collect } from '../../electron/desk/public/collect';
import { heldHistory, TREASURY_HISTORY } from '../../electron/desk/public/histories';
import { nodeTransport } from '../../electron/desk/public/node-transport';
import { planFetch } from '../../electron/desk/public/plan';
import { storeCollected } from '../../electron/desk/public/store';
import { localDate } from '../../core/dates/local';
import { workingMarket } from '../../electron/desk/shared/working-market';
import { person } from '../support/command';
import { testDesk } from '../support/desk';
import { startMirror } from '../support/mirror';

const limits = { idleTimeoutMs: 20_000, totalMs: 20_000, bytes: 1e6, retryMs: [] };
const status = (code) => (response) => response.writeHead(code).end();
const body = (text) => (response) => response.end(text);

afterEach(() => vi.unstubAllEnvs());

/** The desk plans for the publishers' own hosts, and the transport notes each and asks the mirror in its place. */
async function setUp(today = '2026-03-18') {
  const mirror = await startMirror(today);
  onTestFinished(mirror.close);
  const { desk, call, goTo } = await testDesk();
  goTo(today);
  vi.stubEnv('CAPLET_MIRRORS_ONLY', '');
  async function fetch(source, check = false) {
    const origins = new Set();
    mirror.asked.length = 0;
    const transport = (url, ...rest) => {
      origins.add(url.origin);
      return nodeTransport(new URL(mirror.address + url.pathname + url.search), ...rest);
    };
    const { signal } = new AbortController();
    const collected = await collect(planFetch(desk, [source], check), { transport, signal, limits });
    const [report] = (await storeCollected(desk, collected, check)).sources;
    return { ...report, text: report.lines.join(' '), origins: [...origins] };
  }
  return { desk, call, goTo, mirror, fetch };
}

test('EURIBOR’s four tenors are fetched', async () => {
  const { desk, call, mirror, fetch } = await setUp();
  await call('setPublicSettings', { daily: false, euribor: true, mirrors: {} });
  mirror.faults['EURIBOR.M12.BID'] = (response, text) =>
    response.end(text.replace('2026-03-17,2.117', '2026-03-17,2.5'));
  await fetch('euribor');
  const latest = Object.entries(workingMarket(desk).data.fixings).map(([name, rates]) => [name, rates['2026-03-17']]);
  expect(Object.fromEntries(latest)).toEqual({
    'EUR-EURIBOR-1M': expect.closeTo(0.02117, 12),
    'EUR-EURIBOR-3M': expect.closeTo(0.02117, 12),
    'EUR-EURIBOR-6M': expect.closeTo(0.02117, 12),
    'EUR-EURIBOR-12M': expect.closeTo(0.025, 12),
  });
});

describe('DTCC’s bucket', () => {
  const LOOKUP = 'https://pddata.dtcc.com';
  const BUILT_IN = 'https://kgc0418-tdw-data-0.s3.amazonaws.com';
  const MOVED = 'https://kgc0999-tdw-data-1.s3.amazonaws.com';

  test('is looked up, and the last that gave reports is used when the look-up fails', async () => {
    const { mirror, fetch } = await setUp();
    mirror.faults = { bucketname: body('kgc0999-tdw-data-1\n') };
    expect(await fetch('dtcc')).toMatchObject({ ok: true, origins: [LOOKUP, MOVED] });
    expect(mirror.asked[0]).toBe('/ppd/api/general/bucketname');
    mirror.faults = { bucketname: body('"kgc0999-tdw-empty"'), RATES: status(403) };
    expect(await fetch('dtcc')).toMatchObject({
      ok: false,
      origins: [LOOKUP, expect.stringContaining('tdw-empty.s3')],
    });
    mirror.faults = { bucketname: status(503) };
    expect(await fetch('dtcc', true)).toMatchObject({
      ok: true,
      origins: [LOOKUP, MOVED],
      text: expect.stringMatching(/could not be looked up.*503.*kgc0999-tdw-data-1/),
    });
  });

  test('cannot be another host', async () => {
    const { mirror, fetch } = await setUp();
    const answers = [
      '',
      'not-found',
      '<html>',
      'a-tdw-b.example.test/',
      'example.test#a-tdw-b',
      'a-tdw-b@example.test',
    ];
    for (const answer of [...answers, 'a-tdw-b\nc', 'a-tdw-b:8080', `a-tdw-${'b'.repeat(60)}`]) {
      mirror.faults = { bucketname: body(answer), RATES: status(403) };
      expect(await fetch('dtcc', true), answer).toMatchObject({
        origins: [LOOKUP, BUILT_IN],
        text: expect.stringContaining('did not name one of DTCC’s buckets'),
      });
    }
  });

  test('is not looked up where a mirror is set', async () => {
    const { call, mirror, fetch } = await setUp();
    await call('setPublicSettings', { daily: false, euribor: false, mirrors: { dtcc: mirror.address } });
    expect(await fetch('dtcc', true)).toMatchObject({ ok: true, origins: [mirror.address] });
  });
});

describe('the Treasury’s years', () => {
  const yearsHeld = (desk) => [...new Set(heldHistory(desk, TREASURY_HISTORY).dates.map((date) => date.slice(0, 4)))];
  const yearsAsked = ({ asked }) => asked.map((url) => /csv\/(\d+)/.exec(url)[1]).join();

  test.each([
    ['a server’s fault', status(503), /503/],
    ['a web page', body('<html>'), /web page/],
    ['an empty file', body(''), /no figures/],
    ['another year', body('Date,"1 Mo","1 Yr","10 Yr"\n03/04/2024,1,2,3\n03/05/2024,1,2,3'), /no figures/],
    ['a cut reply', (response, text) => response.write(text.slice(0, 99), () => response.destroy()), /cut short/],
  ])('are kept though one gives %s, and the next fetch fills the gap', async (_name, fault, why) => {
    const { desk, mirror, fetch } = await setUp();
    mirror.faults['csv/2023'] = fault;
    const report = await fetch('treasury');
    expect(report).toMatchObject({ ok: false, missingYears: [2023], text: expect.stringMatching(why) });
    expect(report.text).toContain('2023 did not arrive');
    expect(yearsHeld(desk).join()).toBe('2021,2022,2024,2025,2026');
    mirror.faults = {};
    expect((await fetch('treasury')).ok).toBe(true);
    expect([yearsAsked(mirror), yearsHeld(desk).length]).toEqual(['2026,2023', 6]);
  });

  test('lose no stored day, and a year held in part is asked for until it is whole', async () => {
    const { desk, goTo, mirror, fetch } = await setUp('2025-11-20');
    const dates = () => heldHistory(desk, TREASURY_HISTORY).dates;
    await fetch('treasury');
    const before = dates();
    goTo((mirror.today = '2026-01-15'));
    mirror.faults = { treasury: status(500) };
    expect([(await fetch('treasury')).ok, dates()]).toEqual([false, before]);
    mirror.faults = { 'csv/2025': status(500) };
    expect((await fetch('treasury')).missingYears).toEqual([2025]);
    expect(dates().slice(0, before.length + 1)).toEqual([...before, '2026-01-02']);
    mirror.faults = {};
    await fetch('treasury');
    expect(yearsAsked(mirror)).toBe('2026,2025');
    expect(dates()).toContain('2025-12-31');
  });

  test('are given up after two in a row with no reply', async () => {
    const { desk, mirror, fetch } = await setUp();
    mirror.faults = { 'csv/2026': (response, text) => response.end(text), treasury: (response) => response.destroy() };
    expect((await fetch('treasury')).missingYears).toEqual([2021, 2022, 2023, 2024, 2025]);
    expect([yearsAsked(mirror), yearsHeld(desk)]).toEqual(['2026,2025,2024', ['2026']]);
  });
});

// An older Node ignores the proxy.
describe.skipIf(!process.allowedNodeEnvironmentFlags.has('--use-env-proxy'))('behind a proxy, the command', () => {
  const LOGIN = 'ana:s3cret';

  /** The proxy opens no tunnel, and answers a plain request from the mirror, whatever host it names. */
  async function run(scheme, login) {
    const mirror = await startMirror(localDate(new Date()));
    let asked = 0;
    const proxy = createServer(async ({ url, headers }, response) => {
      asked++;
      if (headers['proxy-authorization'] !== `Basic ${btoa(LOGIN)}`) return response.writeHead(407).end();
      const { pathname, search } = new URL(url);
      response.end(await (await fetch(mirror.address + pathname + search)).text());
    }).on('connect', (_request, socket) => {
      asked++;
      socket.on('error', () => undefined).end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
    });
    await new Promise((listening) => proxy.listen(0, '127.0.0.1', listening));
    onTestFinished(() => [mirror, proxy].forEach((server) => server.close()));
    const address = `http://${login ? `${login}@` : ''}127.0.0.1:${proxy.address().port}`;
    const names = ['HTTP_PROXY', 'HTTPS_PROXY', 'http_proxy', 'https_proxy'];
    const variables = Object.fromEntries(names.map((name) => [name, address]));
    const user = person({ ...variables, NO_PROXY: '', no_proxy: '', CAPLET_MIRROR: `${scheme}://mirror.invalid` });
    return { ...(await user.run('fetch', 'treasury')), asked, user };
  }

  test.each([
    ['https', '', 'HTTPS_PROXY'],
    ['https', 'ana:wr0ng', 'HTTPS_PROXY'],
    ['http', 'ana:wr0ng', 'HTTP_PROXY'],
  ])('over %s with the login "%s" says how to give one, after one try', async (scheme, login, variable) => {
    const { status: exit, out, err, asked, user } = await run(scheme, login);
    expect([exit, asked, err]).toEqual([1, 1, '']);
    expect(out).toContain(
      `the proxy wants a user name and password, or refused those given (status 407). Set ${variable}`,
    );
    expect([out.includes('wr0ng'), user.filesHolding('wr0ng')]).toEqual([false, []]);
  });

  test('fetches with the login that the message asks for', async () => {
    expect(await run('http', LOGIN)).toMatchObject({ status: 0, out: expect.stringContaining('US Treasury: ok') });
  });
});
