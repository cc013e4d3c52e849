/** The table under "Gamma" in docs/vols.md. */
import { describe, expect, test } from 'vitest';
import { SCRATCH } from '../../../core/formulas/scratch-batch';
import { sum } from '../../../core/math/arrays';
import { fillAlongTangent, strikeMoves } from '../../../core/vols/floating-strikes';
import { gammaSurface, hasMovingStrikes } from '../../../core/vols/gamma-surface';
import { lastCapletOf } from '../../../core/vols/quoted-cap';
import { fillVols, volAt } from '../../../core/vols/surface';
import { batchOf } from '../../support/numerics';
import { AS_OF, marketOf, near } from '../../support/pricing';
import { INDEX, NORMAL, surfaceOf, withVol } from '../../support/small-surface';

const ATM = [0.0072, 0.0081, 0.0086];
const RELATIVE = { ...NORMAL, relative: true, strikes: [-0.01, 0.005, 0.015] };
const STRADDLES = [{ start: '0M', end: '2Y', premiumBp: 110 }];

/** Flat at 3%, but for a move of the forwards in the first year and one of those after it. */
function marketAt(surface, early = 0, late = early) {
  const discountFactors = { '2027-03-17': Math.exp(-0.03 - early), '2031-03-16': Math.exp(-0.15 - early - 4 * late) };
  return marketOf({ asOf: AS_OF, curves: [{ index: INDEX, discountFactors }], surfaces: [surface] });
}

function surfacesOf(data, ...moves) {
  const from = marketAt(data);
  const to = marketAt(data, ...moves);
  const base = from.surfaceFor(INDEX).surface;
  return { base, to, rebuilt: to.surfaceFor(INDEX).surface, held: gammaSurface(base, from, to) };
}

/** The vol of the first tenor's last caplet, struck at its own forward. */
function volAtForward(surface, market) {
  const { batch } = lastCapletOf(surface.caps[0], market);
  batch.strike.set(batch.forward);
  fillVols(surface, batch, 0);
  return batch.vol[0];
}

test('strikes move on a relative grid, and on a smile with at-the-money quotes, straddles or SABR', () => {
  const oneStrike = { strikes: [0.02], vols: [[0.007], [0.008], [0.0085]] };
  const moving = (change) => hasMovingStrikes(surfaceOf({ ...NORMAL, ...change }));
  expect([RELATIVE, { atm: ATM }, { straddles: STRADDLES }].map(moving)).toEqual([true, true, true]);
  expect([{}, { ...oneStrike, atm: ATM }].map(moving)).toEqual([false, false]);
  expect(hasMovingStrikes({ ...surfaceOf(NORMAL), sabr: [] })).toBe(true);
  expect(hasMovingStrikes({ ...surfaceOf(RELATIVE), smooth: {} })).toBe(false);
});

describe('on a relative grid', () => {
  test('the strikes stay, and each vol slides along the parabola through it and its neighbours', () => {
    const { base, rebuilt, held, to } = surfacesOf(
      { ...RELATIVE, tenors: ['1Y'], vols: [[0.009, 0.007, 0.01]] },
      0.001,
    );
    const [{ atmStrike, lastDay }] = base.caps;
    const move = rebuilt.caps[0].atmStrike - atmStrike;
    // The smile is flat for one more gap at each end.
    const offsets = [-0.025, -0.01, 0.005, 0.015, 0.025];
    const vols = [0.009, 0.009, 0.007, 0.01, 0.01];
    const lagrange = (nodes, x) =>
      sum(
        nodes.map((i) =>
          nodes.reduce((term, j) => (i === j ? term : (term * (x - offsets[j])) / (offsets[i] - offsets[j])), vols[i]),
        ),
      );
    offsets.forEach((offset, n) => {
      const wanted = n % 4 === 0 ? vols[n] : lagrange([n - 1, n, n + 1], offset - move);
      near(volAt(held, lastDay, atmStrike + offset), wanted, 1e-14);
    });
    near(volAtForward(held, to), 0.009 - (0.002 * 2) / 3, 1e-14);
  });

  test('a smile of one strike is flat', () => {
    const { held } = surfacesOf({ ...RELATIVE, tenors: ['1Y'], strikes: [0.01], vols: [[0.009]] }, 0.001);
    near(volAt(held, held.days[0], 0.03), 0.009, 1e-14);
  });

  test('a longer cap’s strike passes a shorter one’s with the mean slope, and no kink', () => {
    const vols = [
      [0.011, 0.007, 0.009],
      [0.009, 0.008, 0.009],
    ];
    const data = { ...RELATIVE, tenors: ['1Y', '2Y'], strikes: [-0.004, 0.001, 0.006], vols };
    const moved = [-1e-4, 0, 1e-4].map((move) => surfacesOf(data, move, 3 * move));
    const [kinked, smooth] = [({ rebuilt }) => rebuilt, ({ held }) => held.forGamma.sliding].map((pick) =>
      moved.map((surfaces) => pick(surfaces).relative[1].vols[1]),
    );
    const bend = ([down, level, up]) => Math.abs(down + up - 2 * level);
    expect(bend(smooth)).toBeLessThan(bend(kinked) / 10);
    near((smooth[2] - smooth[0]) / (kinked[2] - kinked[0]), 1, 0.1);
  });
});

