import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { FORM } from '../support/desk';
import { hasPostgres } from '../support/postgres';
import { EN } from '../support/pricing';
import { colleague, serverForTests, team } from '../support/team';

const upTo = (count) => Array.from({ length: count }, (_, n) => n + 1);

async function amendment({ call, seen }, id, changes) {
  const { form, versions } = await call('dealDetail', { id, asOf: null, locale: EN });
  return { ...(await seen({ ...form, ...changes })), deal: { id, version: versions.length }, reason: '' };
}

async function dealing({ call }, id) {
  const dealt = { ids: [id], premium: '', locale: EN };
  const [{ bookingWarnings }] = await call('reviewQuotes', dealt);
  return { ...dealt, book: 'Flow', confirmed: bookingWarnings };
}

describe.skipIf(!hasPostgres)('people saving at once', () => {
  const server = serverForTests();
  const traders = async ({ login }, names) => {
    const addresses = [];
    for (const name of names) addresses.push(await login(name, 'trade'));
    return Promise.all(addresses.map((address) => colleague(address)));
  };

  test('20 writers lose nothing, and leave no gap in any number', async () => {
    const desk = await team(server);
    const names = upTo(20).map((n) => `trader_${n}`);
    const ROUNDS = 2;
    const told = { deals: [], quotes: [] };
    await Promise.all(
      (await traders(desk, names)).map(async (trader, n) => {
        for (const round of upTo(ROUNDS)) {
          const [user, counterparty] = [names[n], `Client ${round} of ${n}`];
          const id = await trader.bookTicket({ ...FORM, counterparty }, n % 2 ? 'flow' : 'FLOW');
          told.quotes[(await trader.saveQuote({ ...FORM, counterparty })) - 1] = { user, terms: { counterparty } };
          await trader.call('amendDeal', await amendment(trader, id, { notional: `${n + 1}m` }));
          told.deals[id.slice(1) - 1] = { id, user, version: 2, terms: { counterparty, notional: (n + 1) * 1e6 } };
        }
      }),
    );

    const { deals, quotes, books } = desk.owner.desk.store;
    const count = names.length * ROUNDS;
    expect(deals.list().map(({ id }) => id)).toEqual(upTo(count).map((n) => `D${n}`));
    expect(deals.list()).toMatchObject(told.deals);
    expect(quotes.list().toReversed()).toMatchObject(told.quotes);
    expect(quotes.list().map(({ id }) => id)).toEqual(upTo(count).toReversed());
    expect(books.list()).toHaveLength(1);
    const versions = await desk.sql('SELECT seq::integer, "user" FROM deal_versions ORDER BY seq');
    expect(versions.map(({ seq }) => seq)).toEqual(upTo(2 * count));
    const turns = versions.filter(({ user }, n) => user !== versions[n - 1]?.user);
    expect(turns.length, 'their saves interleave').toBeGreaterThan(names.length);
  });

  test('of two who amend one deal, or trade one quote, one wins and the other is told who', async () => {
    const desk = await team(server);
    const names = ['first_trader', 'second_trader'];
    const pair = await traders(desk, names);

    /** Both calls are made to wait for the writers' lock, so each starts from what the other saw. */
    async function race(method, inputs) {
      const held = desk.sql(`SELECT pg_advisory_lock(1129335892);
        DO $$ BEGIN WHILE (SELECT count(*) FROM pg_locks WHERE locktype = 'advisory') < 3 LOOP PERFORM pg_sleep(0.02); END LOOP; END $$`);
      while ((await desk.sql("SELECT FROM pg_locks WHERE locktype = 'advisory'")).length === 0) await sleep(10);
      const results = await Promise.allSettled(pair.map(({ call }, n) => call(method, inputs[n])));
      await held;
      expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
      const winner = results.findIndex(({ status }) => status === 'fulfilled');
      return { winner, told: results[1 - winner].reason.message };
    }

    const { deals, quotes } = desk.owner.desk.store;
    const id = await desk.owner.bookTicket();
    const amendments = await Promise.all(pair.map((one, n) => amendment(one, id, { notional: `${n + 1}m` })));
    const amended = await race('amendDeal', amendments);
    expect(amended.told).toContain(`version 2, corrected by ${names[amended.winner]}`);
    expect(deals.versionsOf(id).map(({ terms }) => terms.notional)).toEqual([25e6, (amended.winner + 1) * 1e6]);

    const quote = await desk.owner.saveQuote({ ...FORM, end: '7y' });
    const traded = await race('tradeQuotes', await Promise.all(pair.map((one) => dealing(one, quote))));
    expect(traded.told).toContain(`already traded as deal D2, by ${names[traded.winner]}`);
    expect([deals.list().length, quotes.outcomesOf(quote).length]).toEqual([2, 1]);
  });
});
