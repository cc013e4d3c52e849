// A PostgreSQL server of the test's own, on loopback, in a temporary folder.
import { spawnSync } from 'node:child_process';
import { appendFileSync, chmodSync, chownSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import pg from 'pg';
import { postgresFolder } from '../../scripts/postgres.js';
import { scratch } from './scratch';

export const hasPostgres = postgresFolder() !== undefined;
export const SERVER_THREAD = resolve('out/main/server-thread.js');

/** PostgreSQL will not run as root. */
const NOBODY = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

const freePort = () =>
  new Promise((found) => {
    const probe = createServer().listen(0, '127.0.0.1', () => {
      const { port } = probe.address();
      probe.close(() => found(port));
    });
  });

/** Runs statements on a connection of their own, and gives the last one's rows. */
export async function sqlOn(url, text, values) {
  const client = new pg.Client({ connectionString: url, options: '-c search_path=caplet' });
  await client.connect();
  try {
    return [await client.query(text, values)].flat().at(-1).rows;
  } finally {
    await client.end();
  }
}

let desks = 0;

/** What can be asked of a running server. Logins are trusted, but for `ana_pw` and `ben_pw`. */
export function serverOn(port) {
  const url = (user, database) => `postgres://${user}@127.0.0.1:${port}/${database}`;
  const sql = (text, database = 'postgres') => sqlOn(url('postgres', database), text);
  return {
    port,
    url,
    sql,
    /** An empty database, owned by `owner`, who is no superuser. */
    async newDatabase(options = '') {
      const name = `desk_${process.pid}_${++desks}`;
      await sql(`CREATE DATABASE ${name} OWNER owner ${options}`);
      return {
        name,
        owner: url('owner', name),
        /** The address of a new login with one of the roles, which exist once the owner has connected. */
        async login(user, right) {
          await sql(`DO $$ BEGIN CREATE ROLE "${user}" LOGIN; EXCEPTION WHEN duplicate_object THEN END $$`);
          if (right) await sql(`GRANT ${name}_${right} TO "${user}"`);
          return url(user, name);
        },
      };
    },
  };
}

/** `settings` are lines of postgresql.conf. The server ends with this process. */
export async function startPostgres(settings = []) {
  const { folder } = scratch();
  const data = join(folder, 'data');
  const port = await freePort();
  function run(program, ...args) {
    const done = spawnSync(join(postgresFolder(), program), ['-D', data, ...args], {
      cwd: folder,
      encoding: 'utf8',
      ...NOBODY,
    });
    if (done.status !== 0) throw new Error(`${program} failed: ${done.stderr ?? done.error}`);
  }
  if (NOBODY.uid) chownSync(folder, NOBODY.uid, NOBODY.gid);
  chmodSync(folder, 0o755);
  run('initdb', '--username=postgres', '--auth=trust', '--encoding=UTF8', '--no-locale', '--no-sync');
  const own = [
    `port = ${port}`,
    "listen_addresses = '127.0.0.1'",
    "unix_socket_directories = ''",
    'max_connections = 200',
    "password_encryption = 'scram-sha-256'",
  ];
  appendFileSync(join(data, 'postgresql.conf'), `${[...own, ...settings].join('\n')}\n`);
  writeFileSync(
    join(data, 'pg_hba.conf'),
    'host all ana_pw,ben_pw 127.0.0.0/8 scram-sha-256\nhost all all 127.0.0.0/8 trust\n',
  );

  let running = false;
  function start() {
    run('pg_ctl', '--log', join(folder, 'log'), '--wait', 'start');
    running = true;
  }
  /** `immediate` is a crash; `fast` is a clean stop. */
  function stop(mode = 'immediate') {
    if (running) run('pg_ctl', '--mode', mode, '--wait', 'stop');
    running = false;
  }
  process.prependListener('exit', () => stop());
  start();
  const server = serverOn(port);
  await server.sql('CREATE ROLE owner LOGIN CREATEROLE');
  return { ...server, folder, data, start, stop };
}
