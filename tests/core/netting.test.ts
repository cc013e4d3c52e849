import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromIso, toIso } from '../../core/dates/day';
import { netted, presentValues } from '../../core/instruments/book';
import { periodCount } from '../../core/instruments/serialize';
import { readPortfolio } from '../../core/library/portfolio';
import { range, sum } from '../../core/math/arrays';
import { scenarioValues } from '../../core/risk/scenarios';
import { marketUnder } from '../../core/risk/stressed-market';
import { benchMarket } from '../bench/market';
import { runs } from '../support/runs';

const data = benchMarket();
const [grid] = data.surfaces;
const days = range(400).map((n) => toIso(fromIso(data.asOf) - n));
const fixings = { [grid.index]: Object.fromEntries(days.map((day) => [day, 0.021])) };

/** Three schedules, one under way, with strikes on, between and beyond the surface's. */
const trades = range(1800).map((n) => {
  const strike = ((n >> 1) - 100) / 1e4;
  return {
    ...[
      { product: 'cap', capStrike: strike },
      { product: 'floor', floorStrike: strike },
      { product: 'collar', capStrike: strike + 0.01, floorStrike: strike },
    ][n % 3],
    side: n % 7 < 4 ? 'buy' : 'sell',
    index: grid.index,
    notional: 1e6 * (1 + (n % 11)),
    start: ['2025-07-10', '2026-04-20', '2027-01-15'][(n >> 2) % 3],
    end: `${3 + (n % 10)}Y`,
  };
});

function booksOn(changes) {
  const { resolved, market } = readPortfolio(
    (parse) => parse(trades),
    (parse) => parse({ ...data, fixings, surfaces: [{ ...grid, ...changes }] }),
  );
  return { resolved, market, net: netted(resolved, market) };
}

test.each([
  ['flat vols', {}],
  ['caplet vols', { kind: 'caplet' }],
  ['at-the-money quotes', { atm: grid.vols.map((row) => 1.01 * row[5]) }],
  ['at-the-money quotes alone', { strikes: [], vols: [], atm: grid.vols.map((row) => row[5]) }],
  [
    'strikes from the money',
    { relative: true, strikes: [-0.01, 0.01], vols: grid.vols.map((row) => [row[3], row[7]]) },
  ],
  ['a SABR smile', { smile: 'sabr' }],
  ['straddles', { straddles: [{ start: '2Y', end: '5Y', premiumBp: 300 }] }],
  ['a smooth fit', { stripping: 'smooth' }],
  ['lognormal vols', { model: 'black', shift: 0.08, vols: grid.vols.map((row) => row.map(() => 0.1)) }],
  ['no vol', { vols: grid.vols.map((row) => row.map(() => 0)) }],
])('a net book is worth what its deals are, on %s', (_, changes) => {
  const { resolved, market, net } = booksOn(changes);
  expect(periodCount(net)).toBeLessThan(periodCount(resolved));
  const size = fc.double({ min: -0.03, max: 0.03, noNaN: true });
  fc.assert(
    fc.property(size, size, (parallel, share) => {
      const move = { parallel, volChange: 30 * share };
      const whole = presentValues(resolved, marketUnder(market, move));
      expect(Math.abs(sum(scenarioValues(net, market, move)) - sum(whole))).toBeLessThan(
        1e-13 * sum(whole.map(Math.abs)),
      );
    }),
    { seed: 1, numRuns: runs(5) },
  );
});

test('moves that share their curves each read their own vols', () => {
  const { resolved, market } = booksOn({});
  for (const volChange of [-0.2, 0, 0.2]) {
    const move = { parallel: 0.001, volChange };
    expect(scenarioValues(resolved, market, move)).toEqual(presentValues(resolved, marketUnder(market, move)));
  }
});
