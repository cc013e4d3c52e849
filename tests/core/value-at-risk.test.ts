import fc from 'fast-check';
import { expect, test } from 'vitest';
import { historicalMoves, moveBetween } from '../../core/history/moves';
import { componentLosses, tailCount, tailOf } from '../../core/history/value-at-risk';
import { price, valueAtRisk, type Market } from '../../core/index';
import { wavyHistory } from '../support/histories';

const DATES = ['2026-03-16', '2026-03-17'];
const oneDay = (was, now, series = ['1Y', '5Y']) => ({
  yields: 'zero' as const,
  series,
  dates: DATES,
  rates: [was, now],
});
const marketOf = (rates = [0.03, 0.032, 0.034, 0.036], vols = [0.008, 0.009], model = 'normal'): Market => ({
  asOf: '2026-03-17',
  curves: [
    { index: 'USD-SOFR', quotes: ['6M', '2Y', '5Y', '7Y'].map((tenor, n) => ({ type: 'ois', tenor, rate: rates[n] })) },
  ],
  surfaces: [
    {
      index: 'USD-SOFR',
      kind: 'cap',
      model: model as 'normal' | 'black',
      tenors: ['1Y', '5Y'],
      strikes: [0.03],
      vols: vols.map((v) => [v]),
    },
  ],
});
const CAP = { id: 'A', product: 'cap', index: 'USD-SOFR', notional: 1e8, end: '6Y', capStrike: 0.035 } as const;
const pv = (trade, market) => price([trade], market).trades[0].pv;
const pnl = (trade, market, options) => valueAtRisk([trade], market, options).totals[0].pnl[0];
const STILL = oneDay([0.03, 0.03], [0.03, 0.03]);

test('the tail holds the ceiling that whole numbers give', () => {
  expect(tailCount(500, 0.99)).toBe(5);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 10_000 }), fc.integer({ min: 1, max: 5000 }), (days, bp) => {
      expect(tailCount(days, (10_000 - bp) / 10_000)).toBe(Math.ceil((days * bp) / 10_000));
    }),
  );
  expect(tailOf([3, -10, -4, 1, -7, 0, 2, 5], 0.75)).toEqual({ var: 7, expectedShortfall: 8.5, worst: [1, 4] });
  expect(() => tailCount(500, 99)).toThrow('99% is 0.99');
});

test('the shares of the parts add up to the whole', () => {
  const amount = fc.integer({ min: -1e6, max: 1e6 });
  fc.assert(
    fc.property(fc.array(fc.tuple(amount, amount), { minLength: 1, maxLength: 60 }), (days) => {
      const whole = tailOf(
        days.map(([a, b]) => a + b),
        0.9,
      );
      const [a, b] = [0, 1].map((part) => componentLosses(whole.worst, (n) => days[n][part]));
      expect(a.var + b.var).toBeCloseTo(whole.var, 6);
      expect(a.expectedShortfall + b.expectedShortfall).toBeCloseTo(whole.expectedShortfall, 6);
    }),
  );
});

test('each quote moves by the change at its term: linear between tenors, and flat beyond', () => {
  const history = oneDay([0.02, 0.02], [0.021, 0.025]);
  const byHand = pv(CAP, marketOf([0.031, 0.034, 0.039, 0.041])) - pv(CAP, marketOf());
  expect(pnl(CAP, marketOf(), { history })).toBeCloseTo(byHand, 3);
});

test.each([
  ['normal', [0.008, 0.009], oneDay([0.01, 0.01], [0.011, 0.012]), [0.009, 0.011]],
  ['normal', [0.008, 0.009], oneDay([0.2, 0.2], [0.22, 0.24]), [0.0088, 0.0108]],
  ['black', [0.25, 0.3], oneDay([0.01, 0.01], [0.011, 0.012]), [0.275, 0.36]],
])('%s vols, quoted or typed, follow their history (%#)', (model, before, volHistory, after) => {
  const market = marketOf(undefined, before, model);
  const options = { history: STILL, volHistory };
  expect(pnl(CAP, market, options)).toBeCloseTo(pv(CAP, marketOf(undefined, after, model)) - pv(CAP, market), 3);
  for (const terms of [{}, { optionOn: 'each-day' }]) {
    const typed = (vol) => ({ ...CAP, ...terms, pricing: { model, vol } });
    expect(pnl(typed(before[1]), market, options)).toBeCloseTo(
      pv(typed(after[1]), market) - pv(typed(before[1]), market),
      3,
    );
  }
});

