import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../core/basics/errors';
import { fromIso, toIso } from '../../core/dates/day';
import { CapletBatch } from '../../core/formulas/batch';
import { normalFormula } from '../../core/formulas/normal';
import { normalLadder } from '../../core/formulas/normal-ladder';
import { readPortfolio } from '../../core/library/portfolio';
import { range, sum } from '../../core/math/arrays';
import { presentValues } from '../../core/pricing/kernel';
import { condense, isSmooth } from '../../core/risk/condensed-ladders';
import { bookValues } from '../../core/risk/ladders';
import { netted } from '../../core/risk/netting';
import { marketUnder, scenarioValues } from '../../core/risk/scenarios';
import { benchMarket } from '../bench/market';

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

const hasLadders = ({ deals }) => deals.some((deal) => deal.isLadder);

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
  ['no vol', { vols: grid.vols.map((row) => row.map(() => 0)) }],
])('ladders are worth what their deals are, on %s', (_, changes) => {
  const { resolved, market, net } = booksOn(changes);
  expect(hasLadders(net)).toBe(true);
  const size = fc.double({ min: -0.03, max: 0.03, noNaN: true });
  fc.assert(
    fc.property(size, size, (parallel, share) => {
      const move = { parallel, volChange: 30 * share };
      const whole = presentValues(resolved, marketUnder(market, move));
      expect(Math.abs(sum(scenarioValues(net, market, move)) - sum(whole))).toBeLessThan(
        1e-13 * sum(whole.map(Math.abs)),
      );
    }),
    { seed: 1, numRuns: 5 },
  );
});

test('moves that share their curves each read their own vols', () => {
  const { resolved, market } = booksOn({});
  for (const volChange of [-0.2, 0, 0.2]) {
    const move = { parallel: 0.001, volChange };
    expect(scenarioValues(resolved, market, move)).toEqual(presentValues(resolved, marketUnder(market, move)));
  }
});

test('a ladder has no price where the kernel gives it none', () => {
  const { market, net } = booksOn({ vols: grid.vols.with(5, grid.vols[5].with(6, 0.001)) });
  const faults = (values) => values.map((value) => value instanceof InputError && value.message);
  const expected = faults(presentValues(net, market));
  expect(expected).toContainEqual(expect.stringContaining('cannot be stripped'));
  expect(faults(bookValues(net, market))).toEqual(expected);
});

test.each([
  ['smooth', { stripping: 'smooth' }],
  ['lognormal', { model: 'black', shift: 0.05, vols: grid.vols.map((row) => row.map(() => 0.1)) }],
])('a %s surface is netted in strips', (_, changes) => {
  const { resolved, market, net } = booksOn(changes);
  expect(hasLadders(net)).toBe(false);
  expect(sum(bookValues(net, market))).toBeCloseTo(sum(presentValues(resolved, market)), 4);
});

test('a condensed caplet is within 1e-11 of a deviation of its value, wherever the smile counts as smooth', () => {
  const knots = Float64Array.of(0.02, 0.025);
  const strike = Float64Array.from(range(51), (n) => 0.02 + n * 0.9999e-4);
  const out = { strike: new Float64Array(51), amount: new Float64Array(51) };
  const batch = Object.assign(new CapletBatch(1), { count: 1 });
  let worst = 0;
  for (const row of range(51)) {
    const rungs = condense({ strike, amount: strike.map((_, n) => Number(n === row)) }, 0, 51, knots, out, 0);
    expect(rungs).toBe(10);
    for (const least of [0.003, 0.005, 0.007, 0.01, 0.03, 0.1])
      for (const rise of [0, 0.1, 0.1799, 0.25, 0.5, 2]) {
        const deviations = Float64Array.of(least, least * (1 + rise));
        if (!isSmooth({ knots, deviations })) continue;
        for (let x = -9; x < 9; x += 0.1) {
          batch.forward[0] = 0.0225 + x * least;
          batch.strike[0] = strike[row];
          batch.rootTime[0] = 1;
          batch.vol[0] = least * (1 + (rise * (strike[row] - 0.02)) / 0.005);
          normalFormula(batch);
          const found = normalLadder(out, 0, rungs, batch.forward[0], { knots, deviations });
          worst = Math.max(worst, Math.abs(found - batch.value[0]) / least);
        }
      }
  }
  expect(worst).toBeGreaterThan(0);
  expect(worst).toBeLessThan(1e-11);
});
