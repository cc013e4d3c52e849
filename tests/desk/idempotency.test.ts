// @storage: idempotency keys
import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { invoke } from '../../electron/desk/api';
import { runOnce } from '../../electron/desk/frame/idempotency';
import { FORM, onPostgres, testDesk } from '../support/desk';
import { EN } from '../support/pricing';

const rate = (text) => ({ edit: { type: 'quotes', index: 'USD-SOFR', row: 10, text }, locale: EN });

test('a repeat of a key saves nothing and gets the first result, and a new key saves again', async () => {
  const { desk, call, seen } = await testDesk();
  const [input, key] = [await seen(FORM), randomUUID()];
  expect(await call('saveOutcome', { key })).toBeNull();
  const first = await invoke(desk, 'saveQuote', input, key);
  expect(first).toEqual({ ok: true, value: { id: 1 } });
  expect(await invoke(desk, 'saveQuote', input, key)).toEqual(first);
  expect(await call('saveOutcome', { key })).toEqual({ result: { id: 1 } });
  expect((await invoke(desk, 'saveQuote', input, randomUUID())).value).toEqual({ id: 2 });

  // The same call would now be refused.
  await call('editMarket', rate('3.9'));
  expect((await invoke(desk, 'saveQuote', input, randomUUID())).ok).toBe(false);
  expect(await invoke(desk, 'saveQuote', input, key)).toEqual(first);
  expect(desk.store.quotes.list()).toHaveLength(2);
});

test('a repeated change of the market does not undo a later one', async () => {
  const { desk, call } = await testDesk();
  const key = randomUUID();
  const first = await invoke(desk, 'editMarket', rate('3.9'), key);
  expect(first.ok).toBe(true);
  await call('editMarket', rate('3.95'));
  const market = desk.store.markets.working();
  expect(await invoke(desk, 'editMarket', rate('3.9'), key)).toEqual(first);
  expect(desk.store.markets.working()).toEqual(market);
});

test('the key and all of a call’s changes are committed together, or not at all', async () => {
  const { desk, call } = await testDesk();
  const key = randomUUID();
  const names = () => desk.store.books.list().map(({ name }) => name);
  const work =
    (ending) =>
    async ({ store }) => {
      store.transaction(() => store.books.ensure('One'));
      await Promise.resolve();
      store.transaction(() => store.books.ensure('Two'));
      return ending();
    };
  const failing = work(() => Promise.reject(new Error('failed late')));
  await expect(runOnce(desk, key, failing)).rejects.toThrow('failed late');
  // JSON cannot hold this result, so storing the key fails.
  await expect(
    runOnce(
      desk,
      key,
      work(() => 1n),
    ),
  ).rejects.toThrow('BigInt');
  expect([names(), await call('saveOutcome', { key })]).toEqual([[], null]);
  await runOnce(
    desk,
    key,
    work(() => 'done'),
  );
  expect([names(), await call('saveOutcome', { key })]).toEqual([['One', 'Two'], { result: 'done' }]);
});

test('a call that only reads stores no key', async () => {
  const { desk, call } = await testDesk();
  const key = randomUUID();
  expect(await invoke(desk, 'books', null, key)).toEqual({ ok: true, value: [] });
  expect(await call('saveOutcome', { key })).toBeNull();
});

test('a result that is too long is not kept, and its save is still made only once', async () => {
  const { desk } = await testDesk();
  const key = randomUUID();
  const save = (name) =>
    runOnce(desk, key, ({ store }) => store.transaction(() => store.books.ensure(name)) && 'x'.repeat(2e6));
  expect(await save('One')).toHaveLength(2e6);
  await expect(save('Two')).rejects.toThrow('Do not enter it again');
  expect(desk.store.books.list()).toHaveLength(1);
});

test('a file keeps the last 1,000 keys, and a server the results of a week', async () => {
  const { desk, sql } = await testDesk();
  const [old, recent] = [randomUUID(), randomUUID()];
  const save = (key) => runOnce(desk, key, ({ store }) => store.transaction(() => store.books.ensure(key)) && 1);
  await save(old);
  await save(recent);
  await sql(
    onPostgres
      ? `UPDATE saves SET at = now() - interval '1 day' * CASE id WHEN '${old}' THEN 8 ELSE 6 END`
      : "INSERT INTO saves VALUES (1000, 'thousandth', '1')",
  );
  await save(randomUUID());
  expect(desk.store.saves.find(old)).toEqual(onPostgres ? { result: null } : undefined);
  expect(desk.store.saves.find(recent)).toEqual({ result: '1' });
});
