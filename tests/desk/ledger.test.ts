// @storage: versions and marks by date
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bookTrades } from '../../electron/desk/shared/positions';
import { changeMarket, replaceMarket } from '../support/set-market';
import { bookDeal, importTrades } from '../support/dealing';
import { onPostgres, testDesk } from '../support/desk';
import { DAYS, Ledger, madeBy, marketOn, SEASONED, valueOn } from '../support/ledger';
import { EN, marketOf, near, pv } from '../support/pricing';
import { runs } from '../support/runs';

const BOOKS = ['A', 'B'];
const day = fc.constantFrom(...DAYS);
const book = fc.constantFrom(...BOOKS);
const terms = fc.record({
  side: fc.constantFrom('buy', 'sell'),
  end: fc.constantFrom('1Y', '3Y'),
  notional: fc.constantFrom(1e7, 2e7),
  premium: fc.constantFrom(5e4, 9e4),
});
const total = (deals, of) => deals.reduce((sum, deal) => sum + of(deal), 0);
const seen = ({ desk }, id) => ({ id, version: desk.store.deals.versionsOf(id).length });

const command = (name, fields, run, check = () => true) =>
  fc
    .record(fields)
    .map((given) => ({
      check: (ledger) => check(ledger, given),
      run: (ledger, real) => run(ledger, real, given),
      toString: () => `${name} ${JSON.stringify(given)}`,
    }));

/** A command on one of the deals there are. */
function onDeal(name, fields, run, check = (deal) => !deal.cancelled) {
  const picked = (ledger, { n }) => ledger.latest([...ledger.histories.keys()][n % ledger.histories.size]);
  return command(
    name,
    { n: fc.nat(9), ...fields },
    (ledger, real, given) => run(ledger, real, picked(ledger, given), given),
    (ledger, given) => ledger.histories.size > 0 && check(picked(ledger, given), given, ledger),
  );
}

const change = (real, { id }, wanted) =>
  real.confirm('changeDeals', { deals: [seen(real, id)], change: wanted, reason: '' });

function open(ledger, { desk }, date) {
  changeMarket(desk, () => marketOn(date));
  replaceMarket(desk, marketOn(date), 'Close');
  ledger.open = date;
  ledger.visited.add(date);
}

async function mark(ledger, { call }) {
  await call('mark');
  ledger.marks.get(ledger.open).push(ledger.dated(ledger.open));
}

const EFFECTIVE = '2026-09-19';
const strip = (capStrike, date) =>
  pv({ ...SEASONED, start: EFFECTIVE, end: '18M', notional: 1, capStrike }, marketOf(marketOn(date)));
const signOf = ({ side }) => (side === 'sell' ? -1 : 1);

/** What a new strike for the last 18 months of a three-year cap adds to its value. */
function restruck(deal, date) {
  if (!deal.restructure) return 0;
  const left = deal.unwinds.reduce((rest, { share }) => rest * (1 - share), 1);
  return signOf(deal) * deal.notional * left * (strip(deal.restructure.strike, date) - strip(SEASONED.capStrike, date));
}

/** A deal from a novation has the payments of the whole, less those of one that was unwound on that day. */
const madeByShare = (deal, date) =>
  madeBy(deal, date) -
  (deal.novatedOn ? madeBy({ ...deal, unwinds: [{ date: deal.novatedOn, share: 1, fee: 0 }] }, date) : 0);

const hasMade = (deal, date) =>
  madeByShare(deal, date) + restruck(deal, date) - signOf(deal) * (deal.restructure?.premium ?? 0);

const takesEventOn = ({ cancelled, unwinds, tradeDate = '', end, novatedOn = '', restructure }, { date }) =>
  !cancelled &&
  [tradeDate, novatedOn, restructure?.date ?? ''].every((earlier) => earlier <= date) &&
  (end === '3Y' || date < '2026-03-19') &&
  unwinds.every((done) => done.share < 1 && done.date <= date);

