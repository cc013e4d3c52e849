// A transaction on a server caches its reads and defers its writes. Neither may show.
import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { illustrativeMarket } from '../../core/market/illustrative';
import { openStore } from '../../db/store';
import { FORM } from '../support/desk';
import { hasPostgres } from '../support/postgres';
import { scratch } from '../support/scratch';
import { serverForTests, team } from '../support/team';

class Abandoned extends Error {}

const name = fc.constantFrom('A', 'a', 'B', 'C');
const { steps } = fc.letrec((tie) => ({
  steps: fc.array(
    fc.oneof(
      { maxDepth: 3 },
      fc.record({ do: fc.constantFrom('addBook', 'listBooks', 'prefetch', 'save', 'find'), name }),
      fc.record({ do: fc.constantFrom('nest', 'abandon'), steps: tie('steps') }),
    ),
    { maxLength: 6 },
  ),
}));

/** All that the steps read. */
function perform(store, given, run, seen = []) {
  for (const step of given) {
    const id = `${step.name} ${run}`;
    if (step.do === 'addBook') seen.push(store.books.ensure(id));
    if (step.do === 'listBooks') seen.push(store.books.list().splice(0));
    if (step.do === 'prefetch') store.deals.prefetchForBooking([id]);
    if (step.do === 'save') seen.push(store.firm.save({ id, body: { name: `${seen.length}` }, at: '', user: 'owner' }));
    if (step.do === 'find') seen.push(store.firm.find(id));
    if (step.do === 'nest') store.transaction(() => perform(store, step.steps, run, seen));
    if (step.do === 'abandon')
      expect(() =>
        store.transaction(() => {
          perform(store, step.steps, run, seen);
          throw new Abandoned();
        }),
      ).toThrow(Abandoned);
  }
  return seen;
}

describe.skipIf(!hasPostgres)('a transaction on a server', () => {
  const server = serverForTests();
  const forged = (store) => store.firm.save({ id: 'firm', body: { name: 'Firm' }, at: '', user: 'another' });
  const names = (store) => store.books.list().map((book) => book.name);

  test('reads and keeps what one on a file does', async () => {
    const stores = [(await team(server)).owner.desk.store, await openStore(scratch().db, new Date())];
    let run = 0;
    fc.assert(
      fc.property(steps, (given) => {
        run++;
        const [onServer, inFile] = stores.map((store) => [
          store.transaction(() => perform(store, given, run)),
          store.books.list(),
          store.firm.list(),
        ]);
        expect(onServer).toEqual(inFile);
      }),
      { numRuns: 100 },
    );
    expect(stores[0].books.list().length).toBeGreaterThan(10);
    stores[1].close();
  });

  test('saves nothing, and leaves nothing in doubt, if a write that goes with its commit is refused', async () => {
    const { store } = (await (await team(server)).join('trader')).desk;
    const keyed = store.saves.transactionFor(randomUUID());
    keyed.begin();
    store.books.ensure('A');
    forged(store);
    expect(() => keyed.commit(null)).toThrow('may not do that');
    keyed.rollBack();
    expect([names(store), store.sharing.inDoubtCommit()]).toEqual([[], undefined]);
  });

  test('goes on after a nested one whose write is refused', async () => {
    const { store } = (await (await team(server)).join('trader')).desk;
    store.transaction(() => {
      store.books.ensure('Before');
      expect(() => store.transaction(() => [store.books.ensure('Within'), forged(store)])).toThrow('may not do that');
      store.books.ensure('After');
    });
    expect(names(store)).toEqual(['After', 'Before']);
  });

  test('fails whole if its own write is refused during a nested one, whose error is ignored', async () => {
    const { store } = (await (await team(server)).join('trader')).desk;
    function save() {
      store.books.ensure('Before');
      store.transaction(() => store.books.ensure('Within'));
      forged(store);
      expect(() => store.transaction(() => store.books.ensure('After'))).toThrow('may not do that');
    }
    expect(() => store.transaction(save)).toThrow('may not do that');
    expect(names(store)).toEqual([]);
  });

  test('reads markets together as they were stored, and refuses one whose fixings are damaged', async () => {
    const { owner, sql } = await team(server);
    const { store } = owner.desk;
    const past = { '2026-01-30': 0.036, '2026-02-02': 0.037 };
    const markets = [{}, { 'USD-SOFR': past }, { 'USD-SOFR': { ...past, '2026-03-02': 0.038 } }].map((fixings) => ({
      ...illustrativeMarket('2026-03-17'),
      fixings,
    }));
    const ids = store.transaction(() => markets.map((market) => store.markets.store(market)));
    const readAll = () => store.inSnapshot(() => ids.map(store.markets.reader(ids)));
    expect(readAll()).toEqual(markets);
    await sql("DELETE FROM fixing_pieces WHERE body LIKE '%2026-02-02%'");
    expect(readAll).toThrow('its fixings are damaged');
  });

  test('finds from any quote the requotes that single lookups do', async () => {
    const { saveQuote, desk } = (await team(server)).owner;
    // Q1 is a prefix of Q10 and Q11, which are of another enquiry.
    const parents = [0, 1, 1, 2, 0, 5, 4, 0, 8, 9, 10, 11, 3];
    for (const parent of parents) await saveQuote({ ...FORM, requoteOf: parent ? String(parent) : '' });
    const { quotes } = desk.store;
    const ids = parents.map((_, n) => n + 1);
    for (const from of ids) {
      const enquiry = quotes.enquiry(from);
      expect(ids.map(enquiry.requotesOf)).toEqual(ids.map((id) => ids.filter((later) => parents[later - 1] === id)));
      expect(ids.map(enquiry.read)).toEqual(ids.map((id) => quotes.read(id)));
    }
  });
});
