import { createHash } from 'node:crypto';
import { copyFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { listBackups } from '../../db/backups';
import { FORMAT_VERSION, MIGRATIONS } from '../../db/migrations';
import { testDesk } from '../support/desk';
import { EN, near } from '../support/pricing';
import { scratch } from '../support/scratch';

test.each(MIGRATIONS.map((_, n) => n + 1))('a database of format %i opens whole', async (format) => {
  const { db } = scratch();
  copyFileSync(`tests/fixtures/format-${format}.db`, db);
  const { call } = await testDesk(db);
  const quote = await call('quoteDetail', { id: 1, locale: EN });
  expect(quote).toMatchObject({ status: 'traded', dealId: 'D1', terms: { counterparty: 'Société Exemple' } });
  near(quote.repriced, quote.mid, 0.005);
  expect((await call('dealRows', { book: 'Loans', asOf: null })).rows).toMatchObject([
    { id: 'D1', version: 2, notional: 18.75e6, premium: 300_000 },
  ]);
  expect((await call('fixingsView', { index: 'EUR-EURIBOR-6M' })).latest).toEqual([
    { date: '2026-03-16', rate: 0.0215 },
  ]);
  expect(await call('snapshots')).toMatchObject([{ name: 'Open' }]);
  expect((await call('histories')).some(({ name }) => name === 'Past')).toBe(format >= 2);
  expect(await call('marks', { book: null })).toHaveLength(format >= 3 ? 1 : 0);
  expect(listBackups(db).map(({ reason }) => reason)).toEqual(format < FORMAT_VERSION ? ['before-migration'] : []);
});

test('released migrations are never edited', () => {
  const released = ['2d4170703d80', '0f7b3f3bac2d', '8a2b9f8ee86f'];
  const digest = (sql) => createHash('sha256').update(sql.replace(/\s+/g, ' ')).digest('hex').slice(0, 12);
  expect(MIGRATIONS.map(digest).slice(0, released.length)).toEqual(released);
});
