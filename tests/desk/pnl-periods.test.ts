import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dayPnlByDeal, deskPnl } from '../../electron/desk/pnl/headline';
import { bookDeal } from '../support/dealing';
import { DAYS, madeBy, SEASONED, valueOn } from '../support/ledger';
import { dollarDesk } from '../support/pnl';
import { EN, near } from '../support/pricing';
import { runs } from '../support/runs';

const CAP = { side: 'buy', end: '3Y', notional: 1e8, premium: 9e4 };
const held = (terms) => ({ ...terms, unwinds: [] });
const cashBy = (deal, day) => madeBy(deal, day) - valueOn(deal, day);

test('the FX part revalues the opening value, and a payment counts at the rate of its day and no later', async () => {
  const { desk, open, close } = await dollarDesk();
  open(DAYS[2], 1.1);
  const id = bookDeal(desk, { ...SEASONED, ...CAP }, 'A', '');
  await close(DAYS[2], 1.1);
  await close(DAYS[3], 1.2);
  open(DAYS[4], 1.05);
  const [first, second, third] = DAYS.slice(2, 5).map((day) => valueOn(held(CAP), day));
  const paid = (1e8 * 0.003 * 181) / 360;

  const month = deskPnl(desk, 'month');
  near(month.currencies[0].local.total, third - first + paid, 0.01);
  near(month.total.fx, first * 0.1 - second * 0.15, 0.01);
  near(month.total.total, third * 1.05 - first * 1.1 + paid * 1.2, 0.01);
  const { total, ...parts } = month.total;
  near(
    Object.values(parts).reduce((a, b) => a + b),
    total,
    1e-6,
  );

  const deal = dayPnlByDeal(desk).deals.get(id);
  near(deal.local.total, third - second, 0.01);
  near(deal.converted.total, third * 1.05 - second * 1.2, 0.01);
});

test('a premium that is not yet due is revalued with the deal', async () => {
  const { desk, open, close } = await dollarDesk();
  const value = valueOn(held(CAP), DAYS[0]);
  bookDeal(desk, { ...SEASONED, ...CAP, premium: value, premiumDate: DAYS[2] }, 'A', '');
  await close(DAYS[0], 1.1);
  open(DAYS[1], 1.2);
  // All that is left is two days' discount on the premium, at about 2% a year.
  near(deskPnl(desk, 'day').total.fx, (0.1 * value * 0.02 * 2) / 360, 0.1 * value * 3e-5);
});

const terms = fc.record({
  side: fc.constantFrom('buy', 'sell'),
  end: fc.constantFrom('1Y', '3Y'),
  notional: fc.constantFrom(1e7, 2e7),
  premium: fc.constantFrom(5e4, 9e4),
});
const day = fc.record({
  rate: fc.integer({ min: 9000, max: 13_000 }).map((pips) => pips / 1e4),
  booked: fc.array(terms, { maxLength: 2 }),
  unwind: fc.option(fc.record({ n: fc.nat(9), share: fc.constantFrom(0.5, 1), fee: fc.constantFrom(-4e4, 3e4) })),
});

test('days add up to the month across moves of the rate, new deals, unwinds and payments', () =>
  fc.assert(
    fc.asyncProperty(fc.array(day, { minLength: DAYS.length, maxLength: DAYS.length }), async (days) => {
      const { desk, call, open } = await dollarDesk();
      const deals = [];
      const total = (of) => deals.reduce((sum, deal) => sum + of(deal), 0);
      const shown = { total: 0, fx: 0 };
      let before;
      for (const [n, { rate, booked, unwind }] of days.entries()) {
        const date = DAYS[n];
        open(date, rate);
        for (const one of booked) deals.push({ ...held(one), id: bookDeal(desk, { ...SEASONED, ...one }, 'A', '') });
        const deal = unwind && deals[unwind.n % deals.length];
        if (deal?.end === '3Y' && deal.unwinds.every(({ share }) => share < 1)) {
          const typed = { date, share: String(100 * unwind.share), fee: String(unwind.fee), locale: EN };
          const confirmed = await call('unwindWarnings', { ...typed, id: deal.id });
          const seen = { id: deal.id, version: deal.unwinds.length + 1 };
          await call('unwindDeal', { ...typed, deal: seen, reason: '', confirmed });
          deal.unwinds.push({ date, share: unwind.share, fee: deal.side === 'sell' ? -unwind.fee : unwind.fee });
        }
        const now = { rate, value: total((one) => valueOn(one, date)), cash: total((one) => cashBy(one, date)) };
        if (before) {
          const pnl = deskPnl(desk, 'day').total;
          near(pnl.total, now.value * rate - before.value * before.rate + (now.cash - before.cash) * rate, 0.05);
          near(pnl.fx, before.value * (rate - before.rate), 0.05);
          shown.total += pnl.total;
          shown.fx += pnl.fx;
        }
        await call('mark');
        before = now;
      }
      for (const period of ['month', 'year']) {
        near(deskPnl(desk, period).total.total, shown.total, 1e-6);
        near(deskPnl(desk, period).total.fx, shown.fx, 1e-6);
      }
    }),
    { seed: 20260316, numRuns: runs(10) },
  ));

test('a day between two marks is read back in place of being explained, until one of them is marked again', async () => {
  const { desk, open, close } = await dollarDesk();
  bookDeal(desk, { ...SEASONED, ...CAP }, 'A', '');
  for (const date of DAYS.slice(0, 5)) await close(date, 1.1);
  open(DAYS[5], 1.2);
  const first = deskPnl(desk, 'year');
  const { read } = desk.store.markets;
  const dates = new Set();
  desk.store.markets.read = (id) => (dates.add(read(id).asOf), read(id));
  desk.cache.clear();
  expect(deskPnl(desk, 'year')).toEqual(first);
  expect([...dates]).toEqual([DAYS[4]]);

  await close(DAYS[0], 1);
  open(DAYS[5], 1.2);
  near(deskPnl(desk, 'year').total.total - first.total.total, 0.1 * valueOn(held(CAP), DAYS[0]), 0.01);
});
