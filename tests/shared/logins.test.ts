// Passwords and TLS, against a server with certificates of its own.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, readFileSync, statSync, writeFileSync, appendFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readAddress } from '../../db/shared/address';
import { connectClient } from '../../db/shared/client';
import { translateError, toDriverError } from '../../db/shared/server-errors';
import { person } from '../support/command';
import { hasPostgres, startPostgres } from '../support/postgres';

const SECRET = 'Tr0ub4dor';
const TRADES = resolve('examples/trades.csv');

/** A socket in the person's own folder, where no server is. */
const nowhere = ({ folder }) => `postgres://ana:${SECRET}@${encodeURIComponent(folder)}/desk`;

test('an address in the wrong place, or with a slip in it, is never repeated', async () => {
  const user = person();
  const url = nowhere(user);
  const misuses = [
    [2, url],
    [2, `--db=${url}`, 'mark'],
    [2, 'mark', url],
    [2, 'mark', `--database=${url}`],
    [2, 'mark', `--db${url}`],
    [2, 'serve', '--port', url],
    [2, 'export', '--book', 'A', `--format=${url}`],
    [1, 'price', url, '--market', url],
    [1, 'restore', url],
    [1, 'fetch', url],
    [1, 'backup', '--out', url],
    [1, 'import', TRADES, '--as', 'trades', '--book', url],
    [1, 'import', '--as', 'trades', '--db', 'postgres://ana:half', `${SECRET}@host/desk`],
    [1, 'import', TRADES, '--as', 'trades', '--db', url.replace('postgres', 'postgers')],
    [1, 'open', '--db', url.replace('@', '/@')],
  ];
  for (const [status, ...args] of misuses) {
    const done = await user.run(...args);
    expect([done.status, done.out + done.err], args.join(' ')).toEqual([status, expect.not.stringContaining(SECRET)]);
  }
  expect(user.filesHolding(SECRET)).toEqual([]);
});

test('the window is given the address in its environment, and not in its arguments', async () => {
  const user = person();
  const electron = user.file('electron', '#!/bin/sh\necho "$CAPLET_DB"; echo "$@"\n');
  chmodSync(electron, 0o755);
  const url = nowhere(user);
  const { out } = await user.start(['open', '--db', url], { CAPLET_ELECTRON: electron, DISPLAY: ':0' }).ended;
  expect(out.trim().split('\n')).toEqual([url, expect.not.stringContaining(SECRET)]);
});

