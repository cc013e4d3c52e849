import { readFileSync, writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { backUp, backUpDaily, listBackups } from '../../db/backups';
import { seededBook } from '../support/books';
import { FORM, testDesk } from '../support/desk';
import { AS_OF } from '../support/pricing';
import { caplet, scratch } from '../support/scratch';

function stocked() {
  const place = scratch();
  const store = (trades) =>
    caplet('import', place.file('trades.json', trades), '--as', 'trades', '--book', 'A', '--db', place.db);
  store(seededBook(300, AS_OF));
  return {
    ...place,
    store,
    count: () => caplet('export', '--book', 'A', '--format', 'json', '--db', place.db).json().length,
  };
}

const spoil = (path) => writeFileSync(path, readFileSync(path).fill(0xa5, 8192, 60_000));
const changed = (path, sql) => new Database(path).exec(sql).close();

test.each([
  ['corrupt', spoil],
  ['belongs to another program', (path) => changed(path, 'PRAGMA application_id = 7')],
  ['newer version', (path) => changed(path, 'PRAGMA user_version = 999')],
])('a file that is %s is named as such, and left untouched', (words, damage) => {
  const { db, store } = stocked();
  damage(db);
  const before = readFileSync(db);
  expect(store(seededBook(1, AS_OF))).toMatchObject({ status: 1, err: expect.stringContaining(words) });
  expect(readFileSync(db).equals(before)).toBe(true);
});

test('a corrupt file is offered its latest backup, and is kept when that is restored', () => {
  const { db, store, count } = stocked();
  caplet('backup', '--db', db);
  spoil(db);
  const spoilt = readFileSync(db);
  expect(store([]).err).toContain('caplet restore latest');
  const { kept } = caplet('restore', 'latest', '--db', db, '--json').json();
  expect([count(), readFileSync(kept).equals(spoilt)]).toEqual([300, true]);
});

test('a restore first backs up what it replaces, and refuses a bad source', () => {
  const { db, store, count, folder, file } = stocked();
  caplet('backup', '--db', db, '--out', `${folder}/copy.db`);
  store(seededBook(310, AS_OF));
  expect([caplet('restore', file('junk.db', 'junk'), '--db', db).status, count()]).toEqual([1, 310]);
  const { kept } = caplet('restore', `${folder}/copy.db`, '--db', db, '--json').json();
  expect(count()).toBe(300);
  caplet('restore', kept, '--db', db);
  expect(count()).toBe(310);
});

test('daily backups roll, one a day', async () => {
  const { desk, db } = await testDesk();
  await backUp(desk.db, 'manual', new Date(2026, 0, 1));
  for (let half = 0; half < 36; half++) await backUpDaily(desk.db, new Date(2026, 0, 1, 1 + 12 * half));
  expect(listBackups(db).map(({ reason }) => reason)).toEqual([...Array(14).fill('daily'), 'manual']);
});

test.each([
  ['The disk is full', 'max_page_count = 1', 'max_page_count = 100000'],
  ['read-only', 'query_only = ON', 'query_only = OFF'],
])('“%s” is said, nothing is half saved, and the same save then works', async (words, fault, cure) => {
  const { desk, call, saveQuote } = await testDesk();
  const form = { ...FORM, note: 'x'.repeat(9000) };
  desk.db.pragma(fault);
  await expect(saveQuote(form)).rejects.toMatchObject({ kind: 'storage', message: expect.stringContaining(words) });
  expect(await call('quotes')).toEqual([]);
  desk.db.pragma(cure);
  expect(await saveQuote(form)).toBe(1);
});

test('the database is made on first start, durable and marked as ours', async () => {
  const { desk } = await testDesk();
  expect(
    ['journal_mode', 'synchronous', 'application_id'].map((name) => desk.db.pragma(name, { simple: true })),
  ).toEqual(['wal', 2, 0x43504c54]);
});
