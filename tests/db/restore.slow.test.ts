import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { backUp, backUpDaily, copyDatabase, copyPages, listBackups } from '../../db/backups';
import { restoreDatabase } from '../../db/restore';
import { openDesk } from '../../electron/runtime/open-desk';
import { testDesk } from '../support/desk';
import { caplet, scratch } from '../support/scratch';

/** A desk with one quote, a backup from before it, and another connection. */
async function backedUp() {
  const made = await testDesk();
  const backup = await backUp(made.desk.db, 'manual', new Date());
  await made.saveQuote();
  const other = new Database(made.db);
  onTestFinished(() => void other.close());
  return { ...made, backup, other };
}

test('a restore says why not while another process holds the database', async () => {
  const { db, backup, other, call } = await backedUp();
  other.exec('BEGIN IMMEDIATE');
  expect(caplet('restore', backup, '--db', db)).toMatchObject({
    status: 1,
    out: '',
    err: expect.stringContaining('Nothing was restored, because another process'),
  });
  const from = new Database(backup, { readonly: true });
  await expect(copyPages(from, db)).rejects.toMatchObject({ problem: 'busy' });
  from.close();
  other.exec('ROLLBACK');
  expect([(await call('quotes')).length, listBackups(db).length]).toEqual([1, 1]);
}, 30_000);

test('a restore waits for a writer, and keeps what is written up to its last moment', async () => {
  const { db, backup, other, call } = await backedUp();
  other.exec('BEGIN IMMEDIATE; CREATE TABLE late (n)');
  setTimeout(() => other.exec('COMMIT'), 200);
  // Writes once more as soon as the contents have been backed up, which is before they are replaced.
  const watch = () => {
    if (listBackups(db).length > 1) other.exec('INSERT INTO late VALUES (1)');
    else setImmediate(watch);
  };
  watch();
  const kept = new Database(await restoreDatabase(db, backup, new Date()));
  expect([kept.prepare('SELECT n FROM late').all(), await call('quotes')]).toEqual([[{ n: 1 }], []]);
  kept.close();
});

test('a corrupt file is not swapped under a process that has it open', async () => {
  const { db, desk, backup, other } = await backedUp();
  desk.close();
  writeFileSync(db, readFileSync(db).fill(0xa5, 8192, 60_000));
  other.pragma('user_version');
  expect(caplet('restore', backup, '--db', db).err).toContain('another process');
  other.close();
  expect(caplet('restore', backup, '--db', db).status).toBe(0);
});

test('an open database is neither restored onto itself nor saved over', async () => {
  const { db, desk } = await backedUp();
  await expect(restoreDatabase(db, db, new Date())).rejects.toThrow('the database itself');
  await expect(copyDatabase(desk.db, (await testDesk()).db)).rejects.toThrow('may be in use');
});

test('the log of a database that was moved away is not replayed into a new one', async () => {
  const { db, backup } = await backedUp();
  const place = scratch();
  const log = readFileSync(`${db}-wal`);
  const orphan = place.file('desk.db-wal', log);
  await expect(restoreDatabase(place.db, backup, new Date())).rejects.toThrow(`${orphan} holds its latest changes`);
  expect([existsSync(place.db), readFileSync(orphan).equals(log)]).toEqual([false, true]);
});

test('drafts of killed processes are removed, and no other file', async () => {
  const { db, desk, backup } = await backedUp();
  const dead = spawnSync(process.execPath, ['-v']).pid;
  const stale = `${backup}.${process.ppid}.partial`;
  const gone = [`${backup}.${dead}.partial`, `${backup}.${dead}.partial-journal`, `${db}.${dead}.new`, stale];
  const spared = [`${backup}.${process.pid}.partial`, `${db}.notes.${dead}.partial`];
  for (const path of [...gone, ...spared]) writeFileSync(path, 'x');
  utimesSync(stale, 0, 0);
  await backUpDaily(desk.db, new Date());
  expect([...gone, ...spared].filter((path) => existsSync(path))).toEqual(spared);
});

test('a failed daily backup is told once', async () => {
  const { db, file } = scratch();
  const told = [];
  file('desk.db.backups', '');
  const desk = await openDesk({ db, warn: (message) => told.push(message) });
  await desk.backUpIfDue();
  await desk.backUpIfDue();
  desk.close();
  expect(told).toEqual([`The daily backup failed: ${db}.backups must be a folder, but is a file.`]);
});

test('a read-only -shm is mended when the database is opened', async () => {
  const { db } = await backedUp();
  chmodSync(`${db}-shm`, 0o444);
  caplet('backup', '--db', db);
  expect(statSync(`${db}-shm`).mode).toBe(statSync(db).mode);
});

test.skipIf(process.getuid?.() === 0)('a read-only database is named, and saves once it is writable', async () => {
  const { db, desk, saveQuote } = await testDesk();
  desk.close();
  chmodSync(db, 0o444);
  await desk.reopen();
  await expect(saveQuote()).rejects.toThrow(db);
  chmodSync(db, 0o644);
  await desk.recover(false, async () => undefined);
  expect(await saveQuote()).toBe(1);
});
