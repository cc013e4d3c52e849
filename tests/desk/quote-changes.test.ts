// @storage: the quotes that have changed
import { expect, test } from 'vitest';
import { invoke } from '../../electron/desk/api';
import { actionsOn, FORM, testDesk } from '../support/desk';
import { moveCurves } from '../support/marked-days';
import { EN } from '../support/pricing';
import { scratch } from '../support/scratch';

/** Each call brings a window up to date, checks it against a list made afresh, and returns the ids that were sent. */
function windowOn({ desk, call }) {
  let since = null;
  let held = new Map();
  return async () => {
    const { revision, whole, rows } = await call('quoteChanges', { since });
    since = revision;
    held = new Map([...(whole ? [] : held), ...rows.map((row) => [row.id, row])]);
    const afresh = actionsOn((method, input) => invoke({ ...desk, cache: new Map() }, method, input));
    expect([...held.values()].sort((a, b) => b.id - a.id)).toEqual(await afresh.call('quotes'));
    return rows.map(({ id }) => id);
  };
}

async function deskWithQuotes() {
  const made = await testDesk();
  for (const counterparty of ['A', 'B', 'C']) await made.saveQuote({ ...FORM, counterparty });
  return made;
}

test('each window is sent only the rows that changed since it last asked', async () => {
  const made = await deskWithQuotes();
  const { call, confirm, saveQuote } = made;
  const [first, second] = [windowOn(made), windowOn(made)];
  expect([await first(), await second(), await first()]).toEqual([[3, 2, 1], [3, 2, 1], []]);
  await saveQuote({ ...FORM, counterparty: 'D' });
  expect(await first()).toEqual([4]);
  await saveQuote({ ...FORM, counterparty: 'A', capStrike: '3.1', requoteOf: '1' });
  expect(await first()).toEqual([5, 1]);
  expect(await second()).toEqual([5, 4, 1]);
  await call('markQuotes', { ids: [2], status: 'lost', reason: '' });
  expect(await first()).toEqual([2]);
  const dealt = { ids: [3], premium: '', locale: EN };
  const [{ bookingWarnings }] = await call('reviewQuotes', dealt);
  const [id] = await call('tradeQuotes', { ...dealt, book: 'A', confirmed: bookingWarnings });
  expect(await first()).toEqual([3]);
  await confirm('changeDeals', { deals: [{ id, version: 1 }], change: { type: 'cancel' }, reason: 'Twice' });
  expect([await first(), await second()]).toEqual([[3], [3, 2]]);
});

test('a move of the market, a new day and a new worker each reach the page', async () => {
  const made = await deskWithQuotes();
  const update = windowOn(made);
  await update();
  for (const change of [() => moveCurves(made.desk, 1), () => made.goTo('2026-03-25'), () => made.desk.cache.clear()]) {
    change();
    expect(await update()).toEqual([3, 2, 1]);
  }
});

test('a restore takes away the quotes that it removes, even if their ids are used again', async () => {
  const made = await deskWithQuotes();
  const { db } = scratch();
  await made.desk.store.copyTo(db);
  // As in another process, whose cache outlives the restore.
  const cache = new Map();
  const update = windowOn({
    desk: made.desk,
    ...actionsOn((name, input) => invoke({ ...made.desk, cache }, name, input)),
  });
  await made.saveQuote({ ...FORM, counterparty: 'D' });
  await update();
  await made.desk.restore(db);
  await made.saveQuote({ ...FORM, counterparty: 'E' });
  expect(await update()).toEqual([4]);
  await made.desk.restore(db);
  expect(await update()).toEqual([3, 2, 1]);

  // A server's own tools leave no record of a restore.
  await made.sql('DELETE FROM quotes WHERE id = 3');
  await made.saveQuote({ ...FORM, counterparty: 'F' });
  await made.saveQuote({ ...FORM, counterparty: 'G' });
  expect(await update()).toEqual([4, 3]);
});

test('a server sends only the quotes that are new or changed, and the last that was read', async () => {
  const { desk, call, saveQuote } = await deskWithQuotes();
  const before = desk.store.quotes.current();
  await saveQuote();
  await call('markQuotes', { ids: [1], status: 'lost', reason: '' });
  const after = desk.store.quotes.current(before);
  expect(after).toEqual(desk.store.quotes.current());
  const read = after.quotes.filter((quote) => !before.quotes.includes(quote)).map(({ id }) => id);
  expect(read).toEqual(desk.store.sharing ? [4, 3, 1] : [4, 3, 2, 1]);
});
