// A scenario's fits start from today's. A market that is built afresh from the same quotes is the reference.
import { expect, test } from 'vitest';
import { historicalMoves } from '../../core/history/moves';
import { marketAfter } from '../../core/history/replayed-market';
import { revalue } from '../../core/history/revalue';
import { tailOf } from '../../core/history/value-at-risk';
import { presentValues } from '../../core/instruments/book';
import { buildMarket } from '../../core/market/market';
import { sum } from '../../core/math/arrays';
import { factorOf } from '../../core/models/calibration';
import { explainPnlByDeal } from '../../core/risk/explain';
import { bookGamma } from '../../core/risk/gamma';
import { marketUnder } from '../../core/risk/stressed-market';
import { portfolioOf } from '../bench/mixed-jobs';
import { wavyHistory } from '../support/histories';
import { mixedBook, mixedMarket } from '../support/mixed-book';

/** All bought, so that no deal's error can hide behind another's. */
const dollarBook = (kinds) =>
  mixedBook(16, kinds)
    .filter(({ index }) => index.startsWith('USD'))
    .map((trade) => ({ ...trade, side: 'buy' }));

const FITTED = [
  ['digitals', 'step', { digital: 1 }],
  ['HJM', 'step', { hjm: 1 }],
  ['Vasicek', 'step', { vasicek: 1 }],
  ['caps on a smooth surface', 'smooth', { sofrCap: 1, hjm: 1 }],
  ['caps on SABR', 'sabr', { sofrCap: 1, hjm: 1 }],
];

const changeAfresh = (resolved, market, moved) =>
  sum(presentValues(resolved, buildMarket(moved.data))) - sum(presentValues(resolved, market));

test.each(FITTED)('value at risk on %s is within 0.1% of that on fits made afresh', (_, surface, kinds) => {
  const { resolved, market } = portfolioOf(mixedMarket(surface), dollarBook(kinds));
  const histories = { history: wavyHistory(21), volHistory: wavyHistory(21, 0.009, 2e-4) };
  const moves = historicalMoves(histories, { days: 20, horizon: 1 });
  const [{ pnl }] = revalue(resolved, market, moves).totals;
  const afresh = moves.map((move) => changeAfresh(resolved, market, marketAfter(market, move)));
  const [found, expected] = [pnl, afresh].map((changes) => tailOf(changes, 0.9));
  expect(Math.abs(found.var / expected.var - 1)).toBeLessThan(1e-3);
  expect(Math.abs(found.expectedShortfall / expected.expectedShortfall - 1)).toBeLessThan(1e-3);
  pnl.forEach((change, day) => expect(Math.abs(change - afresh[day])).toBeLessThan(1e-3 * expected.var));
});

test.each(FITTED)(
  'a stress test of %s equals a rebuild, and the grid’s corners are within 0.1%',
  (_, surface, kinds) => {
    const { resolved, market } = portfolioOf(mixedMarket(surface), dollarBook(kinds));
    for (const move of [
      { parallel: 0.01, volChange: 0.25 },
      { parallel: -0.01, volChange: -0.25 },
    ]) {
      const expected = changeAfresh(resolved, market, marketUnder(market, move));
      const [exact, rough] = revalue(resolved, market, [move, { ...move, roughFits: true }]).totals[0].pnl;
      expect(Math.abs(exact / expected - 1)).toBeLessThan(1e-7);
      expect(Math.abs(rough / expected - 1)).toBeLessThan(1e-3);
    }
  },
);

/** A few of the dollar grid's tenors and strikes, with each tenor's vols scaled. */
function steepMarket(surface, scales, kind) {
  const data = mixedMarket(surface);
  const [grid] = data.surfaces;
  const rows = [0, 1, 2, 4, 6, 9];
  const some = (row) => row.filter((_, n) => n % 2 === 0);
  const vols = rows.map((row, n) => some(grid.vols[row]).map((vol) => vol * scales[n]));
  const tenors = rows.map((row) => grid.tenors[row]);
  return { ...data, surfaces: [{ ...grid, kind, tenors, strikes: some(grid.strikes), vols }] };
}