const COMMANDS = [
  command('open', { day }, (ledger, real, given) => open(ledger, real, given.day)),
  command('mark', {}, mark),
  command('close and open', { day }, async (ledger, real, given) => {
    await mark(ledger, real);
    open(ledger, real, given.day);
  }),
  command('wait', { days: fc.integer({ min: 1, max: 9 }) }, (_, { desk, goTo }, { days }) =>
    goTo(new Date(desk.now().getTime() + days * 864e5).toISOString().slice(0, 10)),
  ),
  command('book', { terms, book }, (ledger, { desk }, given) => {
    const id = bookDeal(desk, { ...SEASONED, ...given.terms }, given.book, '');
    ledger.write(id, { ...given.terms, book: given.book, cancelled: false, unwinds: [] });
  }),
  command('import', { terms, book, tradeDate: day }, (ledger, { desk }, { tradeDate, ...given }) => {
    const id = `I${ledger.histories.size}`;
    importTrades(desk, [{ ...SEASONED, ...given.terms, id, tradeDate }], given.book, 'a file');
    ledger.write(id, { ...given.terms, tradeDate, book: given.book, cancelled: false, unwinds: [] }, tradeDate);
  }),
  onDeal(
    'amend',
    {},
    async (ledger, real, { id, notional }) => {
      const { form } = await real.call('dealDetail', { id, asOf: null, locale: EN });
      const ticket = await real.seen({ ...form, notional: String(notional + 1e6) });
      await real.confirm('amendDeal', { ...ticket, deal: seen(real, id), reason: '' });
      ledger.write(id, { notional: notional + 1e6 });
    },
    (deal, _, ledger) => !deal.cancelled && (deal.end === '3Y' || ledger.open < '2026-03-19'),
  ),
  onDeal(
    'unwind',
    { date: day, share: fc.constantFrom(0.5, 1), fee: fc.constantFrom(-4e4, 3e4) },
    async (ledger, real, { id, unwinds }, { date, share, fee }) => {
      const typed = { date, share: String(100 * share), fee: String(fee), locale: EN };
      const confirmed = await real.call('unwindWarnings', { ...typed, id });
      await real.call('unwindDeal', { ...typed, deal: seen(real, id), reason: '', confirmed });
      const toBuyer = ledger.latest(id).side === 'sell' ? -fee : fee;
      ledger.write(id, { unwinds: [...unwinds, { date, share, fee: toBuyer }] }, date);
    },
    takesEventOn,
  ),
  onDeal(
    'restructure',
    { date: day, strike: fc.constantFrom(0.015, 0.03), premium: fc.constantFrom(-100, 100) },
    async (ledger, real, { id }, { date, strike, premium }) => {
      const form = { date, effective: '2026-09-01', capStrike: String(100 * strike), premium: String(premium) };
      const typed = { deal: seen(real, id), form, locale: EN };
      const { marketStamp } = await real.call('priceRestructure', typed);
      await real.confirm('restructureDeal', { ...typed, marketStamp, reason: '' });
      ledger.write(id, { restructure: { date, strike, premium } }, date);
    },
    (deal, given) => deal.end === '3Y' && !deal.restructure && takesEventOn(deal, given),
  ),
  onDeal(
    'novate',
    { date: day, share: fc.constantFrom(0.4, 1), fee: fc.constantFrom(-2e3, 1e3) },
    async (ledger, real, deal, { date, share, fee }) => {
      const typed = { date, share: String(100 * share), fee: String(fee), locale: EN, reason: '' };
      const counterparty = `Bank ${ledger.histories.size}`;
      const id = await real.confirm('novateDeal', { ...typed, deal: seen(real, deal.id), counterparty });
      const notional = deal.unwinds.reduce((rest, done) => rest * (1 - done.share), deal.notional * share);
      const restructure = deal.restructure && { ...deal.restructure, premium: 0 };
      const unwinds = [...deal.unwinds, { date, share, fee: signOf(deal) * fee }];
      ledger.write(deal.id, { unwinds, novated: true }, date);
      const created = { notional: Math.round(notional), premium: 0, unwinds: [], restructure, novatedOn: date };
      ledger.write(id, { ...ledger.latest(deal.id), ...created }, ledger.latest(deal.id).day);
    },
    takesEventOn,
  ),
  onDeal('move', {}, async (ledger, real, deal) => {
    const other = BOOKS.find((name) => name !== deal.book);
    await change(real, deal, { type: 'move', book: other });
    ledger.write(deal.id, { book: other });
  }),
  onDeal(
    'cancel',
    {},
    async (ledger, real, deal) => {
      await change(real, deal, { type: 'cancel' });
      ledger.write(deal.id, { cancelled: true });
    },
    (deal) => !deal.cancelled && !deal.novated,
  ),
  onDeal(
    'undo',
    {},
    async (ledger, real, deal) => {
      await change(real, deal, { type: 'undo' });
      const earlier = ledger.histories.get(deal.id).at(-2);
      ledger.write(deal.id, earlier ? { restructure: undefined, ...earlier } : { cancelled: true });
    },
    (deal) => !deal.novated,
  ),
  command(
    'withdraw',
    { day },
    async (ledger, { call }, { day: asOf }) => {
      const { id } = (await call('markRecords')).find((taken) => taken.stands && taken.asOf === asOf);
      await call('withdrawMark', { id, asOf, reason: '' });
      ledger.marks.get(asOf).pop();
    },
    (ledger, given) => ledger.marks.get(given.day).length > 0,
  ),
];

