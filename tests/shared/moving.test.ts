// A desk moved from a file to a server and back, by the command.
import { copyFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { openDatabase } from '../../db/open';
import { makeBusyDesk } from '../support/busy-desk';
import { person } from '../support/command';
import { hasPostgres, sqlOn, startPostgres } from '../support/postgres';
import { scratch } from '../support/scratch';

const FIXTURES = readdirSync('tests/fixtures').filter((name) => name.endsWith('.db'));

/** Every row of every table that SQLite lists, but for the stamps, which any restore renews, and what only a file keeps. */
function rowsOf(path) {
  const db = new Database(path, { readonly: true });
  const tables = db
    .prepare(
      "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT IN ('stamps', 'saves', 'cached_results')",
    )
    .pluck()
    .all();
  const rows = Object.fromEntries(
    tables.map((name) => [name, db.prepare(`SELECT * FROM ${name} ORDER BY 1, 2`).all()]),
  );
  expect([db.pragma('integrity_check', { simple: true }), db.pragma('foreign_key_check')]).toEqual(['ok', []]);
  db.close();
  return rows;
}

async function openedBySqlite(source) {
  const { db } = scratch();
  copyFileSync(source, db);
  (await openDatabase(db, new Date())).close();
  return rowsOf(db);
}

describe.skipIf(!hasPostgres)('moving a desk', () => {
  const busy = scratch().db;
  let server;
  beforeAll(async () => {
    server = await startPostgres(['fsync = off']);
    await makeBusyDesk(busy, 2);
  });
  afterAll(() => server.stop());

  async function owner(source) {
    const { owner: url, ...database } = await server.newDatabase();
    const user = person({ CAPLET_DB: url });
    const out = join(user.folder, 'out.db');
    if (source) await user.does('restore', source);
    return { ...user, ...database, url, out, held: () => user.does('backup', '--out', out).then(() => rowsOf(out)) };
  }

  /** Holds up whoever needs that table next, until `release`. */
  async function locking(url, table, mode) {
    const client = new pg.Client({ connectionString: url });
    await client.connect();
    await client.query(`BEGIN; LOCK caplet.${table} IN ${mode} MODE`);
    const waiting = async () => (await client.query('SELECT FROM pg_locks WHERE NOT granted')).rowCount;
    return {
      client,
      reached: () => vi.waitUntil(waiting, { timeout: 60_000, interval: 20 }),
      release: () => client.query('COMMIT').then(() => client.end()),
    };
  }

  test.each(FIXTURES)('%s comes back row for row, and is itself untouched', async (name) => {
    const source = join(scratch().folder, name);
    copyFileSync(join('tests/fixtures', name), source);
    const desk = await owner(source);
    const expected = await openedBySqlite(source);
    expect(expected.deal_versions.length).toBeGreaterThan(0);
    expect(await desk.held()).toEqual(expected);
    expect(readFileSync(source).equals(readFileSync(join('tests/fixtures', name)))).toBe(true);
  });

  test('so does a desk with rows in every table, and its backup opens on its own', async () => {
    const bytes = readFileSync(busy);
    const desk = await owner(busy);
    const expected = await openedBySqlite(busy);
    expect(Object.keys(expected).filter((table) => expected[table].length === 0)).toEqual([]);
    expect(await desk.held()).toEqual(expected);
    expect(readFileSync(busy).equals(bytes)).toBe(true);
    const exported = async (db) =>
      (await desk.does('export', '--book', 'Packages', '--format', 'json', '--db', db)).out;
    const [there, back] = await Promise.all([exported(desk.url), exported(desk.out)]);
    expect(there).toContain('株式会社');
    expect(back).toBe(there);
  });

  test('a restore over data backs it up first, and “latest” brings that back', async () => {
    const desk = await owner();
    expect((await desk.run('restore', 'latest')).err).toBe(`caplet: ${desk.url} has no backups on this computer\n`);
    expect((await desk.does('restore', busy, '--json')).json().kept).toBeNull();
    const { kept } = (await desk.does('restore', join(process.cwd(), 'tests/fixtures/format-3.db'), '--json')).json();
    expect(rowsOf(kept)).toEqual(await openedBySqlite(busy));
    const { backups } = (await desk.does('backup', '--list', '--json')).json();
    expect(backups).toMatchObject([{ path: kept, reason: 'before-restore' }]);
    await desk.does('restore', 'latest');
    expect(rowsOf((await desk.does('backup', '--json')).json().path)).toEqual(rowsOf(kept));
  });

  test('a restore that fails half way, or is killed there, changes nothing', async () => {
    const desk = await owner(busy);
    const other = join(process.cwd(), 'tests/fixtures/format-3.db');
    const unstorable = scratch().db;
    copyFileSync(busy, unstorable);
    new Database(unstorable).exec("UPDATE mark_withdrawals SET reason = 'a' || char(0); DELETE FROM links").close();
    const failed = await desk.run('restore', unstorable);
    expect([failed.status, failed.err]).toEqual([1, expect.stringContaining('null character')]);

    // The row in `saves` is the last that a restore adds.
    const lock = await locking(desk.url, 'saves', 'SHARE');
    const { child, ended } = desk.start(['restore', other]);
    await lock.reached();
    child.kill('SIGKILL');
    await ended;
    await lock.release();
    expect(await desk.held()).toEqual(await openedBySqlite(busy));
    expect(await sqlOn(desk.url, 'SELECT FROM replaced_rows')).toEqual([]);

    const drafts = () => readdirSync(desk.folder, { recursive: true }).filter((name) => name.includes('restoring'));
    expect(drafts()).not.toEqual([]);
    await desk.does('restore', other);
    expect(drafts()).toEqual([]);
  });

  test('a backup is of one moment, though another saves while it is read', async () => {
    const desk = await owner(busy);
    // The backup waits here with the deals read, and the marks still to come.
    const lock = await locking(desk.url, 'histories', 'ACCESS EXCLUSIVE');
    const held = desk.held();
    await lock.reached();
    await lock.client.query(`SET search_path = caplet;
      INSERT INTO deal_versions SELECT 999, 'Late', 1, book_id, 0, terms, action, at, "user", '' FROM deal_versions WHERE seq = 1;
      INSERT INTO mark_values VALUES (2, 'Late', 1, 1)`);
    await lock.release();
    expect(await held).toEqual(await openedBySqlite(busy));
    expect((await desk.held()).mark_values).toContainEqual(expect.objectContaining({ deal_id: 'Late' }));
  });

  test('a command that only reads, or a restore of what is no backup, makes no desk', async () => {
    const desk = await owner();
    const commands = [
      ['export', '--book', 'A', '--format', 'csv'],
      ['backup'],
      ['mark'],
      ['publish'],
      ['fetch', '--check'],
    ];
    for (const { status, err } of await Promise.all(commands.map((args) => desk.run(...args))))
      expect([status, err]).toEqual([1, expect.stringContaining('holds no desk yet')]);
    expect((await desk.run('restore', desk.file('notes.db', 'notes'))).err).toContain('not a database');
    expect(await sqlOn(desk.url, "SELECT FROM pg_namespace WHERE nspname = 'caplet'")).toEqual([]);
    expect(existsSync(join(desk.folder, 'Caplet Desk'))).toBe(false);
  });
});
