/** The rules of docs/curves.md, on either side of each of their limits. */
import { describe, expect, test } from 'vitest';
import { closeNodes, excess, firstConflict } from '../../../core/curves/conflicts';
import { curveWarnings } from '../../../core/curves/curve-warnings';
import { fromIso, toIso } from '../../../core/dates/day';
import { AS_OF, marketOf } from '../../support/pricing';

const span = (start, end, node = end) => ({ start, end, node });
const curveOf = (index, curve) => marketOf({ asOf: AS_OF, curves: [{ index, ...curve }] }).projection(index);

test.each([
  [span(100, 800), span(100, 821), true],
  [span(100, 800), span(100, 822), false],
  [span(100, 190), span(100, 200), true],
  [span(100, 189), span(100, 200), false],
  [span(710, 800), span(100, 815), true],
  [span(100, 800), span(799, 810), true],
  [span(100, 800), span(800, 810), false],
  [span(100, 800, 810), span(800, 810), true],
])('%j and %j are close: %s', (earlier, later, close) =>
  expect(closeNodes([earlier, later])).toEqual(close ? [2] : []),
);

test('a 2Y quote clashes within three days of another, and further off if the forward is bent by 10 bp', () => {
  expect(firstConflict([span(0, 727), span(0, 730)])).toBe(1);
  expect(firstConflict([span(0, 726), span(0, 730)])).toBe(-1);
  const tenDaysApart = [span(0, 720), span(0, 730), span(0, 1100)];
  expect([0.0206, 0.0207, 0.0193].map((forward) => firstConflict(tenDaysApart, [0.02, forward, 0.02]))).toEqual([
    -1, 1, 1,
  ]);
  expect(firstConflict([span(0, 365), span(0, 730)], [0.02, 0.09])).toBe(-1);
});

test('a forward’s excess is its distance outside its neighbours', () => {
  expect([0, 1, 2, 3, 4].map((n) => excess([1, 5, 3, 2, 6], n))).toEqual([-4, 2, 0, -1, 4]);
  expect(excess([1], 0)).toBe(0);
});

describe('of two quotes that clash', () => {
  const future = { type: 'future', start: '2026-06-17', tenor: '3M', price: 98 };
  const ois = (start, end, rate = 0.021) => ({ type: 'ois', start, end, rate });
  const lost = (...quotes) => curveOf('EUR-ESTR', { quotes }).excluded.map(({ row }) => row);

  test('the shorter wins, and of two as long, the future', () => {
    expect(lost(future, ois('2026-06-17', '2026-09-16'))).toEqual([1]);
    expect(lost(ois('2026-06-17', '2026-09-16'), future)).toEqual([0]);
    expect(lost(future, ois('2026-07-17', '2026-09-16'))).toEqual([0]);
    expect(lost(ois('2026-05-18', '2026-09-16'), ois('2026-07-17', '2026-09-16'))).toEqual([0]);
    expect(lost(ois('2026-05-18', '2026-09-16'), ois('2026-05-18', '2026-09-21', 0.022))).toEqual([1]);
    expect(lost(ois('2026-05-18', '2026-09-16'), ois('2026-05-18', '2026-09-21'))).toEqual([]);
  });

  test.each([
    [0.021, '10 bp below'],
    [0.0195, '5 bp above'],
  ])('the loser at %f is reported', (rate, miss) => {
    const { excluded } = curveWarnings(
      curveOf('EUR-ESTR', { quotes: [future, ois('2026-06-17', '2026-09-16', rate)] }),
    );
    expect(excluded).toMatchObject([{ from: fromIso('2026-06-17'), to: Infinity }]);
    expect(excluded[0].text).toContain(`${miss} the quote`);
  });
});

describe('a forward that stands out', () => {
  const year = (n) => fromIso(AS_OF) + 365 * n;
  function warned(percents, interpolation) {
    let log = 0;
    const factors = percents.map((rate, n) => [toIso(year(n + 1)), Math.exp((log -= rate / 100))]);
    return curveWarnings(curveOf('EUR-ESTR', { discountFactors: Object.fromEntries(factors), interpolation }))
      .forwardSpikes;
  }

  test('is 50 bp from both neighbours, or 150 bp from its only one', () => {
    expect(warned([3.4, 2, 2, 2.49, 2, 2, 0.6])).toEqual([]);
    const found = warned([3.6, 2, 2, 2.51, 2, 2, 0.2]);
    expect(found.map(({ from, to }) => [from, to])).toEqual([
      [year(6), Infinity],
      [year(0), year(1)],
      [year(3), year(4)],
    ]);
    expect(found[0].text).toContain('is 0.2%, 180 bp below its neighbour:');
    expect(found[2].text).toContain('from 2029-03-16 to 2030-03-16 is 2.51%, 51 bp above its neighbours');
  });

  test('reaches a segment further each way on a spline', () => {
    expect(warned([2, 2, 3, 2, 2], 'smooth')).toMatchObject([{ from: year(1), to: year(4) }]);
    expect(warned([2, 2, 3, 2], 'smooth')).toMatchObject([{ from: year(1), to: Infinity }]);
  });
});