async function compare(ledger, { desk, call }) {
  const days = DAYS.filter((date) => ledger.visited.has(date));
  // The day in progress is left, so that each stored market is that of a day that has ended.
  changeMarket(desk, () => marketOn('2026-03-24'));
  const snapshots = await call('snapshots');
  const marketId = (date) => snapshots.find(({ asOf }) => asOf === date).marketId;
  for (const name of [null, ...(await call('books')).map((stored) => stored.name)]) {
    const held = (date) => ledger.closed(date).filter((deal) => !deal.cancelled && (name ?? deal.book) === deal.book);
    const marks = await call('marks', { book: name });
    for (const asOf of days) {
      const stood = ({ id, notional, unwinds = [] }) => `${id} ${notional} ${unwinds.length}`;
      expect(bookTrades(desk, name, asOf).map(stood).sort()).toEqual(held(asOf).map(stood).sort());
      const value = total(held(asOf), (deal) => valueOn(deal, asOf) + restruck(deal, asOf));
      near(total((await call('dealValues', { book: name, asOf })).values, Number), value, 0.01);
      const marked = marks.find((point) => point.asOf === asOf)?.value ?? 0;
      near(marked, ledger.marks.get(asOf).length > 0 ? value : 0, 0.01);
    }
    const made = (date) => total(held(date), (deal) => hasMade(deal, date));
    const scope = { book: name, deal: null, currency: 'EUR' };
    const spans = [...days.slice(1).map((to, n) => [days[n], to]), [days[0], days.at(-1)]];
    for (const [from, to] of spans) {
      const pnl = await call('explainPnl', { scope, from: marketId(from), to: marketId(to) });
      expect(pnl.failures.first).toEqual([]);
      near(pnl.total.total, made(to) - made(from), 0.25);
    }
  }
}

test('random days, closed late and out of order, agree with a plain ledger', { timeout: 120_000 }, () =>
  fc.assert(
    fc.asyncProperty(fc.commands(COMMANDS, { maxCommands: 50, size: 'max' }), async (commands) => {
      const real = await testDesk();
      const model = new Ledger();
      real.goTo('2026-03-24');
      open(model, real, DAYS[0]);
      await fc.asyncModelRun(() => ({ model, real }), commands);
      await compare(model, real);
    }),
    { seed: 20260317, numRuns: runs(onPostgres ? 10 : 30) },
  ),
);
