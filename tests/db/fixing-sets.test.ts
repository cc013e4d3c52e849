// @storage: the fixings of stored markets
import { copyFileSync, statSync } from 'node:fs';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { illustrativeMarket } from '../../core/market/illustrative';
import { range } from '../../core/math/arrays';
import { splitFixings } from '../../db/fixing-sets';
import { hashOf } from '../../db/hash';
import { onPostgres, testDesk } from '../support/desk';
import { pastFixings } from '../support/fixings';
import { wavyHistory } from '../support/histories';
import { AS_OF } from '../support/pricing';
import { scratch } from '../support/scratch';

const BASE = illustrativeMarket(AS_OF);
const withFixings = (fixings) => ({ ...BASE, fixings });
const since2020 = (date) => {
  const days = (Date.parse(date) - Date.parse('2020-01-01')) / 864e5;
  return withFixings({ 'EUR-ESTR': pastFixings(date, days), 'USD-SOFR': pastFixings(date, days, 0.04) });
};
const save = ({ store }, market) => store.transaction(() => store.markets.store(market));
const expectStored = ({ store }, id, market) =>
  expect(JSON.stringify(store.markets.read(id))).toBe(
    JSON.stringify({ ...withoutFixings(market), fixings: market.fixings }),
  );
const withoutFixings = (market) => JSON.parse(JSON.stringify({ ...market, fixings: undefined }));

async function piecesOf({ store }) {
  const { db } = scratch();
  await store.copyTo(db);
  const copy = new Database(db);
  const pieces = copy.prepare('SELECT body FROM fixing_pieces ORDER BY id').pluck().all();
  copy.close();
  return pieces;
}

test('any text is the sum of its pieces', () => {
  const part = fc.constantFrom('{', '}', ',', '"A":', '"2026-01-05":', '"2026-02-05":', '0.02', '"', '🏦');
  fc.assert(fc.property(fc.string({ unit: part, size: 'medium' }), (text) => splitFixings(text).join('') === text));
});

test('a market reads back exactly, whatever the order of its fixings, and is stored once', async () => {
  const { desk } = await testDesk();
  const date = fc.constantFrom('2025-12-31', '2026-01-02', '2026-01-05', '2026-02-02', '2026-02-03');
  const rates = fc.dictionary(date, fc.double({ min: 1e-9, max: 0.1, noNaN: true }));
  const markets = fc
    .sample(fc.dictionary(fc.constantFrom('EUR-ESTR', 'USD-SOFR', 'GBP-SONIA'), rates), 40)
    .map(withFixings);
  const ids = markets.map((market) => save(desk, market));
  markets.forEach((market, n) => expectStored(desk, ids[n], market));
  expect(markets.map((market) => save(desk, market))).toEqual(ids);
});

test('a new or corrected fixing adds one piece, and earlier markets keep what they had', async () => {
  const { desk } = await testDesk();
  const first = since2020('2026-03-04');
  const changed = (market, date) =>
    withFixings({ ...market.fixings, 'EUR-ESTR': { ...market.fixings['EUR-ESTR'], [date]: 0.0123 } });
  const markets = [first, changed(first, '2026-03-04'), changed(first, '2022-06-15')];
  save(desk, first);
  const { length } = await piecesOf(desk);
  expect(length).toBe(2 * 75);
  const ids = markets.map((market) => save(desk, market));
  expect((await piecesOf(desk)).slice(length)).toEqual([
    expect.stringMatching(/^(,"2026-03-0\d":[\d.]+){3}}$/),
    expect.stringMatching(/^(,"2022-06-\d\d":[\d.]+){22}$/),
  ]);

  const { db } = scratch();
  await desk.store.copyTo(db);
  save(desk, changed(first, '2021-06-15'));
  await desk.restore(db);
  markets.forEach((market, n) => expectStored(desk, ids[n], market));
  expect(await piecesOf(desk)).toHaveLength(length + 2);
});

test.each([
  'DELETE FROM fixing_pieces WHERE id = 5',
  "UPDATE fixing_pieces SET body = replace(body, ':0.0', ':0.1') WHERE id = 5",
  "UPDATE fixing_sets SET pieces = 'lost'",
])('damaged fixings are refused: %s', async (damage) => {
  const { desk, sql } = await testDesk();
  const id = save(desk, since2020('2021-01-01'));
  await sql(damage);
  expect(() => desk.store.markets.read(id)).toThrow(
    expect.objectContaining({ code: 'unreadable-record', message: expect.stringContaining('its fixings are damaged') }),
  );
});

test('the copies in a file of format 6 become pieces, and the file shrinks', async () => {
  const { db } = scratch();
  copyFileSync('tests/fixtures/format-6.db', db);
  const markets = wavyHistory(60).dates.map(since2020);
  const old = new Database(db);
  const body = JSON.stringify(withoutFixings(BASE));
  for (const [n, { fixings }] of markets.entries()) {
    const text = JSON.stringify(fixings);
    old.prepare('INSERT INTO fixing_sets VALUES (?, ?, ?)').run(100 + n, hashOf(text), text);
    old
      .prepare('INSERT INTO markets VALUES (?, ?, ?, ?, ?)')
      .run(100 + n, hashOf(hashOf(text) + body), AS_OF, body, 100 + n);
  }
  old.close();
  const before = statSync(db).size;
  const { desk } = await testDesk(db);
  markets.forEach((market, n) => expectStored(desk, 100 + n, market));
  expect(markets.map((market) => save(desk, market))).toEqual(range(60).map((n) => 100 + n));
  expect((await piecesOf(desk)).join('').length).toBeLessThan(2 * JSON.stringify(markets.at(-1).fixings).length);
  const copies = JSON.stringify(markets.map(({ fixings }) => fixings)).length;
  if (!onPostgres) expect(before - statSync(db).size).toBeGreaterThan(0.9 * copies);
});
