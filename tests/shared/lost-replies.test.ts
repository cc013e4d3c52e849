import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { localFile, openShared } from '../../db/shared/store';
import { invoke } from '../../electron/desk/api';
import { locateDesk } from '../../electron/runtime/locate-desk';
import { bookDeal } from '../support/dealing';
import { FORM } from '../support/desk';
import { hasPostgres, SERVER_THREAD } from '../support/postgres';
import { AS_OF, CAP, EN } from '../support/pricing';
import { startRelay } from '../support/relay';
import { scratch } from '../support/scratch';
import { colleague, person, serverForTests, team } from '../support/team';

const WENT_THROUGH = /deal D\d+, at .* did go through/;
const HISTORY = { series: ['2Y'], dates: [AS_OF], rates: [[0.04]], yields: 'par' };

/** A booking as it stands on the screen, to be sent as often as the button is pressed. */
async function ticketOf({ call, seen }) {
  const form = { ...FORM, counterparty: 'Client' };
  const { bookingWarnings } = await call('reviewTicket', { form, locale: EN });
  return { ...(await seen(form)), book: 'A', confirmed: bookingWarnings };
}

describe.skipIf(!hasPostgres)('a save that is interrupted', () => {
  const server = serverForTests([]);

  async function behindRelay(open = person) {
    const desk = await team(server);
    const relay = await startRelay(server.port);
    onTestFinished(relay.close);
    const address = relay.through(await desk.login('trader', 'trade'));
    const trader = await open(address);
    const ticket = await ticketOf(trader);
    return {
      relay,
      address,
      trader,
      book: () => trader.call('bookTicket', ticket),
      bookUnder: (key) => invoke(trader.desk, 'bookTicket', ticket, key),
      booked: async () => (await desk.sql('SELECT deal_id FROM deal_versions')).map((row) => row.deal_id),
    };
  }

  test.each([
    ['insert into "deal_versions"', 'lost'],
    ['insert into "deal_versions"', 'unanswered'],
    ['INSERT INTO saves', 'lost'],
    ['INSERT INTO saves', 'unanswered'],
    ['COMMIT', 'lost'],
  ])('with %s %s, the user is told that nothing was saved, and can save it', async (at, fate) => {
    const { relay, book, booked, trader } = await behindRelay();
    await relay.trap(at, fate);
    await expect(book()).rejects.toThrow(/nothing was (read or )?saved/);
    expect([await booked(), trader.desk.store.sharing.inDoubtCommit()]).toEqual([[], undefined]);
    expect([await book(), await booked()]).toEqual(['D1', ['D1']]);
  });

  test.each([
    ['BEGIN', 'lost'],
    ['BEGIN', 'unanswered'],
    ['COMMIT', 'unanswered'],
    ['COMMIT', 'late'],
    ['COMMIT', 'silent'],
  ])('with %s %s, it is saved once, and the user sees no fault', async (at, fate) => {
    const { relay, book, booked, trader } = await behindRelay();
    await relay.trap(at, fate);
    expect([await book(), relay.sprung()]).toEqual(['D1', true]);
    expect([await booked(), trader.desk.store.sharing.inDoubtCommit()]).toEqual([['D1'], undefined]);
  });

  test('a save under a key sends its last row with COMMIT, and is made once if that is unanswered', async () => {
    const { relay, bookUnder, booked, trader } = await behindRelay();
    await relay.trap('INSERT INTO saves', 'unanswered');
    expect([(await bookUnder(randomUUID())).value, relay.sprung()]).toEqual(['D1', true]);
    expect([await booked(), trader.desk.store.sharing.inDoubtCommit()]).toEqual([['D1'], undefined]);
  });

  test('a commit that was made, with the server then out of reach, is not made again', async () => {
    const { relay, book, booked, trader } = await behindRelay();
    await relay.trap('COMMIT', 'unanswered', true);
    await expect(book()).rejects.toThrow('deal D1, so it may or may not be saved');
    await expect(book()).rejects.toThrow('cannot be reached');
    await relay.mend();

    // What the daily fetch saves meanwhile is not refused in the booking's place.
    const { store } = trader.desk;
    store.transaction(() => store.histories.replace('Fetched', HISTORY, AS_OF));
    expect(store.sharing.inDoubtCommit()).toMatchObject({ what: 'deal D1', outcome: 'saved' });
    await expect(trader.bookTicket({ ...FORM, counterparty: 'Client' })).rejects.toThrow(WENT_THROUGH);
    expect(await booked()).toEqual(['D1']);
    expect(await trader.bookTicket({ ...FORM, counterparty: 'Another' })).toBe('D2');
  });

  test('a commit that was not made, with the server then out of reach, can be made', async () => {
    const { relay, book, booked, trader } = await behindRelay();
    await relay.trap('COMMIT', 'lost', true);
    await expect(book()).rejects.toThrow('may or may not be saved');
    await relay.mend();
    await trader.call('followPublished');
    expect((await trader.call('sharedDesk')).inDoubtCommit).toMatchObject({ what: 'deal D1', outcome: 'unsaved' });
    expect([await book(), await booked()]).toEqual(['D1', ['D1']]);
  });

  test.each([
    ['unanswered', { result: 'D1' }],
    ['late', { result: 'D1' }],
    ['lost', null],
  ])('with COMMIT %s and the server then out of reach, the key tells the outcome', async (fate, outcome) => {
    const { relay, bookUnder, booked, trader } = await behindRelay();
    const key = randomUUID();
    await relay.trap('COMMIT', fate, true);
    expect((await bookUnder(key)).error).toMatchObject({ outcomeUnknown: true });
    await expect(trader.call('saveOutcome', { key })).rejects.toMatchObject({ problem: 'offline' });
    await relay.mend();
    expect(await trader.call('saveOutcome', { key })).toEqual(outcome);
    expect(trader.desk.store.sharing.inDoubtCommit()).toBeUndefined();
    expect([(await bookUnder(key)).value, await booked()]).toEqual(['D1', ['D1']]);
    expect(await trader.saveQuote(), 'the next save is not taken for a repeat').toBe(1);
  });

  test('an in-doubt commit that version 1.2.0 logged is resolved', async () => {
    const trader = await (await team(server)).join('trader');
    const logged = { id: randomUUID(), at: '2026-03-31T10:00:00.000Z', what: 'deal D1', outcome: 'unknown' };
    writeFileSync(`${localFile(trader.desk.path)}.doubt`, JSON.stringify(logged));
    await trader.call('followPublished');
    expect((await trader.call('sharedDesk')).inDoubtCommit).toEqual({ ...logged, outcome: 'unsaved' });
  });

  test('a repeat under the key of a save in doubt gets its result', async () => {
    const { relay, bookUnder, booked, trader } = await behindRelay();
    const key = randomUUID();
    await relay.trap('COMMIT', 'unanswered', true);
    expect((await bookUnder(key)).ok).toBe(false);
    expect((await invoke(trader.desk, 'chooseRole', { role: 'dealer' }, randomUUID())).ok, 'private').toBe(true);
    await relay.mend();
    expect([(await bookUnder(key)).value, await booked()]).toEqual(['D1', ['D1']]);
    expect(trader.desk.store.sharing.inDoubtCommit()).toBeUndefined();
  });

  test.each([
    ['INSERT INTO saves', 'silent', false],
    ['COMMIT', 'held', false],
    ['COMMIT', 'silent', true],
  ])('a process killed with %s %s books once when the user tries again', async (at, fate, saved) => {
    const { relay, address, book, booked, trader } = await behindRelay(colleague);
    await relay.trap(at, fate);
    const booking = book().catch((error) => error.message);
    await expect.poll(relay.sprung, { timeout: 60_000 }).toBe(true);
    await trader.kill();
    expect(await booking).toBe('The process ended');

    const again = (await person(address, trader.folder)).bookTicket({ ...FORM, counterparty: 'Client' });
    expect(await again.catch((error) => error.message)).toMatch(saved ? WENT_THROUGH : /^D1$/);
    expect(await booked()).toEqual(['D1']);
  });

  test('a save that the server made is not called lost when the local file then fails', async () => {
    const desk = await team(server);
    const place = { ...locateDesk(desk.owner.db, undefined, scratch().folder), script: SERVER_THREAD };
    const { server: shared, local } = await openShared(place, new Date());
    onTestFinished(() => [shared.session.close(), local.close()]);
    function save() {
      shared.write("INSERT INTO books VALUES (1, 'A')");
      shared.describeSave('a book');
      // This is found only at the file's commit.
      local.exec("PRAGMA defer_foreign_keys = ON; INSERT INTO snapshots VALUES (1, 99, '', '')");
    }
    expect(() => shared.inWriteTransaction(save)).toThrow('did save a book, so do not save it again');
    expect(await desk.owner.call('books')).toHaveLength(1);
  });

  test('a transaction does not go on after the server has crashed and come back, even if the error is ignored', async () => {
    const { desk } = await (await team(server)).join('trader');
    const book = () => bookDeal(desk, { ...CAP, tradeDate: AS_OF }, 'A', '');
    desk.store.transaction(book);
    function interrupted() {
      book();
      server.stop();
      server.start();
      expect(book).toThrow('cannot be reached');
      expect(() => desk.store.transaction(book)).toThrow('cannot be reached');
    }
    expect(() => desk.store.transaction(interrupted)).toThrow('nothing was read or saved');
    expect(desk.store.deals.list().map(({ id }) => id)).toEqual(['D1']);
    expect(desk.store.transaction(book)).toBe('D2');
  });

  test('a commit whose reply is cut off by a crash is found after the restart', async () => {
    const { relay, book, booked, trader } = await behindRelay(colleague);
    await relay.trap('COMMIT', 'silent');
    const booking = book().catch((error) => error.message);
    await expect.poll(relay.sprung, { timeout: 60_000 }).toBe(true);
    server.stop();
    expect(await booking).toContain('may or may not be saved');
    server.start();
    await expect(trader.bookTicket({ ...FORM, counterparty: 'Client' })).rejects.toThrow(WENT_THROUGH);
    expect(await booked()).toEqual(['D1']);
  });

  test('traders who keep trying through crashes book each deal once', async () => {
    const desk = await team(server);
    const traders = [];
    for (const name of ['one', 'two', 'three']) traders.push(await colleague(await desk.login(name, 'trade')));
    const [meant, faults] = [[], []];
    let crashing = true;
    async function work(trader, n) {
      for (let deal = 1; crashing; deal++) {
        const counterparty = `Client ${deal} of ${n}`;
        const attempt = () =>
          trader.bookTicket({ ...FORM, counterparty }).catch(({ kind, message }) => {
            faults.push(kind);
            return WENT_THROUGH.test(message);
          });
        while (!(await attempt())) await sleep(50);
        meant.push(counterparty);
      }
    }
    const working = Promise.all(traders.map(work));
    for (const mode of ['immediate', 'fast', 'immediate']) {
      await expect.poll(() => meant.length, { timeout: 60_000 }).toBeGreaterThan(meant.length + 5);
      server.stop(mode);
      await sleep(100);
      server.start();
    }
    crashing = false;
    await working;

    const deals = desk.owner.desk.store.deals.list();
    expect(deals.map(({ terms }) => terms.counterparty).sort()).toEqual(meant.sort());
    expect(deals.map(({ id }) => id)).toEqual(meant.map((_, n) => `D${n + 1}`));
    expect(new Set(faults)).toEqual(new Set(['storage']));
  });
});
