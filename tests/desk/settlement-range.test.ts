import { expect, test } from 'vitest';
import { FORM, testDesk } from '../support/desk';

test('settlements are limited to some deals and to a range of payment dates, both ends included', async () => {
  const { call, bookTicket } = await testDesk();
  await bookTicket(FORM);
  await bookTicket({ ...FORM, notional: '40m' });
  const locale = { decimal: '.', dateOrder: 'dmy' };
  const { flows } = await call('dealDetail', { id: 'D2', asOf: null, locale });
  const dates = flows.filter(({ state }) => state === 'projected').map(({ date }) => date);
  const settle = (limits) => call('settlements', { book: null, asOf: null, ...limits });
  const toFix = async (limits) => (await settle(limits)).lists.projected.rows.map(({ id, date }) => `${id} ${date}`);

  expect(await toFix({ deals: ['D2'], from: dates[1], to: dates[3] })).toEqual(
    dates.slice(1, 4).map((date) => `D2 ${date}`),
  );
  expect(await toFix({ from: dates[2] })).toEqual([`D1 ${dates[2]}`, `D2 ${dates[2]}`]);
  expect(await toFix({ deals: [] })).toEqual([]);
  expect((await settle({})).totals[0].due).not.toBe(0);
  expect((await settle({ from: dates[1] })).totals[0].due).toBe(0);
  await expect(settle({ from: dates[1], to: dates[0] })).rejects.toThrow('later than the last');
});
