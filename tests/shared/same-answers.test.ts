import Database from 'better-sqlite3';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/basics/errors';
import { migrate } from '../../db/open';
import { createFileStore } from '../../db/store';
import { marketFile } from '../support/market-file';
import { hasPostgres } from '../support/postgres';
import { CAP } from '../support/pricing';
import { person, serverForTests } from '../support/team';

const ODD = [
  '',
  ' ',
  "'; DROP TABLE books;--",
  '$1 ? \\ %_',
  '"requoteOf":1',
  'NULL',
  '{a,b}',
  'é',
  'e\u0301',
  '😀',
  '\uffff',
  '\ud800',
  '\r\n\t',
];
const CASED = [
  'Flow',
  'FLOW',
  ' flow ',
  'I',
  'i',
  'İ',
  'ı',
  'Été',
  'ÉTÉ',
  'a',
  'B',
  '_',
  '[',
  'ß',
  'SS',
  'a b',
  'ab',
  'a-c',
];
const IDS = [
  'D1',
  'D007',
  'D12',
  'D30x',
  'D4.5',
  'D1e5',
  'd99',
  'D',
  'D-8',
  'D 9',
  'D٣',
  'D2026031701',
  'D99999999999',
  'E5',
];
const EXTREMES = [5e-324, 2.2250738585072014e-308, 0.1 + 0.2, 1e21, 2 ** 53 + 2, Number.MAX_VALUE, -Number.MAX_VALUE];

// A shared desk refuses the character 0, which has a test of its own.
const anyText = fc.string({ unit: 'binary', maxLength: 8 }).filter((given) => !given.includes('\0'));
const among = (values) => fc.oneof({ arbitrary: fc.constantFrom(...values), weight: 4 }, anyText);
const [text, name, id] = [among(ODD), among([...CASED, ...ODD]), among([...IDS, ...CASED])];
// Neither database keeps the sign of a zero.
const figure = fc.oneof(fc.constantFrom(...EXTREMES), fc.double({ noNaN: true })).map((value) => value + 0);
const number = fc.integer({ min: 0, max: 4 });
const date = fc.constantFrom('2026-03-16', '2026-03-17', '2026-03-18');

const LOAN = { id: 'L', terms: { index: CAP.index, notional: 1e6, start: '2026-04-07', end: '5Y' } };
const signed = { at: '2026-03-17T12:00:00.000Z', user: 'owner' };
const market = (asOf) => marketFile('USD-SOFR', asOf, { fixings: {} });
const step = (label, parts, run) =>
  fc.tuple(...parts).map((given) => ({ label, given, run: (store) => run(store, ...given) }));

function addDeal({ deals, books }, dealId, book, reason, cancelled) {
  const version = deals.versionsOf(dealId).length + 1;
  const rest = { terms: { ...CAP, note: reason }, action: 'booked', businessDate: '', ...signed };
  deals.addVersions([{ id: dealId, version, bookId: books.ensure(book).id, cancelled, reason, ...rest }]);
}

const STEPS = [
  step('deal', [id, name, text, fc.boolean()], addDeal),
  step('next deal', [name], (store, book) => addDeal(store, `D${store.deals.nextNumber()}`, book, '', false)),
  step('book', [name], ({ books }, book) => books.ensure(book)),
  step('find', [name, id], ({ books, deals }, book, dealId) => [deals.finder()(dealId), books.existing(book)]),
  step('undone alone', [id, name], (store, dealId, book) => {
    addDeal(store, dealId, 'Kept', '', false);
    const failing = () => [addDeal(store, dealId, book, '', true), store.quotes.read(-1)];
    expect(() => store.transaction(failing)).toThrow(InputError);
  }),
  step('quote', [date, figure, figure, number, text], ({ quotes, markets }, asOf, bid, mid, requoteOf, borrower) => {
    const quoting = { requoteOf, borrower };
    const marketId = markets.store(market(asOf));
    return quotes.insert({ marketId, terms: CAP, quoting, bid, mid, offer: 1, goodUntil: asOf, ...signed });
  }),
  step('outcome', [number, fc.option(id), text], ({ quotes }, quote, dealId, reason) =>
    quotes.recordOutcome(quotes.read(quote).id, { status: dealId ? 'traded' : 'lost', dealId, reason, ...signed }),
  ),
  // Only one deal of a mark has a figure that is not whole, so the order in which a database adds them cannot show.
  step('mark', [date, figure.filter(Number.isFinite), text], ({ marks, markets, deals }, asOf, value, error) => {
    const valued = (deal, n) => ({ ...deal, currency: n ? 'EUR' : 'USD', value: [value, error][n] ?? n });
    marks.insert(markets.store(market(asOf)), signed, deals.list().map(valued));
  }),
  step('withdraw', [number, text], ({ marks }, n, reason) =>
    marks
      .active()
      .slice(n, n + 1)
      .forEach((mark) => marks.withdraw(mark.id, signed, reason)),
  ),
  step(
    'loan',
    [name, text, fc.boolean(), fc.option(number, { nil: undefined })],
    ({ loans }, loan, lender, removed, seen) =>
      loans.save({ id: loan, body: { ...LOAN, lender }, removed, seen, ...signed }),
  ),
  step('snapshot', [date, text, fc.boolean()], ({ markets }, asOf, label, unlessSaved) =>
    markets.saveSnapshot(market(asOf), label, signed.at, unlessSaved),
  ),
  step(
    'history',
    [name, figure.filter(Number.isFinite), fc.constantFrom('save', 'replace')],
    ({ histories }, label, rate, how) =>
      histories[how](label, { series: ['2Y'], dates: ['2026-03-16'], rates: [[rate]], yields: 'par' }, signed.at),
  ),
  step('limit', [number, figure.filter(Number.isFinite)], ({ limits }, bookId, delta) =>
    limits.write({ bookId, currency: 'EUR', limits: { delta } }),
  ),
];

