// @storage: the back-test's cached days
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { attempt } from '../../core/basics/errors';
import { historicalMoves, lookbackWindow } from '../../core/history/moves';
import { localFile } from '../../db/shared/store';
import { connectStore } from '../../db/store';
import { invoke } from '../../electron/desk/api';
import { Cancelled } from '../../electron/desk/shared/failure';
import { FORM, onPostgres, testDesk } from '../support/desk';
import { wavyHistory } from '../support/histories';
import { goToNextDay, markDays, moveCurves } from '../support/marked-days';
import { scratch } from '../support/scratch';

const release = vi.hoisted(() => ({ suffix: '' }));
vi.mock('../../db/release', async (original) => {
  const real = await original();
  return {
    ...real,
    get RELEASE() {
      return real.RELEASE + release.suffix;
    },
  };
});
afterEach(() => void (release.suffix = ''));

const SCOPE = { deal: null, book: null, currency: 'EUR' };
const SETTINGS = { rates: '1', vols: '2', days: '4', confidence: '75', horizon: '1' };
/** Both run past the last mark. */
const RATES = wavyHistory(590);
const VOLS = wavyHistory(590, 0.007, 1e-4);
const NO_CACHE = { entry: () => ({ value: undefined, save() {} }) };

const fileOf = ({ path }) => (onPostgres ? localFile(path) : path);

/** The result, and how many days were simulated for it. */
async function backtest(desk, { scope, settings, ...others } = {}) {
  let simulated = 0;
  const revalue = (...args) => (simulated++, desk.revalue(...args));
  const input = { scope: { ...SCOPE, ...scope }, settings: { ...SETTINGS, ...settings } };
  const reply = await invoke({ ...desk, revalue, ...others }, 'varBacktest', input);
  return { ...reply, simulated };
}

/** Marked from 17 to 20 March, and tested once. */
async function testedDesk() {
  const made = await testDesk();
  const { desk } = made;
  await made.bookTicket();
  await made.bookTicket({ ...FORM, notional: '50m' }, 'B');
  desk.store.histories.save('Rates', RATES, '2026-03-17');
  desk.store.histories.save('Vols', VOLS, '2026-03-17');
  await markDays(made, [3, -2, 12]);
  const first = await backtest(desk);
  expect([first.simulated, first.value.days.length]).toEqual([3, 3]);

  /** Checks the result against one found afresh, and says how many days were simulated, and how many now differ. */
  async function again(request = {}) {
    const { value, simulated } = await backtest(desk, request);
    expect(value).toEqual(
      (await backtest(desk, { ...request, store: { ...desk.store, results: NO_CACHE }, cache: new Map() })).value,
    );
    const differs = (day, n) => JSON.stringify(day) !== JSON.stringify(first.value.days[n]);
    return [simulated, value.days.filter(differs).length];
  }
  return { ...made, first, again };
}

test('a new day costs one day, after a restart too, and a later deal costs none', async () => {
  const made = await testedDesk();
  await made.desk.reopen();
  expect(await made.again()).toEqual([0, 0]);
  goToNextDay(made, 1);
  await made.bookTicket();
  expect(await made.again()).toEqual([0, 0]);
  await made.call('mark');
  expect(await made.again()).toEqual([1, 1]);
});

test('on the desk’s closes, a new day reads no market but its own two', async () => {
  const made = await testedDesk();
  const { desk, call, again } = made;
  const request = { settings: { rates: 'closes', vols: 'closes', days: '1' } };
  await again(request);
  goToNextDay(made, 1);
  await call('mark');
  const read = vi.spyOn(desk.store.markets, 'read');
  const found = await backtest(desk, request);
  const [to, from] = desk.store.marks.latest();
  expect(new Set(read.mock.calls.flat())).toEqual(new Set([from.marketId, to.marketId]));
  const store = { ...desk.store, results: NO_CACHE };
  expect(await backtest(desk, { ...request, store, cache: new Map() })).toEqual({ ...found, simulated: 3 });
});

test('it resumes after Stop', async () => {
  const { desk, again } = await testedDesk();
  const settings = { days: '5' };
  function progress(share) {
    if (share > 0.7) throw new Cancelled();
  }
  expect((await backtest(desk, { settings, progress })).error.kind).toBe('cancelled');
  expect((await again({ settings }))[0]).toBe(1);
});

test('a day that is marked again, on another market or with other deals, is tested again', async () => {
  const made = await testedDesk();
  moveCurves(made.desk, 0.01);
  await made.call('mark');
  expect(await made.again()).toEqual([1, 1]);
  await made.call('withdrawMark', { id: 5, asOf: '2026-03-20', reason: 'Wrong' });
  expect(await made.again()).toEqual([0, 0]);

  made.desk.store.markets.record(made.desk.store.markets.read(made.desk.store.marks.latest()[1].marketId), {
    label: 'Back a day',
    at: '2026-03-20T18:00:00.000Z',
    user: 'desk',
    pid: 1,
  });
  made.goTo('2026-03-19');
  await made.bookTicket({ ...FORM, notional: '1000' });
  await made.call('mark');
  expect(await made.again()).toEqual([2, 1]);
});