test('a longer horizon, or a stretch, is the sum of its days', () => {
  const history = wavyHistory(30);
  const daily = historicalMoves({ history }, { days: 10, horizon: 1 });
  const long = historicalMoves({ history }, { days: 500, horizon: 10 });
  expect(long).toHaveLength(20);
  expect(long[19].rates.changes[2]).toBeCloseTo(
    daily.reduce((total, { rates }) => total + rates.changes[2], 0),
    14,
  );
  expect({ ...moveBetween({ history }, daily[0].from, daily[9].to), roughFits: true }).toEqual(long[19]);
  expect(() => moveBetween({ history }, '2020-01-01', daily[9].to)).toThrow('the history runs from 2024-01-01');
  expect(() => historicalMoves({ history }, { days: 5, horizon: 30 })).toThrow('needs 31');
});

test('a day on which a deal loses its price is named, and so is a deal that never had one', () => {
  const black = { ...CAP, id: 'B', pricing: { model: 'black', vol: 0.3 } } as const;
  const history = oneDay([0.05, 0.05], [0.01, 0.01]);
  const result = valueAtRisk([CAP, black, { ...CAP, id: 'C', index: 'GBP-SONIA' }], marketOf(), { history });
  expect(result.incomplete).toEqual([
    { date: DATES[1], trades: 1, error: expect.stringMatching(/^B could not be priced/), code: 'outside-model' },
  ]);
  expect(result.lacking.map(({ id }) => id)).toEqual(['C']);
  expect(result.totals.map((total) => total.pnl)).toEqual([[pnl(CAP, marketOf(), { history })]]);
});

test('the notes own up to a short history with gaps and no vols', () => {
  const history = { ...oneDay([0.03, null], [0.031, 0.03]), dates: ['2026-02-02', '2026-03-17'] };
  const notes = valueAtRisk([CAP], marketOf(), { history }).notes.join('\n');
  for (const words of [
    'proxy',
    '1 change of the 500',
    'from 2026-02-02 to 2026-03-17',
    'tenor is missing',
    'vols are held',
  ])
    expect(notes).toContain(words);
  expect(() => valueAtRisk([CAP], marketOf(), { history, days: 0 })).toThrow('options: days must be');
});

test('a slipped decimal point in rates or vols is named at any horizon, and so are filled-in rows', () => {
  const notesOn = (options) => valueAtRisk([CAP], marketOf(), options).notes.join('\n');
  const slipped = (history) => ({
    ...history,
    rates: history.rates.with(12, history.rates[12].with(1, history.rates[12][1] / 10)),
  });
  const history = wavyHistory(30);
  const volHistory = wavyHistory(30, 0.01, 1e-4);
  expect(notesOn({ history, volHistory })).not.toMatch(/Check the history|No rate moves/);
  for (const horizon of [1, 10]) {
    expect(notesOn({ history: slipped(history), horizon })).toMatch(
      /rates.*-2\d\d bp to 2024-01-17, 2\d\d bp to 2024-01-18/,
    );
    expect(notesOn({ history, volHistory: slipped(volHistory), horizon })).toMatch(/vols.*% to 2024-01-17/);
  }
  expect(notesOn({ history: slipped(history), days: 10 })).not.toContain('Check the history');
  const filled = { ...history, rates: history.rates.map((_, n) => history.rates[n - (n % 2)]) };
  expect(notesOn({ history: filled })).toContain('No rate moves on 15 of 29 days');
});
