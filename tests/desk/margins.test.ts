import { describe, expect, test } from 'vitest';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { borrowerChoices } from '../../core/ticket/borrower-choices';
import { writeForm } from '../../core/ticket/form';
import { premiumGrid } from '../../core/ticket/premium-grid';
import { viewTicket } from '../../core/ticket/price-ticket';
import { readShorthand } from '../../core/ticket/shorthand/read-shorthand';
import { loanRateRows } from '../../electron/desk/exports/loan-rate-rows';
import { exportTrades } from '../../electron/desk/exports/trades';
import { FORM } from '../support/desk';
import { asFloor, CAP, EN, near, sample } from '../support/pricing';
import { read } from '../support/reading';

const priced = (change) => viewTicket({ ...FORM, ...change }, EN, sample).price;
const ON_INDEX = { margin: '2', gearing: '70%' };
const ALL_IN = { ...ON_INDEX, strikeOn: 'all-in', capStrike: '4.1' };

describe('the ticket', () => {
  test('zc and the worst rate agree, whichever rate the strikes are on', () => {
    const collar = { product: 'collar', floorStrike: 'zc' };
    near(priced({ ...ALL_IN, ...collar }).trade.floorStrike, 0.7 * priced(collar).trade.floorStrike + 0.02, 1e-9);
    for (const terms of [ON_INDEX, ALL_IN])
      near(priced({ ...terms, premium: '30bp pa', premiumDate: '2026-03-17' }).worstAllIn, 0.044, 1e-8);
    expect(priced(ALL_IN).summary).toMatch(/0\.7 × .* \+ 2% cap 4\.1% all-in/);
  });

  test('a borrower’s swap fixes the whole rate, and the cap is the same on either strike', () => {
    const [onIndex, allIn] = [ON_INDEX, ALL_IN].map((terms) => borrowerChoices({ ...FORM, ...terms }, EN, sample));
    const swap = allIn.choices[1];
    for (const rate of swap.allIn) near(rate, swap.worst, 1e-9);
    near(swap.worst, priced(ALL_IN).atmStrike, 1e-8);
    allIn.choices[3].allIn.forEach((rate, n) => near(rate, onIndex.choices[3].allIn[n], 1e-10));
  });

  test('the grid stretches a stepped margin', () => {
    const { cells } = premiumGrid({ ...FORM, ...ALL_IN, end: '2y', margin: '2; 2; 2.5; 2.5' }, EN, sample);
    expect(cells.flat().filter(({ error }) => error)).toEqual([]);
  });

  test('shorthand takes all three', () => {
    const { form } = readShorthand(
      'buy 40m 3y ts1 floor 5.75 all-in margin 2.75 gearing 0.7',
      {},
      EN,
      BUILT_IN_INDICES,
    );
    expect(form).toMatchObject({ floorStrike: '5.75', strikeOn: 'all-in', margin: '2.75', gearing: '0.7' });
  });

  test('a quote’s loan margin opens as the term, but never changes what a swap pays', () => {
    const opened = (terms) => writeForm(terms, { loanMargin: 0.02 }, EN, BUILT_IN_INDICES);
    const swap = opened({ ...CAP, product: 'swap', capStrike: undefined, fixedRate: 0.03 });
    expect([opened(CAP).margin, opened(CAP).loanMargin]).toEqual(['2%', undefined]);
    expect([swap.margin, swap.loanMargin]).toEqual([undefined, '2%']);
  });
});

test('a term sheet gives each step of a margin', () =>
  expect(loanRateRows({ ...CAP, margin: [0.02, 0.02, 0.02, 0.025] }, 1)[1]).toEqual([
    'Margin',
    '2% from period 1; 2.5% from period 3',
  ]));

describe('tables', () => {
  const row = (headings, cells, options = {}) =>
    read(`Product,Index,Notional,End,${headings}\n${cells.replace(',', ',SOFR,1m,5Y,')}`, { as: 'trades', ...options });

  test.each([
    ['Strike,Margin (bp)', 'Cap,4.5,275', { capStrike: 0.045, margin: 0.0275 }],
    ['Strike,Margin', 'Cap,4.5,275', { capStrike: 0.045, margin: 0.0275 }],
    ['Floor,Margin', 'Floor,1%,2.75%', { floorStrike: 0.01, margin: 0.0275 }],
    ['Index floor,Margin', 'Floor,3%,2.75%', { floorStrike: 0.03, strikeOn: 'index' }],
    ['Strike (all-in),Margin', 'Cap,7%,2.75%', { capStrike: 0.07, strikeOn: 'all-in' }],
    ['Strike,Gearing (%)', 'Cap,4%,70', { gearing: 0.7 }],
  ])('%s', async (headings, cells, terms) => expect(await row(headings, cells)).toMatchObject([terms]));

  test('a floor above its margin is asked about', async () => {
    await expect(row('Floor,Margin', 'Floor,5.75%,2.75%')).rejects.toThrow('--strike-on index|all-in');
    expect(await row('Floor,Margin', 'Floor,5.75%,2.75%', { strikeOn: 'all-in' })).toMatchObject([
      { strikeOn: 'all-in' },
    ]);
  });

  test.each([
    ['All-in floor', 'Floor,5.75%', 'margin column'],
    ['Cap,All-in floor,Margin', 'Collar,5%,4%,2%', 'same rate'],
    ['Strike,Margin over SOFR', 'Cap,5%,2%', 'unknown column'],
  ])('%s is refused', (headings, cells, why) => expect(row(headings, cells)).rejects.toThrow(why));

  test.each(['csv', 'xlsx'])('%s reads back the same trades', async (format) => {
    const floor = { ...asFloor(CAP), id: 'A', end: '1Y', margin: 0.0005 };
    const stepped = { ...floor, id: 'B', margin: [0.02, -0.001], gearing: [0.675, 1.125], strikeOn: 'all-in' };
    for (const trades of [[floor], [floor, stepped], [{ ...CAP, id: 'C', gearing: 1.125, strikeOn: 'all-in' }]])
      expect(await read(await exportTrades(trades, format), { as: 'trades' })).toEqual(trades);
  });
});

test('a collar whose floor is above its cap is at its worst on the floor', () => {
  const form = { ...FORM, product: 'collar', capStrike: '2', floorStrike: '3', premium: '0' };
  near(borrowerChoices(form, EN, sample).choices[5].worst, 0.03, 1e-12);
});

test('shorthand takes IMM rolls', () => {
  expect(readShorthand('30m 3y sofr cap 4 imm', {}, EN, sample.indices).form.rollDay).toBe('imm');
});
