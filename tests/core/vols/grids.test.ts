/** Reading a grid of vols, and stripping one whose strikes are offsets from the money. */
import { describe, expect, test } from 'vitest';
import { ROWS } from '../../../core/loops/layout';
import { interpolate, range } from '../../../core/math/arrays';
import { surfaceFromPremiums } from '../../../core/vols/from-premiums';
import { fillFromGrid } from '../../../core/vols/grid-patches';
import { forDigitals, volAt } from '../../../core/vols/surface';
import { batchOf } from '../../support/numerics';
import { detail, near, pv } from '../../support/pricing';
import { atFlatVol, capAt, INDEX, marketWith, NORMAL, surfaceOf, withVol } from '../../support/small-surface';

describe('a grid is read bilinearly, and flat outside', () => {
  const STRIKES = [1, 2, 4];
  function expectBilinear(days, level, points) {
    const rows = days.map((_, n) => STRIKES.map((strike) => level + Math.sin(n + 3 * strike)));
    const grid = {
      days: Int32Array.from(days),
      strikes: Float64Array.from(STRIKES),
      vols: Float64Array.from(rows.flat()),
    };
    return () => {
      const batch = batchOf(points);
      fillFromGrid(grid, batch, batch.volDay, 0, -Infinity);
      const wanted = ({ volDay, strike }) =>
        interpolate(
          days,
          rows.map((row) => interpolate(STRIKES, row, strike)),
          volDay,
        );
      near(Math.max(...points.map((point, row) => Math.abs(batch.vol[row] - wanted(point)))), 0, 1e-13);
    };
  }

  test('by a batch longer than the heap’s', () =>
    expectBilinear(
      [100, 150, 401],
      0,
      range(ROWS + 9).map((n) => ({ volDay: 90 + (n % 330), strike: (n % 11) / 2 })),
    )());

  test('when there are more grids than the heap holds', () => {
    const points = [0, 9000, 36000, 40000].flatMap((volDay) => [1.5, 3, 5].map((strike) => ({ volDay, strike })));
    const reads = range(14).map((n) => expectBilinear([10, 500 + n, 36500], n, points));
    for (const read of [...reads, ...reads]) read();
  });
});

describe('a relative grid', () => {
  const RELATIVE = { ...NORMAL, relative: true, strikes: [-0.01, 0.005, 0.015] };
  const failuresOf = (surface) => surfaceOf(surface).failures;

  test('gives one vol to the caplets that a cap adds, and takes caplet vols as they are', () => {
    const vols = detail(capAt('4Y', 0.03), marketWith(RELATIVE)).caplets.map((caplet) => caplet.vols[0].toFixed(12));
    expect(vols.map((vol) => vols.indexOf(vol))).toEqual([0, 1, 1, 3, 3, 3, 3]);
    const caplets = surfaceOf({ ...RELATIVE, kind: 'caplet' });
    near(volAt(caplets, caplets.caps[1].lastDay, caplets.caps[1].atmStrike + 0.01), 0.0092, 1e-15);
  });

  test('fails between a bad quote’s neighbours, from the tenor before to its own, or for ever if it is the last', () => {
    const { caps } = surfaceOf(RELATIVE);
    const [below, , above] = RELATIVE.strikes.map((offset) => caps[1].atmStrike + offset);
    const [after, upTo] = caps.map(({ lastDay }) => lastDay);
    const message = expect.stringMatching(/2Y vol at ATM\+50 cannot be stripped: it prices the cap below/);
    expect(failuresOf(withVol(RELATIVE, 1, 1, 0.001))).toEqual([
      { row: 1, column: 1, below, above, after, upTo, message },
    ]);
    expect(failuresOf(withVol(RELATIVE, 2, 1, 0.001))).toMatchObject([{ after: upTo, upTo: Infinity }]);
  });

  test('skips a tenor that adds no caplet, and is refused if none adds any', () => {
    const skipped = { row: 0, after: -Infinity, upTo: -Infinity, message: expect.stringContaining('adds no caplet') };
    expect(failuresOf({ ...withVol(RELATIVE, 0, 1, null), tenors: ['6M', '2Y', '4Y'] })).toMatchObject([
      skipped,
      skipped,
    ]);
    const twice = failuresOf({ ...RELATIVE, kind: 'caplet', tenors: ['1M', '31D', '2Y'] });
    expect(twice.map(({ row, after, upTo }) => [row, upTo - after])).toEqual(range(3).map(() => [1, 0]));
    expect(() => surfaceOf({ ...RELATIVE, tenors: ['6M'], vols: [NORMAL.vols[0]] })).toThrow(/adds no caplet/);
  });

  test('with only at-the-money quotes is as if its strikes were fixed', () => {
    const surface = surfaceOf({
      ...RELATIVE,
      vols: range(3).map(() => [null, null, null]),
      atm: [0.007, 0.008, 0.009],
    });
    expect([surface.relative, surface.atm.quotes.length]).toEqual([undefined, 3]);
  });

  test('has a smile for digitals if any tenor has two strikes', () => {
    const surface = surfaceOf(RELATIVE);
    const smoothed = (...counts) =>
      forDigitals({ ...surface, relative: counts.map((count) => ({ knots: range(count) })), smoothFit: () => 'fit' })
        .smooth;
    expect([smoothed(1, 2), smoothed(1, 1)]).toEqual(['fit', undefined]);
  });

  test('of premiums gives back the vols that priced it', () => {
    const market = marketWith(NORMAL);
    const { atmStrike } = surfaceOf(NORMAL).caps[1];
    const values = [[pv(atFlatVol(capAt('2Y', atmStrike + 0.01), NORMAL, 0.009), market) / 1e8]];
    const grid = { index: INDEX, of: 'otm', tenors: ['2Y'], strikes: [0.01], relative: true, values };
    expect(surfaceFromPremiums(grid, market, 'normal', undefined, [])).toMatchObject({
      relative: true,
      vols: [[expect.closeTo(0.009, 12)]],
    });
  });
});