test.each([
  [
    'a deal',
    `DROP TRIGGER IF EXISTS versions_never_change;
     UPDATE deal_versions SET terms = replace(terms, '25000000', '25000001')`,
    3,
  ],
  ['a book', "UPDATE books SET name = 'Was A' WHERE name = 'A'; UPDATE books SET name = 'A' WHERE name = 'B'", 3],
  [
    'a market',
    `DROP TRIGGER IF EXISTS markets_never_change;
     UPDATE markets SET hash = 'another', body = json_set(body, 
       '$.curves', json((SELECT body -> 'curves' FROM markets WHERE as_of = '2026-03-19'))) WHERE as_of = '2026-03-20'`,
    1,
  ],
])('a restored desk with the same ids, in which %s differs, is tested again', async (_, change, days) => {
  const { desk, again } = await testedDesk();
  const request = { scope: { book: 'A' } };
  const before = (await backtest(desk, request)).value;
  const { db } = scratch();
  await desk.store.copyTo(db);
  new Database(db).exec(change).close();
  await desk.restore(db);
  expect((await again(request))[0]).toBe(days);
  expect((await backtest(desk, request)).value).not.toEqual(before);
});

test('each scope, setting and release has its own figures', async () => {
  const { again } = await testedDesk();
  for (const scope of [{ book: 'A' }, { book: 'B' }, { deal: 'D1' }]) expect(await again({ scope })).toEqual([3, 3]);
  expect(await again({ scope: { currency: 'USD' } })).toEqual([0, 0]);
  for (const settings of [{ days: '5' }, { confidence: '74.9' }, { vols: '' }, { rates: '0' }])
    expect((await again({ settings }))[0]).toBe(3);
  // Every horizon is tested over one day.
  expect(await again({ settings: { horizon: '10' } })).toEqual([0, 0]);
  release.suffix = '.1';
  expect(await again()).toEqual([3, 0]);
});

test.each([
  ['Rates', RATES],
  ['Vols', VOLS],
])('a changed row of %s costs the days whose window holds it', async (name, history) => {
  const { desk, again } = await testedDesk();
  // The windows are of five rows, from 11, 12 and 13 March.
  const cost = { '03-10': 0, '03-11': 1, '03-12': 2, '03-17': 3, '03-19': 1, '03-20': 0 };
  for (const [date, days] of Object.entries(cost)) {
    const rates = history.rates.map((row, n) =>
      history.dates[n] === `2026-${date}` ? row.map((rate) => rate + 1e-7) : row,
    );
    desk.store.histories.replace(name, { ...history, rates }, '2026-03-20');
    expect([date, (await again())[0]]).toEqual([date, days]);
  }
});

test('a lookback’s window gives the moves that the whole histories do', () => {
  const history = (low, high) =>
    fc
      .array(
        fc.tuple(
          fc.boolean(),
          fc.array(fc.option(fc.integer({ min: low, max: high })), { minLength: 3, maxLength: 3 }),
        ),
        { maxLength: 30, size: 'max' },
      )
      .map((rows) => {
        const { dates, ...rest } = wavyHistory(rows.length);
        const kept = (_, n) => rows[n][0];
        const rates = rows.map(([, row]) => row.map((bp) => bp && bp / 1e4));
        return { ...rest, dates: dates.filter(kept), rates: rates.filter(kept) };
      });
  const vols = fc.oneof(history(10, 200), history(1000, 5000));
  fc.assert(
    fc.property(history(-50, 500), vols, fc.nat(12), fc.nat(2), (rates, volHistory, days, horizon) => {
      const histories = { history: rates, volHistory };
      const lookback = { days: days + 1, horizon: horizon + 1 };
      expect(attempt(() => historicalMoves(lookbackWindow(histories, lookback), lookback))).toEqual(
        attempt(() => historicalMoves(histories, lookback)),
      );
    }),
  );
});

test('a cache that is damaged, read-only or locked costs only time', async () => {
  const { desk, first, again } = await testedDesk();
  const file = new Database(fileOf(desk));
  file.exec(`UPDATE cached_results SET value = iif(seq = 1, '{"to":', '{"pnl":null}') WHERE seq < 3`);
  const readOnly = connectStore(fileOf(desk), true);
  const store = { ...desk.store, results: readOnly.results };
  expect(await backtest(desk, { store })).toEqual({ ...first, simulated: 2 });
  readOnly.close();
  file.exec('BEGIN IMMEDIATE');
  expect(await backtest(desk)).toEqual({ ...first, simulated: 2 });
  file.close();
  expect([await again(), await again()]).toEqual([
    [2, 0],
    [0, 0],
  ]);
});
