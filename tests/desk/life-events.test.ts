import { expect, test } from 'vitest';
import { fromIso } from '../../core/dates/day';
import { applyNovation } from '../../core/dealing/novation';
import { applyRestructure } from '../../core/dealing/restructure';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { resolveTrade } from '../../core/instruments/book';
import { NO_HISTORY } from '../../core/ticket/defaults';
import { tradeDates } from '../../core/trades/dates';
import { exportTrades } from '../../electron/desk/exports/trades';
import { bookTrades } from '../../electron/desk/shared/positions';
import { bookDeal, importTrades } from '../support/dealing';
import { testDesk } from '../support/desk';
import { DAYS, marketOn, SEASONED } from '../support/ledger';
import { EN, marketOf, near, pv } from '../support/pricing';
import { read } from '../support/reading';
import { changeMarket, replaceMarket } from '../support/set-market';

const [TODAY, TOMORROW] = DAYS;
const MARKET = marketOf(marketOn(TODAY));
const CAP = { ...SEASONED, side: 'sell', notional: 25e6, end: '3Y', premium: 2e5, counterparty: 'Alpha' };
const SWAP = {
  product: 'swap',
  index: SEASONED.index,
  start: SEASONED.start,
  end: '3Y',
  notional: 1e7,
  fixedRate: 0.02,
  fixedFrequency: '1Y',
};

async function withDeal(terms = CAP) {
  const real = await testDesk();
  const { desk, call, confirm } = real;
  const open = (date) => {
    real.goTo(date);
    changeMarket(desk, () => marketOn(date));
    replaceMarket(desk, marketOn(date), 'Close');
  };
  open(TODAY);
  bookDeal(desk, terms, 'A', '');
  const seen = (id) => ({ id, version: desk.store.deals.versionsOf(id).length });
  const price = (form) => call('priceRestructure', { deal: seen('D1'), form, locale: EN });
  const typed = { date: TODAY, locale: EN, reason: '' };
  return {
    ...real,
    open,
    price,
    held: (id) => desk.store.deals.finder()(id),
    restructure: async (form, send = confirm) =>
      send('restructureDeal', {
        deal: seen('D1'),
        form,
        locale: EN,
        reason: '',
        marketStamp: (await price({})).marketStamp,
      }),
    novate: (given = {}, send = call) =>
      send('novateDeal', { ...typed, deal: seen('D1'), counterparty: 'Beta', share: '40', fee: '2k', ...given }),
    unwind: (id = 'D1') => confirm('unwindDeal', { ...typed, deal: seen(id), share: '50', fee: '0' }),
    change: (id, change) => confirm('changeDeals', { deals: [seen(id)], change, reason: '' }),
    payments: async (list) => (await call('settlements', { book: null, asOf: null })).lists[list].rows,
    async pnl() {
      const from = (await call('snapshots')).find(({ asOf }) => asOf === TODAY).marketId;
      return (await call('explainPnl', { scope: { book: null, deal: null, currency: 'EUR' }, from, to: null })).total;
    },
  };
}

test('a restructure is worth its forward-starting strips, erases no payment, and is undone whole', async () => {
  const life = await withDeal();
  await life.call('mark');
  life.open(TOMORROW);
  const [paid, terms] = [await life.payments('paid'), life.held('D1').terms];
  const form = { effective: '2026-09-01', capStrike: '2.75', end: '+2y', normalSpread: '2' };
  const { quote } = await life.price(form);
  const strip = (given) => pv({ ...CAP, side: 'buy', start: '2026-09-19', ...given }, marketOf(marketOn(TOMORROW)));
  const cost = strip({ end: '2030-03-19', capStrike: 0.0275 }) - strip({ end: '2028-03-19' });
  near(quote.price.net.mid, cost, 0.01);
  near(quote.premium, quote.price.net.offer, 0.01);
  expect(quote.premium).toBeGreaterThan(cost);
  await life.restructure({ ...form, premium: '0' });
  expect(await life.payments('paid')).toEqual(paid);
  near((await life.pnl()).deals, -cost, 0.01);
  await life.change('D1', { type: 'undo' });
  expect(life.held('D1').terms).toEqual(terms);
});

test('a solved strike gives the net premium, which no unwind scales, on the live notional', async () => {
  const life = await withDeal();
  await life.unwind();
  const form = { capStrike: '?', notional: '10m', end: '5y', premium: '30k', markup: '1bp' };
  const { quote } = await life.price(form);
  near(quote.price.net.offer, 30e3, 0.05);
  expect(quote.periods.at(-1).notional).toBe(10e6);
  await life.restructure(form);
  expect(await life.payments('due')).toContainEqual(expect.objectContaining({ kind: 'restructure', amount: 30e3 }));
});

test('a restructure warns of a fixed period and a far premium, and refuses a paid period', async () => {
  const life = await withDeal();
  const { bookingWarnings } = (await life.price({ capStrike: '3', effective: '2025-09-19', premium: '900k' })).quote;
  expect(bookingWarnings).toEqual([
    expect.stringContaining('far from the mid'),
    expect.stringContaining('already fixed'),
  ]);
  await expect(life.restructure({ capStrike: '3', effective: '2025-03-19' })).rejects.toThrow('cannot change');
  await expect(life.restructure({ capStrike: '2' })).rejects.toThrow('Change a strike');
  expect((await life.price({ capStrike: 'high' })).error.field).toBe('capStrike');
});

