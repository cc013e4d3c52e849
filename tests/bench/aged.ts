// A desk after two years of daily marks: its file, a quote's save, and the back-test of its value at risk.
import { statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { businessDaysAfter } from '../../core/dates/calendar';
import { fromIso, toIso } from '../../core/dates/day';
import { BUILT_IN_INDICES } from '../../core/api/indices';
import { shiftedCurve } from '../../core/market/curve-kind';
import { range } from '../../core/math/arrays';
import { openDesk } from '../../electron/runtime/open-desk';
import { seededBook } from '../support/books';
import { callsOn, CAP } from '../support/busy-desk';
import { pastFixings } from '../support/fixings';
import { EN } from '../support/pricing';
import { scratch } from '../support/scratch';
import { figure, printTable, verdict } from './measure';

const MARKS = 500;
const QUOTES = 20_000;
const DEALS = 200;
const INDICES = ['EUR-ESTR', 'EUR-EURIBOR-6M', 'USD-SOFR', 'GBP-SONIA'];
const BACKTEST = {
  scope: { deal: null, book: null, currency: 'EUR' },
  settings: { rates: 'closes', vols: '', days: '250', confidence: '99', horizon: '1' },
};

/** The market of the nth business day, with each index's fixings from five years before the first. */
function marketOn(data, n) {
  const start = fromIso(data.asOf);
  const day = businessDaysAfter(BUILT_IN_INDICES.get('EUR-ESTR').calendar, start, n);
  const asOf = toIso(day);
  return {
    ...data,
    asOf,
    curves: data.curves.map((curve) => shiftedCurve(curve, start, () => 4e-4 * Math.sin(n * n))),
    fixings: Object.fromEntries(
      INDICES.map((index, k) => [index, pastFixings(asOf, 1826 + day - start, 0.02 + k / 200)]),
    ),
  };
}

async function clocked(work) {
  const began = performance.now();
  return { value: await work(), ms: performance.now() - began };
}

const bytesOf = (value) => Buffer.byteLength(JSON.stringify(value));

export async function aged(data) {
  const { db } = scratch();
  let market = marketOn(data, MARKS - 1);
  const desk = await openDesk({ db, now: () => new Date(`${market.asOf}T12:00:00`) });
  const { store } = desk;
  const call = callsOn(desk);
  const signed = { at: `${data.asOf}T12:00:00.000Z`, user: 'bench' };
  const trades = seededBook(DEALS, data.asOf);
  let wholeFixings = 0;

  // The back-test prices each mark afresh, so the stored values need not be found.
  function mark(closing, bookId) {
    wholeFixings += bytesOf(closing.fixings);
    const values = trades.map(({ id }) => ({ id, version: 1, bookId, currency: 'EUR', value: 0 }));
    store.marks.insert(store.markets.saveSnapshot(closing, 'End-of-day mark', signed.at), signed, values);
  }
  const useMarket = () => store.markets.record(market, { ...signed, label: 'Close', pid: process.pid });
  async function saveQuote() {
    const { marketStamp } = await call('priceTicket', { form: CAP, locale: EN });
    return (await call('saveQuote', { form: CAP, locale: EN, marketStamp })).id;
  }

  const bookId = store.transaction(() => {
    const book = store.books.ensure('Flow');
    const booked = { ...signed, version: 1, bookId: book.id, cancelled: false, action: 'imported', reason: '' };
    store.deals.addVersions(trades.map((terms) => ({ ...booked, id: terms.id, terms, businessDate: data.asOf })));
    for (const n of range(MARKS)) mark(marketOn(data, n), book.id);
    useMarket();
    return book.id;
  });
  const quote = store.quotes.read(await saveQuote());
  store.transaction(() => {
    for (const n of range(QUOTES - 1))
      store.quotes.insert({ ...quote, terms: { ...quote.terms, counterparty: `Client ${n}` } });
  });

  const list = await call('quoteChanges', { since: null });
  await saveQuote();
  const changes = await clocked(() => call('quoteChanges', { since: list.revision }));

  const whole = await clocked(() => call('varBacktest', BACKTEST));
  market = marketOn(data, MARKS);
  store.transaction(() => (useMarket(), mark(market, bookId)));
  desk.cache.clear();
  const next = await clocked(() => call('varBacktest', BACKTEST));
  if (next.value.days.at(-1).to !== market.asOf) throw new Error('the new day was not tested');
  desk.close();

  const file = new Database(db);
  const fixings = file.prepare("SELECT sum(pgsize) FROM dbstat WHERE name LIKE '%fixing%'").pluck().get();
  file.close();
  const { size } = statSync(db);
  console.log(
    `\n${MARKS} marks of ${DEALS} deals, and ${figure(QUOTES)} quotes: the file has ${figure(size / 1e6)} MB, of which fixings are ${figure((100 * fixings) / size)}%. After a save, the list of quotes takes ${figure(changes.ms)} ms.`,
  );
  printTable(
    ['on an aged desk', 'part', 'whole', 'ratio', 'target', ''],
    [
      ['MB of fixings, against a copy in each market', fixings / 1e6, wholeFixings / 1e6, 20],
      ['bytes sent after a quote’s save, against the list', bytesOf(changes.value), bytesOf(list), 1000],
      [`ms to back-test a new day, against all ${whole.value.days.length}`, next.ms, whole.ms, 20],
    ].map(([work, part, all, target]) => [
      work,
      ...[part, all, all / part, target].map(figure),
      verdict(all >= target * part),
    ]),
  );
}