describe('among fixed strikes', () => {
  const moneyOf = ({ caps }) => caps.map(({ atmStrike }) => atmStrike);

  test('an at-the-money quote keeps its strike, unless there is no smile', () => {
    const { base, held } = surfacesOf({ ...NORMAL, atm: ATM }, 0.001);
    expect(moneyOf(held)).toEqual(moneyOf(base));
    expect([held.sabr, held.smooth]).toEqual([undefined, undefined]);
    const level = surfacesOf({ ...NORMAL, strikes: [0.02], vols: [[0.007], [0.008], [0.0085]], atm: ATM }, 0.001);
    expect(moneyOf(level.held)).toEqual(moneyOf(level.rebuilt));
  });

  test('a strike at the forward moves along the smile’s slope, past any quoted strike', () => {
    const { held, rebuilt, to } = surfacesOf(NORMAL, 0.01);
    near(volAtForward(held, to), 0.007 + (rebuilt.caps[0].atmStrike - 0.02) / 30, 1e-14);
  });

  test('fits are made again, and the same quotes fail', () => {
    const small = { ...NORMAL, tenors: ['1Y'], vols: [NORMAL.vols[0]] };
    expect(surfacesOf({ ...small, smile: 'sabr' }, 0.001).held.sabr).toHaveLength(1);
    const { held, rebuilt } = surfacesOf({ ...small, stripping: 'smooth' }, 0.001);
    for (const { parameters } of [held.smooth, surfacesOf(small, 0.001).held.smoothFit()])
      parameters.forEach((found, n) => near(found, rebuilt.smooth.parameters[n], 1e-8));
    const bad = surfacesOf(withVol(NORMAL, 1, 1, 0.001), 0.001);
    expect(bad.held.failures).toBe(bad.base.failures);
  });
});

describe('a batch’s strikes', () => {
  const periods = [{ rate: 1 }, { rate: 5 }];
  const movesOf = (...rows) => {
    const moves = strikeMoves(
      batchOf(
        rows.map(([forward, strike, amount = 1]) => ({ forward, strike, amount })),
        { periods },
      ),
      (rate) => rate,
    );
    return moves && [...moves];
  };

  test('move with their own forwards, or together with their swap rate, or not at all', () => {
    expect(movesOf([0.02, 0.02], [0.06, 0.06 + 1e-7])).toEqual([1, 5]);
    expect(movesOf([0.02, 0.02])).toEqual([1]);
    expect(movesOf([0.02, 0.05], [0.06, 0.05, 3])).toEqual([4, 4]);
    expect(movesOf([0.02, 0.02 + 1e-7])).toBeUndefined();
    expect(movesOf([0.02, 0.02], [0.06, 0.05])).toBeUndefined();
  });

  test('stay if they are a deal’s, though struck at its swap rate', () => {
    Object.assign(SCRATCH, { from: 0, count: 2 });
    for (const [column, values] of Object.entries({
      forward: [2, 4],
      strike: [3, 3],
      amount: [1, 1],
      discount: [1, 1],
    }))
      SCRATCH[column].set(values);
    expect(strikeMoves(SCRATCH, () => 1)).toBeUndefined();
  });

  test('take the tangent to the smile at where they were, down to a vol of zero', () => {
    const batch = batchOf([{ strike: 0.05 }, { strike: 0.01 }, { strike: 9 }], { count: 2 });
    fillAlongTangent(batch, Float64Array.of(0.02, -0.02), () =>
      batch.vol.set(batch.strike.map((strike) => strike ** 2)),
    );
    near(batch.vol[0], 0.03 ** 2 + 0.02 * 0.06, 1e-15);
    expect([batch.vol[1], ...batch.strike]).toEqual([0, 0.05, 0.01, 9]);
  });
});
