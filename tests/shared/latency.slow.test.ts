// Round trips on the wire, from a page's request to its reply, through `caplet serve` and its workers.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fromIso, toIso } from '../../core/dates/day';
import { illustrativeMarket } from '../../core/market/illustrative';
import { FORM } from '../support/desk';
import { hasPostgres } from '../support/postgres';
import { AS_OF, EN } from '../support/pricing';
import { startRelay } from '../support/relay';
import { serve } from '../support/scratch';
import { serverForTests, team } from '../support/team';

const LIMITS = { book: 'A', currency: 'EUR', typed: { delta: '1', bucket: '', gamma: '', vega: '' }, locale: EN };
const LEGS = [FORM, { ...FORM, side: 'buy', capStrike: '4' }, { ...FORM, side: 'buy', capStrike: '5' }];
const VAR = {
  scope: { deal: null, book: 'A', currency: 'EUR' },
  settings: { rates: 'closes', vols: 'closes', days: '500', confidence: '95', horizon: '1' },
};

describe.skipIf(!hasPostgres)('round trips on the wire', () => {
  const server = serverForTests();

  async function workstation(desk) {
    const relay = await startRelay(server.port, 10);
    const served = await serve(relay.through(await desk.login('trader', 'trade')));
    onTestFinished(() => served.stop().then(relay.close));
    // A workstation follows the published market once, just after it starts, in the lane of this call.
    await sleep(600);
    await served.call('hasVarLimits');
    async function counted(method, input) {
      let result;
      const trips = await relay.roundTrips(
        async () => (result = await served.call(method, input, undefined, randomUUID())),
      );
      return { trips, result };
    }
    return { call: served.call, counted };
  }

  const confirmedOf = (reviews) => [reviews].flat().flatMap(({ bookingWarnings }) => bookingWarnings);
  const stampOf = async ({ call }) => (await call('priceTicket', { form: FORM, locale: EN })).marketStamp;

  async function book(trader, form = FORM) {
    const ticket = { form, locale: EN, book: 'A' };
    const confirmed = confirmedOf(await trader.call('reviewTicket', ticket));
    return {
      confirmed,
      ...(await trader.counted('bookTicket', { ...ticket, marketStamp: await stampOf(trader), confirmed })),
    };
  }

  async function quote(trader, form) {
    return (await trader.call('saveQuote', { form, locale: EN, marketStamp: await stampOf(trader) })).id;
  }

  async function bookPackage(trader, quotedAs = null, legs = LEGS) {
    const typed = { legs, shared: {}, locale: EN, quotedAs, book: 'A' };
    const confirmed = confirmedOf(await trader.call('reviewPackage', typed));
    return trader.counted('bookPackage', { ...typed, marketStamp: await stampOf(trader), confirmed });
  }

  test('a booking takes at most 6', async () => {
    const desk = await team(server);
    const trader = await workstation(desk);
    const first = await book(trader);
    expect(first.trips, 'the lock, the writes and the commit').toBeGreaterThanOrEqual(3);

    await desk.owner.call('setLimits', LIMITS);
    await desk.owner.bookTicket();
    const limited = await book(trader);
    expect(limited.confirmed.join()).toContain('past its limit');

    let id = await quote(trader, FORM);
    for (const capStrike of ['3.1', '3.2', '3.3', '3.4'])
      id = await quote(trader, { ...FORM, capStrike, requoteOf: String(id) });
    const requoted = await book(trader, { ...FORM, requoteOf: String(id) });

    const dealt = { ids: [await quote(trader, FORM)], premium: '', locale: EN, book: 'A' };
    const confirmed = confirmedOf(await trader.call('reviewQuotes', dealt));
    const traded = await trader.counted('tradeQuotes', { ...dealt, confirmed });

    await trader.call('chooseRole', { role: 'borrower' });
    const borrowers = await book(trader, { ...FORM, side: 'buy' });

    const bookings = [first, limited, requoted, traded, borrowers];
    expect(bookings.flatMap(({ result }) => result)).toEqual(['D1', 'D3', 'D4', 'D5', 'D6']);
    expect(Math.max(...bookings.map(({ trips }) => trips))).toBeLessThanOrEqual(6);
  });

  test('a package of three legs takes at most 8', async () => {
    const desk = await team(server);
    const trader = await workstation(desk);
    const first = await bookPackage(trader);

    await desk.owner.call('setLimits', LIMITS);
    const saved = { legs: LEGS, shared: {}, locale: EN, quotedAs: null, marketStamp: await stampOf(trader) };
    const asQuoted = await bookPackage(trader, (await trader.call('savePackage', saved)).id);
    const requoted = await bookPackage(
      trader,
      (await trader.call('savePackage', saved)).id,
      LEGS.with(0, { ...FORM, capStrike: '3.1' }),
    );

    await trader.call('chooseRole', { role: 'borrower' });
    const borrowers = await bookPackage(trader);

    const packages = [first, asQuoted, requoted, borrowers];
    expect(packages.map(({ result }) => [result.id, ...result.deals].join())).toEqual([
      'P1,D1,D2,D3',
      'P2,D4,D5,D6',
      'P4,D7,D8,D9',
      'P5,D10,D11,D12',
    ]);
    expect(Math.max(...packages.map(({ trips }) => trips))).toBeLessThanOrEqual(8);
  });

  test('the first value at risk on the desk’s closes takes at most 15, however many closes there are', async () => {
    async function firstVar(closes) {
      const desk = await team(server);
      await desk.owner.bookTicket();
      await desk.owner.call('publishMarket', {});
      const { store } = desk.owner.desk;
      store.transaction(() => {
        for (let week = closes; week > 0; week--) {
          const market = illustrativeMarket(toIso(fromIso(AS_OF) - 7 * week));
          store.marks.insert(store.markets.store(market), { at: market.asOf, user: 'owner' }, []);
        }
      });
      return (await workstation(desk)).counted('valueAtRisk', VAR);
    }
    const [few, many] = [await firstVar(40), await firstVar(220)];
    expect([few.result.pnl.length, many.result.pnl.length]).toEqual([39, 219]);
    expect(few.trips).toBeLessThanOrEqual(15);
    expect(many.trips).toBe(few.trips);
  });
});