test('a smooth fit that converges slowly is still within 0.1% of a rebuild', () => {
  const cap = { product: 'cap', index: 'USD-SOFR', notional: 1e8, end: '2Y', capStrike: 0.05 };
  const { resolved, market } = portfolioOf(steepMarket('smooth', [2, 2, 1, 0.5, 0.25, 0.15], 'caplet'), [cap]);
  const move = { parallel: -0.01, volChange: 0.25, roughFits: true };
  const [rough] = revalue(resolved, market, [move]).totals[0].pnl;
  expect(Math.abs(rough / changeAfresh(resolved, market, marketUnder(market, move)) - 1)).toBeLessThan(1e-3);
});

test.each([
  ['level', [1, 1, 1, 1, 1, 1]],
  ['rising', [0.15, 0.25, 0.4, 0.9, 1.6, 3]],
])('SABR smiles on %s vols fit at least as closely from today’s as afresh', (_, scales) => {
  const { market } = portfolioOf(steepMarket('sabr', scales, 'cap'), []);
  const errors = (one) => one.surfaceFor('USD-SOFR').surface.sabr.map(({ error }) => error);
  for (const parallel of [-0.02, -0.01, -0.002, 0.002, 0.01])
    for (const volChange of [-0.25, 0, 0.25]) {
      const moved = marketUnder(market, { parallel, volChange });
      const afresh = errors(buildMarket(moved.data));
      errors(moved).forEach((error, n) => expect(error / afresh[n]).toBeLessThan(1 + 1e-6));
    }
});

test('a move’s result does not depend on the moves before it', () => {
  const moves = historicalMoves({ history: wavyHistory(6) }, { days: 5, horizon: 1 });
  const changes = (order) => {
    const { resolved, market } = portfolioOf(mixedMarket(), dollarBook({ digital: 1, hjm: 1, dailyFloor: 1 }));
    return revalue(resolved, market, order).totals[0].pnl;
  };
  expect(changes(moves.toReversed()).toReversed()).toEqual(changes(moves));
});

test('the gamma in a calibrated deal’s P&L is half the second difference over the whole move', () => {
  const { resolved, market } = portfolioOf(mixedMarket('smooth'), dollarBook({ hjm: 1 }));
  const [up, down] = [2e-4, -2e-4].map((parallel) => buildMarket(marketUnder(market, { parallel }).data));
  const [high, middle, low] = [up, market, down].map((one) => presentValues(resolved, one));
  const [rise, fall] = [up, down].map((to) => explainPnlByDeal(resolved, market, to, () => undefined));
  high.forEach((value, n) => {
    // Curves are not quite linear in their quotes, which the two deltas account for.
    const expected = value + low[n] - 2 * middle[n] - rise[n].delta - fall[n].delta;
    expect(Math.abs((rise[n].gamma + fall[n].gamma) / expected - 1)).toBeLessThan(0.01);
  });
});

test('gamma does not spike on either side of where the mean reversion meets its bound', () => {
  const data = mixedMarket('smooth');
  const cap = {
    product: 'cap',
    index: 'USD-SOFR',
    notional: 1e8,
    end: '2Y',
    capStrike: 0.04,
    pricing: { model: 'hjm' },
  };
  function calibratedWith(tilt) {
    const [surface] = data.surfaces;
    const vols = surface.vols.map((row, n) => row.map((vol) => (n === 0 ? tilt * vol : vol)));
    const { resolved, market } = portfolioOf({ ...data, surfaces: [{ ...surface, vols }] }, [cap]);
    const { meanReversion } = factorOf({}, market, cap.index, resolved.deals[0].span().end).model;
    return { resolved, market, isAtBound: meanReversion < -0.4 + 1e-9 };
  }
  let low = 0.6;
  let high = 1;
  expect([low, high].map((tilt) => calibratedWith(tilt).isAtBound)).toEqual([true, false]);
  while (high - low > 1e-5) {
    if (calibratedWith((low + high) / 2).isAtBound) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  const gammaWith = (tilt) => {
    const { resolved, market } = calibratedWith(tilt);
    return bookGamma(resolved, market, presentValues(resolved, market));
  };
  expect(Math.abs(gammaWith(low) / gammaWith(low - 0.005) - 1)).toBeLessThan(0.03);
  expect(Math.abs(gammaWith(high) / gammaWith(high + 0.005) - 1)).toBeLessThan(0.03);
});