const everything = ({ books, deals, quotes, marks, loans, markets, histories, limits }) => ({
  books: books.list().map((book) => [book, marks.ofBook(book.id)]),
  deals: deals.list().map((deal) => [deal, deals.versionsOf(deal.id), marks.ofDeal(deal.id)]),
  latest: [`D${deals.nextNumber()}`, deals.recent(3), marks.latest(), marks.ofBook(null)],
  quotes: quotes.list().map((quote) => [quote, quotes.outcomesOf(quote.id), quotes.requotesOf(quote.id)]),
  marks: marks.records().map((mark) => [mark, [...marks.valuedVersions(mark.id)], deals.marked(mark.id)]),
  loans: loans.list().map((loan) => [loans.find(loan.id), loans.versionsOf(loan.id)]),
  snapshots: markets.snapshots().map((snapshot) => [snapshot, markets.read(snapshot.marketId)]),
  histories: histories.list().map((history) => [history, histories.read(history.id)]),
  limits: limits.list(),
});

function inFile() {
  const file = new Database(':memory:');
  migrate(file);
  return createFileStore(file);
}

class Finished extends Error {}

/** The answer to each step, and then all that the store holds. It is left as it was. */
function answers(store, steps) {
  function answer({ run }) {
    try {
      return store.transaction(() => run(store));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error.message;
    }
  }
  let given;
  try {
    store.transaction(() => {
      given = [steps.map(answer), everything(store)];
      throw new Finished();
    });
  } catch (error) {
    if (!(error instanceof Finished)) throw error;
  }
  return given;
}

describe.skipIf(!hasPostgres)('both databases', () => {
  const server = serverForTests();
  const onServer = async (options) => (await person((await server.newDatabase(options)).owner)).desk.store;

  function compare(shared) {
    const file = inFile();
    const sequences = fc.array(fc.oneof(STEPS[0], ...STEPS), { minLength: 10, maxLength: 40, size: 'max' });
    fc.assert(
      fc.property(sequences, (steps) => void expect(answers(shared, steps)).toEqual(answers(file, steps))),
      { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 5) },
    );
  }

  test('give the same answers to the same calls', async () => compare(await onServer()));

  test('also where the server sorts and folds letters as Turkish does', async ({ skip }) => {
    const usable = await server.sql(
      "SELECT FROM pg_collation WHERE collname = 'tr-x-icu' AND current_setting('server_version_num')::integer >= 150000",
    );
    skip(usable.length === 0, 'This server cannot make a database with an ICU locale');
    compare(await onServer("TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'tr'"));
  });

  test('number a new deal after the digits that any id starts with', async () => {
    for (const store of [inFile(), await onServer()]) {
      const next = (dealId) =>
        store.transaction(() => (addDeal(store, dealId, 'A', '', false), `D${store.deals.nextNumber()}`));
      expect(['d99', 'D007', 'D30x', 'D99999999999'].map(next)).toEqual(['D1', 'D8', 'D31', 'D31']);
    }
  });

  test('but a shared desk refuses the character 0, and saves nothing', async () => {
    const store = await onServer();
    expect(() => store.transaction(() => addDeal(store, 'D1', 'A', 'a\0b', false))).toThrow('"a␀b" holds a null');
    expect(store.books.list()).toEqual([]);
  });
});