test.each([
  [{}, '2029-01-10'],
  [{}, '2027-05-05'],
  [{ end: '2028-01-10' }, '2029-03-01'],
  [{ end: '2028-01-10', stub: 'long-first' }, '2027-04-01'],
  [{ notional: [6, 5, 4, 3, 2, 1] }, '4Y'],
  [{ start: undefined, end: undefined, dates: ['2025-03-19', '2025-09-19', '2026-03-19', '2026-09-19'] }, '2027-09-19'],
  [{ ...SWAP, capStrike: undefined }, '2029-09-19'],
])('%j keeps its earlier dates when it ends on %s', (given, end) => {
  const terms = { ...CAP, ...given };
  const next = applyRestructure(
    terms,
    { date: TODAY, effective: TODAY, values: {}, end, premium: 0 },
    BUILT_IN_INDICES,
  );
  const [was, now] = [terms, next].map((trade) => tradeDates(trade, MARKET).dates);
  const last = Math.min(was.at(-1), now.at(-1));
  expect(now.filter((date) => date < last)).toEqual(was.filter((date) => date < last));
  near(now.at(-1), fromIso(end === '4Y' ? '2029-03-19' : end), 3);
});

test.each([
  CAP,
  SWAP,
  { ...CAP, paymentFrequency: '1Y' },
  { ...CAP, unwinds: [{ date: '2025-10-01', share: 0.3, fee: 0 }] },
])('the two deals of a novation add up to %j', (terms) => {
  const accrued = (trade) => {
    const deal = resolveTrade(trade, MARKET);
    return deal.accrued(MARKET);
  };
  for (const date of [TODAY, '2026-03-19', '2026-10-01']) {
    const novation = { date, share: 0.4, feeToUs: 0, counterparty: 'Beta', from: 'D1', to: 'D2' };
    const { original, created } = applyNovation(terms, novation, BUILT_IN_INDICES);
    near(pv(original, MARKET) + pv(created, MARKET), pv(terms, MARKET), 1e-6);
    near(accrued(original) + accrued(created), accrued(terms), 1e-6);
  }
});

test('a novation makes its fee and no more, and leaves past payments with the old counterparty', async () => {
  const life = await withDeal({ ...CAP, instalments: [{ date: '2026-09-21', amount: 1e4 }] });
  await life.call('mark');
  life.open(TOMORROW);
  expect(await life.novate({ date: TOMORROW })).toBe('D2');
  near((await life.pnl()).deals, 2000, 0.01);
  const rows = async (list) =>
    (await life.payments(list)).map((row) => `${row.counterparty} ${row.kind} ${Math.round(row.amount)}`);
  expect(await rows('paid')).toEqual(['Alpha novation 2000', 'Alpha period -63889', 'Alpha premium 200000']);
  expect(await rows('due')).toEqual(
    expect.arrayContaining(['Alpha period -22625', 'Beta period -15083', 'Alpha premium 6000', 'Beta premium 4000']),
  );
});

test('no route leaves half of a novation', async () => {
  const life = await withDeal();
  const standing = () => [life.held('D1').terms.unwinds !== undefined, !life.held('D2').cancelled];
  await life.novate({ share: '100' });
  expect((await life.call('dealRows', { book: null, asOf: null })).rows.map(({ status }) => status)).toEqual([
    'novated',
    'live',
  ]);
  for (const id of ['D1', 'D2']) await expect(life.change(id, { type: 'cancel' })).rejects.toThrow('one deal alone');
  await life.change('D2', { type: 'undo' });
  expect(standing()).toEqual([false, false]);
  await life.change('D1', { type: 'undo' });
  expect(standing()).toEqual([true, true]);
  await life.unwind('D2');
  await life.change('D1', { type: 'undo', to: 1 });
  expect(standing()).toEqual([false, false]);
});

test.each(['json', 'csv', 'xlsx'])('both events survive an export as %s', async (format) => {
  const life = await withDeal();
  await life.restructure({ capStrike: '2.5', end: '2029-01-10' });
  await life.novate();
  const trades = bookTrades(life.desk, null);
  const other = await testDesk();
  importTrades(other.desk, await read(await exportTrades(trades, format), { as: 'trades' }), 'A', 'a file');
  expect(bookTrades(other.desk, null)).toEqual(trades);
  const { form } = await life.call('dealDetail', { id: 'D2', asOf: null, locale: EN });
  await expect(life.bookTicket(form)).rejects.toThrow('later events');
  expect(life.held(await life.bookTicket({ ...form, ...NO_HISTORY })).terms.novatedFrom).toBeUndefined();
});

test('the blotter gives a restructured deal’s strike by the period under way, and a correction of it is queried', async () => {
  const { call, restructure, open } = await withDeal();
  await restructure({ capStrike: '2.75', effective: '2026-03-19' });
  const strike = async () => (await call('dealValues', { book: null, asOf: null })).strikes[0].strike;
  expect(await strike()).toBe(0.02);
  open('2026-03-20');
  expect(await strike()).toBe(0.0275);
  const { form } = await call('dealDetail', { id: 'D1', asOf: null, locale: EN });
  const { bookingWarnings } = await call('reviewAmendment', {
    id: 'D1',
    form: { ...form, capStrike: '2' },
    locale: EN,
  });
  expect(bookingWarnings.join()).toContain('restructured from 2026-03-19');
});
