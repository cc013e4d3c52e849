// Real processes, killed at seeded random moments. KILLS sets how many of each kind.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { seeded } from '../../core/math/random';
import { listBackups } from '../../db/backups';
import { FORMAT_VERSION, MIGRATIONS } from '../../db/migrations';
import { seededBook } from '../support/books';
import { FORM } from '../support/desk';
import { AS_OF, EN } from '../support/pricing';
import { BIN, caplet, scratch, serve } from '../support/scratch';

const KILLS = Number(process.env.KILLS ?? 6);
const timeout = KILLS * 20_000;
const random = seeded(4);

/** Checks the file's integrity, and answers queries on it. */
function ask(path, ...queries) {
  const db = new Database(path);
  expect([db.pragma('integrity_check', { simple: true }), db.pragma('foreign_key_check')]).toEqual(['ok', []]);
  const answers = queries.map((sql) => db.prepare(sql).pluck().get());
  db.close();
  return answers;
}

/** Runs a command until `begun`, and kills it within `reach` milliseconds of that. Says whether it was still running. */
async function killed(args, begun, reach) {
  const child = spawn(process.execPath, [BIN, ...args], { stdio: 'ignore' });
  const ended = once(child, 'exit');
  for (const limit = Date.now() + 15_000; !begun() && child.exitCode === null && Date.now() < limit;) await sleep(0);
  await sleep(random.uniform() * reach);
  child.kill('SIGKILL');
  return (await ended)[1] === 'SIGKILL';
}

test('every save that was acknowledged survives, and a trade is there whole or not at all', { timeout }, async () => {
  const { db } = scratch();
  let acknowledged = 0;
  for (let round = 0; round < KILLS; round++) {
    const server = await serve(db);
    const { marketStamp } = await server.call('priceTicket', { form: FORM, locale: EN });
    const trade = async () => {
      const form = { ...FORM, note: `${round} ${acknowledged}` };
      const { id } = await server.call('saveQuote', { form, locale: EN, marketStamp });
      await server.call('tradeQuotes', { ids: [id], book: 'A', premium: '', locale: EN });
      acknowledged++;
    };
    await trade();
    const saving = (async () => {
      for (;;) await trade();
    })().catch((error) => error);
    await sleep(random.uniform() * 150);
    await server.stop('SIGKILL');
    expect(await saving).toBeInstanceOf(TypeError);
    const [deals, outcomes] = ask(db, 'SELECT COUNT(*) FROM deal_versions', 'SELECT COUNT(*) FROM quote_outcomes');
    expect(deals).toBe(outcomes);
    expect([0, 1]).toContain(deals - acknowledged);
    acknowledged = deals;
  }
});

test('an import is all there or not at all', { timeout }, async () => {
  const trades = scratch().file(
    'trades.json',
    seededBook(5000, AS_OF).map((trade) => ({ ...trade, note: 'n'.repeat(4000) })),
  );
  let stopped = 0;
  for (let round = 0; round < KILLS; round++) {
    const { db } = scratch();
    // The trades outgrow SQLite's cache, so the log fills while the transaction is still open.
    const writing = () => existsSync(`${db}-wal`) && statSync(`${db}-wal`, { throwIfNoEntry: false })?.size > 400_000;
    if (await killed(['import', trades, '--as', 'trades', '--db', db], writing, 90)) stopped++;
    expect([
      [0, 0],
      [5000, 1],
    ]).toContainEqual(ask(db, 'SELECT COUNT(*) FROM deal_versions', 'SELECT COUNT(*) FROM books'));
  }
  expect(stopped).toBeGreaterThan(0);
});

const SCHEMA = 'SELECT group_concat(sql) FROM (SELECT sql FROM sqlite_schema ORDER BY name)';

/** Loaded before the command, it kills the process as one step of an upgrade begins. */
const KILLED_AT_A_STEP = `
  import { createRequire } from 'node:module';
  const { prototype } = createRequire(process.argv[1])('better-sqlite3');
  const { exec } = prototype;
  prototype.exec = function (sql) {
    if (sql === process.env.FATAL_STEP) process.kill(process.pid, 'SIGKILL');
    return exec.call(this, sql);
  };`;

function oldAndNew() {
  const { db } = scratch();
  copyFileSync('tests/fixtures/format-1.db', db);
  const before = ask(db, 'PRAGMA user_version', SCHEMA);
  caplet('backup', '--db', db);
  return [before, ask(db, 'PRAGMA user_version', SCHEMA)];
}

test('a kill at any step of an upgrade leaves the file wholly in its old format', { timeout }, () => {
  const [before, after] = oldAndNew();
  expect([before[0], after[0]]).toEqual([1, FORMAT_VERSION]);
  const { db, file } = scratch();
  copyFileSync('tests/fixtures/format-1.db', db);
  const preload = pathToFileURL(file('kill.mjs', KILLED_AT_A_STEP));
  for (const step of MIGRATIONS.slice(1)) {
    const env = { ...process.env, FATAL_STEP: step, NODE_OPTIONS: `--import ${preload}` };
    expect(spawnSync(process.execPath, [BIN, 'backup', '--db', db], { env }).status).not.toBe(0);
    expect(ask(db, 'PRAGMA user_version', SCHEMA)).toEqual(before);
  }
  expect(caplet('backup', '--db', db).status).toBe(0);
  expect(ask(db, 'PRAGMA user_version', SCHEMA)).toEqual(after);
});

test(
  'an upgrade killed at any moment leaves the old format or the new, and finishes at the next start',
  { timeout },
  async () => {
    const whole = oldAndNew();
    let stopped = 0;
    for (let round = 0; round < KILLS; round++) {
      const { db } = scratch();
      copyFileSync('tests/fixtures/format-1.db', db);
      if (await killed(['backup', '--db', db], () => listBackups(db).length > 0, 4)) stopped++;
      expect(whole).toContainEqual(ask(db, 'PRAGMA user_version', SCHEMA));
      expect(caplet('export', '--book', 'Loans', '--format', 'json', '--db', db).json()).toMatchObject([{ id: 'D1' }]);
      expect(ask(db, 'PRAGMA user_version')).toEqual([FORMAT_VERSION]);
    }
    expect(stopped).toBeGreaterThan(0);
  },
);
