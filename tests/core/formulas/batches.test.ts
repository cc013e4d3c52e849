/** Bachelier's formula runs in the WebAssembly heap, whichever memory a batch is in. */
import { expect, test } from 'vitest';
import { solveFlatVol } from '../../../core/formulas/flat-vol-solver';
import { normalFormula } from '../../../core/formulas/normal';
import { SCRATCH } from '../../../core/formulas/scratch-batch';
import { ROWS } from '../../../core/loops/layout';
import { range } from '../../../core/math/arrays';
import { batchOf, bell } from '../../support/numerics';
import { near } from '../../support/pricing';

const atTheMoney = (n) => ({ forward: n / 1e5, strike: n / 1e5, vol: 0.01 + n / 1e6, rootTime: 1 + n / 1e3 });

function inHeap(rows, from = 0) {
  Object.assign(SCRATCH, { from, count: rows.length, omega: 1 });
  rows.forEach((inputs, row) => {
    for (const [column, value] of Object.entries({ amount: 3, discount: 0.5, ...inputs })) SCRATCH[column][row] = value;
  });
  return SCRATCH;
}

test('a batch longer than the heap’s is valued in full', () => {
  const batch = batchOf(range(ROWS + 5).map(atTheMoney), { from: 2 });
  normalFormula(batch);
  for (const row of [2, ROWS + 1, ROWS + 2, ROWS + 4]) {
    const { vol, rootTime } = atTheMoney(row);
    near(batch.value[row], vol * rootTime * bell(0), 1e-16);
    near(batch.timeValue[row], vol * rootTime * bell(0), 1e-16);
    near(batch.vega[row], rootTime * bell(0), 1e-15);
    near(batch.delta[row], 0.5, 1e-15);
  }
});

test('a batch in the heap returns the totals of its rows', () => {
  const rows = [atTheMoney(7), atTheMoney(0), { forward: 0.03, strike: 0.01, vol: 0.01, rootTime: 0 }];
  const totals = { ...normalFormula(inHeap(rows, 1)) };
  SCRATCH.from = 0;
  near(totals.timeValue, 1.5 * 0.01 * bell(0), 1e-16);
  near(totals.value, 1.5 * (0.02 + 0.01 * bell(0)), 1e-16);
  near(totals.vega, 1.5 * bell(0), 1e-15);
  near(solveFlatVol(inHeap(rows.slice(1)), normalFormula, 1.5 * 0.007 * bell(0), 0.01, 1), 0.007, 1e-15);
});

test('a row beyond the table is its payoff plus the tail’s asymptote, and spares the rows before it', () => {
  const far = { forward: 0.1, strike: 0, vol: 0.005, rootTime: 2 };
  const batch = batchOf([{ ...far, forward: 0, rootTime: 0 }, far, { ...far, forward: -0.1 }]);
  normalFormula(batch);
  const timeValue = 0.01 * bell(10) * (1e-2 - 3e-4 + 15e-6 - 105e-8);
  expect([...batch.value]).toEqual([0, 0.1, batch.timeValue[1]]);
  expect([...batch.delta.subarray(0, 2)]).toEqual([0.5, 1]);
  near(batch.timeValue[1] / timeValue, 1, 2e-5);
  near(batch.vega[1] / bell(10), 2, 1e-12);
  batch.omega = -1;
  normalFormula(batch);
  expect([batch.value[2], batch.delta[2]]).toEqual([0.1, -1]);
});
