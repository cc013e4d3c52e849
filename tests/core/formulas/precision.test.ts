import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blackFormula } from '../../../core/formulas/black';
import { solveFlatVol } from '../../../core/formulas/flat-vol-solver';
import { normalFormula } from '../../../core/formulas/normal';
import { batchOf } from '../../support/numerics';

// The reference is Maclaurin's series in whole numbers, to 400 binary places.
const PLACES = 400n;
const ONE = 1n << PLACES;
const INVERSE_ROOT_TWO_PI =
  (398942280401432677939946059934381868475858631164934657665925829670657925899n * ONE) / 10n ** 75n;
const toNumber = (fixed) => Number(fixed) / Number(ONE);

function exactly(distance) {
  const x = BigInt(Math.round(distance * 2 ** 60)) << (PLACES - 60n);
  const half = (x * x) / (2n * ONE);
  let height = 0n;
  let area = 0n;
  for (let n = 0n, term = INVERSE_ROOT_TWO_PI; term !== 0n; n++, term = (-term * half) / (n * ONE)) {
    height += term;
    area += term / (2n * n + 1n);
  }
  const tail = ONE / 2n - (x * area) / ONE;
  return { timeValue: toNumber(height - (x * tail) / ONE), delta: toNumber(tail), vega: toNumber(height) };
}

test('Bachelier’s time value, delta and vega keep their digits at and between the table’s nodes, and past its end [slow]', () => {
  for (let n = 0; n <= 10 * 256; n += 3)
    for (const distance of [n / 256, n / 256 + 1 / 257]) {
      const batch = batchOf([{ forward: 0, strike: distance, rootTime: 1, vol: 1 }], { omega: 1 });
      normalFormula(batch);
      for (const [column, wanted] of Object.entries(exactly(distance)))
        expect(Math.abs(batch[column][0] / wanted - 1)).toBeLessThan(1e-15 * (2 + distance ** 2));
    }
});

const caplets = fc.array(
  fc.record({
    forward: fc.integer({ min: 50, max: 600 }).map((bp) => bp / 1e4),
    strike: fc.integer({ min: 50, max: 600 }).map((bp) => bp / 1e4),
    rootTime: fc.integer({ min: 0, max: 50 }).map((tenths) => tenths / 10),
    vol: fc.constant(0.008),
  }),
  { minLength: 1, maxLength: 12 },
);

test('values are the same without the Greeks', () => {
  fc.assert(
    fc.property(caplets, fc.constantFrom(1, -1), (rows, omega) => {
      const [full, bare] = [batchOf(rows, { omega }), batchOf(rows, { omega })];
      normalFormula(full);
      normalFormula(bare, true);
      expect(bare.value).toEqual(full.value);
    }),
  );
});

test.each([
  ['normal', normalFormula, 0.008],
  ['Black', blackFormula, 0.3],
])('a flat %s vol comes back to 13 digits from any first guess', (_, formula, vol) => {
  fc.assert(
    fc.property(caplets, fc.integer({ min: -200, max: 200 }), (rows, off) => {
      const batch = batchOf(rows, { omega: 1 });
      for (const column of [batch.amount, batch.discount]) column.fill(1);
      batch.vol.fill(vol);
      formula(batch);
      const timeValue = batch.total(batch.timeValue);
      fc.pre(timeValue > 1e-200);
      expect(Math.abs(solveFlatVol(batch, formula, timeValue, vol * Math.exp(off / 100), 10) / vol - 1)).toBeLessThan(
        1e-13,
      );
    }),
    { numRuns: 2000 },
  );
});
