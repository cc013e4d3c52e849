// A fetched history may lack a year. Rates that move 5 bp every day have a vol of 5 bp × √252, whatever happened meanwhile.
import { expect, test } from 'vitest';
import { fromIso, toIso, weekday } from '../../core/dates/day';
import { estimateVasicek, principalComponents } from '../../core/history/factor-estimates';
import { estimateVols } from '../../core/history/realised-vol';

const dates = Array.from({ length: 3 * 365 }, (_, n) => fromIso('2021-01-01') + n)
  .filter((day) => weekday(day) % 6 !== 0)
  .map(toIso)
  .filter((date) => !date.startsWith('2022'));
const ratesAfter = (jump) => dates.map((date, n) => 0.01 + 0.0005 * (n % 2) + (date > '2022' ? jump : 0));

test('the move over a missing year is not taken for one day’s', () => {
  const vols = estimateVols({ dates, rates: ratesAfter(0.04) }, 'normal', 1);
  for (const name of ['whole', 'ewma', 'garch']) expect(vols[name] / (0.0005 * Math.sqrt(252))).toBeCloseTo(1, 2);
  expect(estimateVasicek({ dates, rates: ratesAfter(0.04) }).sigma / (0.0005 * Math.sqrt(252))).toBeCloseTo(1, 2);
});

test('nor for one week’s in the principal components', () => {
  const zeros = ratesAfter(0.04).map((rate) => [rate, rate]);
  const [{ vols }] = principalComponents({ years: [1, 10], dates, zeros });
  expect(vols[0] / (0.0005 * Math.sqrt(252 / 5))).toBeCloseTo(1, 1);
});
