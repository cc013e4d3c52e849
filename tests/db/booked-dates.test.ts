// @storage: upgraded deals and quotes
import { copyFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { toIso } from '../../core/dates/day';
import { scheduleOf } from '../../core/trades/dates';
import { importTrades } from '../support/dealing';
import { testDesk } from '../support/desk';
import { EN, notes, sample } from '../support/pricing';
import { scratch } from '../support/scratch';

const CAP = { product: 'cap', index: 'EUR-EURIBOR-3M', notional: 1e7, capStrike: 0.02 };
const ON_THE_FIRST = { ...CAP, id: 'Roll', start: '2026-04-14', end: '2027-04-14', rollDay: 1 };
// Spot is 19 March 2026, and 19 March 2028 is a Sunday.
const AS_CONFIRMED = { ...CAP, id: 'Adjusted', tradeDate: '2026-03-17', end: '2028-03-20' };
const SWAP = {
  id: 'Swap',
  product: 'swap',
  index: 'EUR-EURIBOR-3M',
  notional: 1e7,
  fixedRate: 0.02,
  start: '2026-04-14',
  end: '2027-09-14',
  rollDay: 22,
  stub: 'short-last',
  fixedFrequency: '1Y',
};
const PLAIN = { ...CAP, id: 'Plain', start: '2026-04-14', end: '2027-04-14' };
const BOOKED = [ON_THE_FIRST, AS_CONFIRMED, SWAP, PLAIN];
const BOOKED_DATES = ['2026-04-14', '2026-07-01', '2026-10-01', '2027-01-04', '2027-04-14'];

const datesOf = (terms) => scheduleOf(terms, sample).dates.map(toIso);

function upgradedDesk() {
  const { db } = scratch();
  copyFileSync('tests/fixtures/format-3.db', db);
  const old = new Database(db);
  const insert = old.prepare(
    `INSERT INTO deal_versions (deal_id, version, book_id, cancelled, terms, action, at, user, reason)
     SELECT ?, 1, book_id, 0, ?, 'imported', at, user, '' FROM deal_versions LIMIT 1`,
  );
  for (const terms of BOOKED) insert.run(terms.id, JSON.stringify(terms));
  old
    .prepare(
      `INSERT INTO quotes (id, at, user, market_id, terms, quoting, bid, mid, offer, good_until)
       SELECT 50, at, user, market_id, ?, quoting, bid, mid, offer, good_until FROM quotes LIMIT 1`,
    )
    .run(JSON.stringify(ON_THE_FIRST));
  old.close();
  return testDesk(db);
}

const flagged = async (call, asOf = null) =>
  (await call('dealRows', { book: null, asOf })).rows.filter(({ keptDates }) => keptDates).map(({ id }) => id);

test('deals and quotes from before the corrected rolls keep their dates, and those deals are flagged', async () => {
  const { desk, call } = await upgradedDesk();
  const held = (id) => desk.store.deals.finder()(id).terms;
  expect(datesOf(held('Roll'))).toEqual(BOOKED_DATES);
  expect(datesOf(ON_THE_FIRST)).toContain('2027-04-01');
  expect(datesOf(held('Adjusted')).slice(0, 3)).toEqual(['2026-03-19', '2026-03-20', '2026-06-22']);
  expect(held('Adjusted').includeFirst).toBe(false);
  expect(held('Plain')).toEqual(PLAIN);
  expect(await flagged(call)).toEqual(['Roll', 'Adjusted', 'Swap']);
  expect(await flagged(call, '2026-03-17')).toEqual(['Roll', 'Adjusted', 'Swap']);
  expect(datesOf((await call('quoteDetail', { id: 50, locale: EN })).terms)).toEqual(BOOKED_DATES);
});

test.each(['Roll', 'Adjusted', 'Swap'])('amending %s keeps its dates and its flag', async (id) => {
  const { desk, call, seen } = await upgradedDesk();
  const before = desk.store.deals.finder()(id).terms;
  const { form } = await call('dealDetail', { id, asOf: null, locale: EN });
  await call('amendDeal', { ...(await seen({ ...form, notional: '20m' })), deal: { id, version: 1 }, reason: '' });
  expect(desk.store.deals.finder()(id).terms).toEqual({ ...before, notional: 2e7 });
  expect(await flagged(call)).toContain(id);
});

test('the file that booked them, or their export, imports again as already held', async () => {
  const { desk } = await upgradedDesk();
  const exported = desk.store.deals.list().map(({ terms }) => terms);
  for (const trades of [BOOKED, exported])
    expect(importTrades(desk, trades, 'Loans', 'a file').filter(({ heldIn }) => !heldIn)).toEqual([]);
  expect(() => importTrades(desk, [{ ...ON_THE_FIRST, capStrike: 0.03 }], 'Loans', 'a file')).toThrow('(capStrike)');
});

test('a deal or quote stored today takes the corrected rule', async () => {
  const { desk, call, saveQuote } = await testDesk();
  importTrades(desk, [{ ...ON_THE_FIRST, id: 'New' }], 'Loans', 'a file');
  expect(datesOf(desk.store.deals.finder()('New').terms)).toContain('2027-04-01');
  expect(await flagged(call)).not.toContain('New');
  const id = await saveQuote({
    ...CAP,
    start: '2026-04-14',
    end: '2027-04-14',
    notional: '10m',
    capStrike: '2',
    rollDay: '1',
  });
  expect(datesOf((await call('quoteDetail', { id, locale: EN })).terms)).toContain('2027-04-01');
});

test('lists that fit only the earlier schedule price on it with a note, and are stored with it', async () => {
  const amortising = { ...ON_THE_FIRST, notional: [4e7, 3e7, 2e7, 1e7] };
  expect(datesOf(amortising)).toEqual(BOOKED_DATES);
  expect(notes(amortising)).toContain('fit only the schedule that version 1.0.0 rolled');
  expect(notes({ ...ON_THE_FIRST, notional: [5, 4, 3, 2, 1] })).not.toContain('1.0.0');
  expect(() => notes({ ...ON_THE_FIRST, notional: [3, 2, 1] })).toThrow('but 5 are needed');
  const { desk } = await testDesk();
  importTrades(desk, [amortising], 'Loans', 'a file');
  expect(datesOf({ ...desk.store.deals.finder()('Roll').terms, notional: 1e7 })).toEqual(BOOKED_DATES);
  expect(importTrades(desk, [amortising], 'Loans', 'a file')).toEqual([{ id: 'Roll', heldIn: 'Loans' }]);
});
