import { expect, test } from 'vitest';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { editSchedule } from '../../core/ticket/edit-schedule';
import { premiumGrid } from '../../core/ticket/premium-grid';
import { viewTicket } from '../../core/ticket/price-ticket';
import { readShorthand } from '../../core/ticket/shorthand/read-shorthand';
import { FORM } from '../support/desk';
import { EN, sample } from '../support/pricing';

const view = (form) => viewTicket({ ...FORM, ...form }, EN, sample);
const tradeOf = (line) => viewTicket(readShorthand(line, {}, EN, BUILT_IN_INDICES).form, EN, sample).price.trade;
const STEPPED = [0.04, 0.04, 0.045, 0.045, 0.05, 0.05];

test('steps are by year, and the last runs to the end', () => {
  expect(view({ end: '3y', capStrike: '4 / 4.5 / 5' }).price.trade.capStrike).toEqual(STEPPED);
  expect(view({ end: '4y', capStrike: '4/4.5/5' }).price.trade.capStrike).toEqual([...STEPPED, 0.05, 0.05]);
  expect(view({ end: '3y', frequency: '1m', capStrike: '4 / 4.5 / 5' }).price.trade.capStrike).toEqual(
    [0.04, 0.045, 0.05].flatMap((strike) => Array(12).fill(strike)),
  );
});

test.each([
  ['4 / 4.5 / 5', 'no period falls in year 3'],
  ['4; 4 / 5', 'not both'],
  ['4 / 500', '100%'],
])('%s is refused on a two-year cap', (capStrike, why) => {
  expect(view({ end: '2y', capStrike }).errors.capStrike).toContain(why);
});

test('a line takes steps, and a lone pair is still two strikes', () => {
  expect(tradeOf('buy 10m 3y e6 cap 4 / 4.5 / 5').capStrike).toEqual(STEPPED);
  expect(tradeOf('buy 10m 3y e6 cap 3/4/5').capStrike).toEqual([0.03, 0.03, 0.04, 0.04, 0.05, 0.05]);
  expect(tradeOf('buy 10m 3y e6 corridor 4/5')).toMatchObject({ capStrike: 0.04, upperStrike: 0.05 });
  expect(tradeOf('buy 10m 3y e6 collar 3/5')).toEqual(tradeOf('buy 10m 3y e6 collar 3 5'));
  expect(tradeOf('buy 10m 3y e6 collar 4/4.5/5 2')).toMatchObject({ capStrike: STEPPED, floorStrike: 0.02 });
});

test('the caplet table and the premium grid read steps as the list that they stand for', () => {
  const form = { ...FORM, end: '3y', capStrike: '4 / 4.5 / 5' };
  const edited = editSchedule(form, { row: 5, columns: ['capStrike'], text: '6' }, EN, sample);
  expect(view(edited).price.trade.capStrike).toEqual([...STEPPED.slice(0, 5), 0.06]);
  expect(premiumGrid(form, EN, sample)).toEqual(
    premiumGrid({ ...form, capStrike: '4; 4; 4.5; 4.5; 5; 5' }, EN, sample),
  );
});
