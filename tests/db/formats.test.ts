// @storage: every released format
import { createHash } from 'node:crypto';
import { copyFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { unreadableOf } from '../../core/trades/unreadable';
import { listBackups } from '../../db/backups';
import { FORMAT_VERSION, MIGRATIONS } from '../../db/migrations';
import { onPostgres, testDesk } from '../support/desk';
import { EN, near } from '../support/pricing';
import { scratch } from '../support/scratch';

test.each(MIGRATIONS.map((_, n) => n + 1))('a database of format %i opens whole', async (format) => {
  const { db } = scratch();
  copyFileSync(`tests/fixtures/format-${format}.db`, db);
  const { call, desk } = await testDesk(db);
  const quote = await call('quoteDetail', { id: 1, locale: EN });
  expect(quote).toMatchObject({ status: 'traded', dealId: 'D1', terms: { counterparty: 'Société Exemple' } });
  near(quote.repriced, quote.mid, 0.005);
  expect((await call('dealRows', { book: 'Loans', asOf: null })).rows).toMatchObject([
    { id: 'D1', version: 2, notional: 25e6, premium: 300_000 },
  ]);
  expect(desk.store.deals.versionsOf('D1').at(-1).terms.unwinds).toEqual([
    { date: '2027-01-04', share: 0.25, fee: 60_000 },
  ]);
  expect((await call('fixingsView', { index: 'EUR-EURIBOR-6M' })).latest).toEqual([
    { date: '2026-03-16', rate: 0.0215 },
  ]);
  expect(await call('snapshots')).toMatchObject([{ name: 'Open' }]);
  expect((await call('histories')).some(({ name }) => name === 'Past')).toBe(format >= 2);
  expect(await call('marks', { book: null })).toHaveLength(format >= 3 ? 1 : 0);
  const stood = async (asOf) =>
    (await call('dealRows', { book: null, asOf })).rows.map(({ id, version }) => [id, version]);
  expect([await stood('2026-03-16'), await stood('2026-03-17')]).toEqual([[], [['D1', 2]]]);
  const { versions, marks } = await call('dealDetail', { id: 'D1', asOf: null, locale: EN });
  const dated = { businessDate: '2026-03-17', at: '2026-03-17T12:00:00.000Z' };
  expect(versions).toMatchObject([dated, dated]);
  expect(marks).toEqual(format >= 3 ? [{ asOf: '2026-03-17', value: -259802.2967146486 }] : []);
  if (format >= 4) {
    expect(await call('markRecords')).toMatchObject([{ stands: false, reason: 'Taken too soon' }, { stands: true }]);
    expect((await call('dealDetail', { id: 'Late', asOf: null, locale: EN })).versions).toMatchObject([
      { businessDate: '2026-03-17', at: expect.stringMatching(/^2026-03-(19|20)/) },
    ]);
  }
  expect(desk.store.loans.list()).toMatchObject(format >= 5 ? [{ id: 'L1', body: { hedges: ['D1'] } }] : []);
  expect(quote.release).toBe('1.0.0');
  if (format >= 6) {
    const { quotes, deals } = desk.store;
    expect([quotes.read(2).release, deals.finder()('New').release]).toEqual(['1.2.0', '1.2.0']);
  }
  if (format >= 7)
    expect(desk.store.markets.read(2).fixings).toEqual({
      'EUR-ESTR': { '2026-01-30': 0.0193, '2026-02-02': 0.0194, '2026-02-03': 0.0192 },
      'EUR-EURIBOR-6M': { '2026-03-16': 0.0215 },
    });
  expect(await call('unreadableRecords')).toEqual([]);
  expect([...desk.store.deals.list(), ...desk.store.quotes.list()].filter(({ terms }) => unreadableOf(terms))).toEqual(
    [],
  );
  // A restore onto a server leaves the file as it was.
  const migrated = format < FORMAT_VERSION && !onPostgres;
  expect(listBackups(db).map(({ reason }) => reason)).toEqual(migrated ? ['before-migration'] : []);
});

test('a format 3 mark that was taken late keeps the versions that it valued, on its day and after', async () => {
  const { db } = scratch();
  copyFileSync('tests/fixtures/format-3.db', db);
  const old = new Database(db);
  old.exec(`INSERT INTO deal_versions
      SELECT NULL, deal_id, 3, book_id, 0, terms, 'amended', '2026-03-25T12:00:00.000Z', user, '' FROM deal_versions WHERE version = 2;
    INSERT INTO marks VALUES (2, 1, '2026-03-25T13:00:00.000Z', 'desk');
    INSERT INTO mark_values VALUES (2, 'D1', 3, -259802, NULL);`);
  old.close();
  const { call } = await testDesk(db);
  for (const asOf of ['2026-03-17', '2026-03-18'])
    expect((await call('dealRows', { book: null, asOf })).rows).toMatchObject([{ version: 3 }]);
  expect((await call('mark')).message).not.toMatch(/leaves out/);
});

test('released migrations are never edited', () => {
  const released = ['2d4170703d80', '0f7b3f3bac2d', '8a2b9f8ee86f', '199ad1d0450a', '4f0d42315ba7', 'b08b9d7508fd'];
  const digest = (sql) => createHash('sha256').update(sql.replace(/\s+/g, ' ')).digest('hex').slice(0, 12);
  expect(MIGRATIONS.map(digest).slice(0, released.length)).toEqual(released);
});