describe.skipIf(!hasPostgres)('on a server', () => {
  let server, database;
  const at = (login, options = '') => `${server.url(login, database.name)}${options}`;
  const pem = (name) => join(server.folder, `${name}.pem`);

  function certify(name, subject, ...more) {
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', pem(`${name}-key`)];
    execFileSync('openssl', ['req', '-x509', ...key, '-out', pem(name), '-subj', `/CN=${subject}`, ...more], {
      stdio: 'pipe',
    });
  }

  beforeAll(async () => {
    server = await startPostgres(['fsync = off']);
    database = await server.newDatabase();
    await person().does('import', TRADES, '--as', 'trades', '--db', database.owner);
    await database.login('ana_pw', 'manage');
    await server.sql(`ALTER ROLE ana_pw PASSWORD '${SECRET}'`);
  });
  afterAll(() => server.stop());

  test('a password works from the address, PGPASSWORD and .pgpass, with no warning', async () => {
    const listed = person();
    writeFileSync(join(listed.folder, '.pgpass'), `127.0.0.1:${server.port}:*:ana_pw:${SECRET}\n`, { mode: 0o600 });
    const exports = (user, url) => user.run('export', '--book', 'Main', '--format', 'csv', '--db', url);
    const [none, ...given] = await Promise.all([
      exports(person(), at('ana_pw')),
      exports(person(), at('ana_pw', `?password=${SECRET}`)),
      exports(person({ PGPASSWORD: SECRET }), at('ana_pw')),
      exports(listed, at('ana_pw')),
    ]);
    expect(none).toMatchObject({ status: 1, err: expect.stringContaining('wants a password') });
    for (const done of given) expect(done).toMatchObject({ status: 0, err: '', out: expect.stringContaining('cap') });
  });

  test('it is in no output, no file, no reply and no list of processes', async () => {
    const user = person();
    const url = at(`ana_pw:${SECRET}`);
    const said = [
      await user.does('import', resolve('examples/market.json'), '--as', 'market', '--db', url),
      await user.does('backup', '--db', url),
      await user.does('restore', 'latest', '--db', url),
    ];
    const refused = await Promise.all([at(`ana_pw:${SECRET}x`), `${url}x`].map((db) => user.run('mark', '--db', db)));
    for (const { err } of refused) expect(err).toContain('refused the login');

    const { child, ended } = user.start(['serve', '--db', url]);
    const page = new URL(String((await once(child.stdout, 'data'))[0]));
    const replies = [];
    try {
      for (const method of ['start', 'sharedDesk', 'backups', 'books']) {
        const body = JSON.stringify({ method, input: null });
        replies.push(await (await fetch(`${page.origin}/call${page.search}`, { method: 'POST', body })).json());
      }
      if (process.platform === 'linux')
        expect(readFileSync(`/proc/${child.pid}/cmdline`, 'utf8')).toMatch(/^caplet\0*$/);
    } finally {
      child.kill();
    }
    expect(replies[1].value.address).toBe(at('ana_pw'));
    expect(JSON.stringify([said, refused, replies, await ended])).not.toContain(SECRET);
    expect(user.filesHolding('deal_versions')).not.toEqual([]);
    expect(user.filesHolding(SECRET)).toEqual([]);
    expect(readFileSync(join(server.folder, 'log'), 'utf8')).not.toContain(SECRET);
  });

  /** Whether the connection is encrypted, or why there is none. */
  async function encrypted(url) {
    const address = readAddress(url, undefined, {});
    try {
      const client = await connectClient(address);
      const { rows } = await client.query('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()', [], 5000);
      await client.end();
      return rows[0].ssl;
    } catch (error) {
      return translateError(toDriverError(error), address).message;
    }
  }

  test('TLS trusts the right root and name, and no others', async () => {
    const url = (root, mode = 'verify-full') =>
      at('owner', `?sslmode=${mode}${root ? `&sslrootcert=${pem(root)}` : ''}`);
    function startAs(name) {
      certify('server', 'Desk', '-CA', pem('root'), '-CAkey', pem('root-key'), '-addext', `subjectAltName=${name}`);
      const { uid, gid } = statSync(server.data);
      chownSync(pem('server-key'), uid, gid);
      server.start();
    }
    certify('root', 'Root');
    certify('other', 'Other root');
    expect(await encrypted(url('root'))).toContain('offers no TLS');
    server.stop('fast');
    expect(await encrypted(url('root'))).toContain('no server answers at that address and port');
    const settings = `ssl = on\nssl_cert_file = '${pem('server')}'\nssl_key_file = '${pem('server-key')}'\n`;
    appendFileSync(join(server.data, 'postgresql.conf'), settings);

    startAs('DNS:localhost');
    expect(await encrypted(url('root'))).toContain('its certificate is for another name');
    expect(await encrypted(url('root', 'verify-ca'))).toBe(true);
    server.stop('fast');

    startAs('IP:127.0.0.1');
    expect(await encrypted(url('root'))).toBe(true);
    expect(await encrypted(url(null, 'require'))).toBe(true);
    for (const wrong of [url('other'), url(null), url('other', 'verify-ca'), url('other', 'require')])
      expect(await encrypted(wrong)).toContain('not signed by a root that is trusted');
    expect((await person().run('backup', '--db', url('root'))).status).toBe(0);
    expect((await person().run('backup', '--db', url('other'))).err).toContain('was not trusted');
  });
});
