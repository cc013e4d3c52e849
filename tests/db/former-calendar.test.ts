// @storage: upgraded markets
import { copyFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromIso, toIso } from '../../core/dates/day';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { indicesWith } from '../../core/indices/user-defined';
import { resolveTrade } from '../../core/instruments/book';
import { importTrades } from '../support/dealing';
import { testDesk } from '../support/desk';
import { EN, near } from '../support/pricing';
import { scratch } from '../support/scratch';

/** Each deal's first covered period and its payment, as version 1.1.0 printed them. */
const FIRST_PERIODS = {
  Anzac: ['2027-01-25', '2027-04-26', '2027-04-26'],
  Lagged: ['2027-01-22', '2027-04-22', '2027-04-26'],
  Spot: ['2027-07-26', '2027-10-26', '2027-10-26'],
  Swap: ['2027-04-26', '2027-07-26', '2027-07-26'],
  Clear: ['2027-01-04', '2027-04-05', '2027-04-05'],
};

function firstPeriod(terms, indices = BUILT_IN_INDICES) {
  const [{ start, end, pay }] = resolveTrade(terms, { asOf: fromIso('2026-12-18'), indices }).periods();
  return [start, end, pay].map(toIso);
}

async function upgradedDesk() {
  const { db } = scratch();
  copyFileSync('tests/fixtures/releases/sydney-1.1.0.db', db);
  const opened = await testDesk(db);
  opened.goTo('2026-12-28');
  return { ...opened, held: (id) => opened.desk.store.deals.finder()(id) };
}

test('deals and quotes from before Sydney’s added holiday keep their dates and their fixed leg', async () => {
  const { call, held } = await upgradedDesk();
  for (const [id, dates] of Object.entries(FIRST_PERIODS)) expect(firstPeriod(held(id).terms)).toEqual(dates);
  expect(held('Swap').terms).toMatchObject({ fixedFrequency: '1Y', fixedDayCount: '30/360' });
  expect(held('Clear').terms.calendars).toBeUndefined();
  const { rows } = await call('dealRows', { book: null, asOf: null });
  expect(rows.filter(({ keptDates }) => keptDates).map(({ id }) => id)).toEqual(['Anzac', 'Lagged', 'Spot', 'Swap']);
  expect(firstPeriod((await call('quoteDetail', { id: 1, locale: EN })).terms)).toEqual(FIRST_PERIODS.Anzac);
});

test('the same terms stored today move off the holiday', async () => {
  const { desk, held } = await upgradedDesk();
  importTrades(desk, [{ ...held('Anzac').typedTerms, id: 'New' }], 'AUD', 'a file');
  expect(firstPeriod(held('New').terms)).toEqual(['2027-01-25', '2027-04-27', '2027-04-27']);
});

test('such a deal keeps its dates when it is amended, and imports again as already held', async () => {
  const { desk, call, seen, held } = await upgradedDesk();
  for (const terms of [held('Anzac').terms, held('Anzac').typedTerms, held('Spot').typedTerms])
    expect(importTrades(desk, [terms], 'AUD', 'a file')[0].heldIn).toBe('AUD');
  const { form } = await call('dealDetail', { id: 'Anzac', asOf: null, locale: EN });
  const amendment = { ...(await seen({ ...form, notional: '20m' })), deal: { id: 'Anzac', version: 1 }, reason: '' };
  await call('amendDeal', amendment);
  expect(held('Anzac').terms.notional).toBe(2e7);
  expect(firstPeriod(held('Anzac').terms)).toEqual(FIRST_PERIODS.Anzac);
});

test('a holiday that the market adds to Sydney still moves it', async () => {
  const { held } = await upgradedDesk();
  const indices = indicesWith({ calendars: { Sydney: ['2027-04-26'] } });
  expect(firstPeriod(held('Anzac').terms, indices)[2]).toBe('2027-04-27');
});

test('a mark keeps its figure, while its market’s swaps are now read as quarterly', async () => {
  const { call } = await upgradedDesk();
  const [{ marked, value }] = await call('correctedMarksOf', { id: 'Clear' });
  near(marked, 759145.54, 0.01);
  expect(value).toBeGreaterThan(1.05 * marked);
});
