// A scenario's fits start from today's. A market that is built afresh from the same quotes is the reference.
import { expect, test } from 'vitest';
import { historicalMoves } from '../../core/history/moves';
import { marketAfter } from '../../core/history/replayed-market';
import { revalue } from '../../core/history/revalue';
import { tailOf } from '../../core/history/value-at-risk';
import { presentValues } from '../../core/instruments/book';
import { buildMarket } from '../../core/market/market';
import { sum } from '../../core/math/arrays';
import { explainPnlByDeal } from '../../core/risk/explain';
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
