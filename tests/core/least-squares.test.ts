// Each problem is made from known parameters, so its least error is zero.
import { expect, test } from 'vitest';
import { sabrVol } from '../../core/formulas/sabr';
import { leastSquares, leastSquaresFrom } from '../../core/math/least-squares';

const STRIKES = [0.01, 0.02, 0.03, 0.035, 0.04, 0.045, 0.05, 0.06, 0.07];

function smileProblem(known, vol, years) {
  const smile = ([level, rho, nu]) =>
    STRIKES.map((strike) =>
      sabrVol('normal', { alpha: (level * vol) / Math.sqrt(0.07), rho, nu }, 0.07, strike + 0.03, years),
    );
  const targets = smile(known);
  return {
    residualsAt: (trial) => smile(trial).map((fitted, n) => (fitted - targets[n]) / 0.01),
    lowerBounds: [0.1, -0.98, 0.001],
    upperBounds: [5, 0.98, 6],
  };
}

const SMILES = [0.02, 0.04].flatMap((vol) =>
  [-0.5, 0.1, 0.5].flatMap((rho) => [0.4, 0.75].map((nu) => ({ vol, known: [0.75, rho, nu] }))),
);

test.each(SMILES)('a long-dated SABR smile is found again: %j', ({ vol, known }) => {
  const problem = smileProblem(known, vol, 8.5);
  const guess = [1, 0, 0.28];
  expect(leastSquares(problem, guess).error).toBeLessThan(1e-9);
  const nearlyFlat = { solution: [1, 0.9, 0.02], tolerance: undefined };
  expect(leastSquaresFrom(problem, nearlyFlat, guess).error).toBeLessThan(1e-9);
});

test('a fit that may stop early follows a narrow valley to its end', () => {
  // Rosenbrock's valley, whose minimum is at (1, 1).
  const problem = { residualsAt: ([x, y]) => [1000 * (y - x * x), 1 - x], lowerBounds: [-9, -9], upperBounds: [9, 9] };
  const { parameters } = leastSquaresFrom(problem, { solution: [-1.2, 1], tolerance: 0.002 }, [0, 0]);
  parameters.forEach((value) => expect(value).toBeCloseTo(1, 3));
});
