/**
 * The adjoint of the SABR fit. Its parameters θ keep the gradient of the sum of squared residuals S at zero, so a sensitivity b to θ
 * passes to any input x as −μ · ∂²S/∂θ∂x, where μ solves (∂²S/∂θ²) μ = b. The smile's own sensitivities are central differences.
 */
import { solve } from 'ml-matrix';
import type { Day } from '../dates/day';
import { sum } from '../math/arrays';
import { CapSensitivities } from './stripper-adjoint';
import { volAt, type SabrFit, type Surface } from './surface';
import { addVolSensitivity } from './surface-adjoint';
import type { MarketSensitivities } from './vol-sensitivities';

const STEP = { parameter: 1e-4, rate: 1e-6 };
const derivativeOf = (f: (move: number) => number, step: number): number => (f(step) - f(-step)) / (2 * step);

function smileAdjoint(
  fit: SabrFit,
  day: Day,
  stripped: Surface,
  sampled: [strike: number, sensitivity: number][],
  sensitivities: MarketSensitivities,
): void {
  const { parameters, free, forward, points, cap, rows } = fit;
  const bumped = (theta: number[], k: number, move: number): number[] => theta.with(k, theta[k] + move);
  const gradient = (theta: number[], centre: number, strike: number): number[] =>
    free.map((k) => derivativeOf((move) => fit.volAt(bumped(theta, k, move), centre, strike), STEP.parameter));
  const weightedVol = (theta: number[], centre: number): number =>
    sum(sampled.map(([strike, sensitivity]) => sensitivity * fit.volAt(theta, centre, strike)));
  const targets = points.map((strike) => volAt(stripped, day, strike));
  /** The nth point's share of the gradient of S. */
  const pointGradient = (n: number, theta: number[], centre: number, strike = points[n]): number[] =>
    gradient(theta, centre, strike).map((sensitivity) => sensitivity * (fit.volAt(theta, centre, strike) - targets[n]));
  const sumOverPoints = (part: (n: number) => number): number => sum(points.map((_, n) => part(n)));

  const hessian = free.map((k) =>
    free.map((_, j) =>
      derivativeOf(
        (move) => sumOverPoints((n) => pointGradient(n, bumped(parameters, k, move), forward)[j]),
        STEP.parameter,
      ),
    ),
  );
  const dValueDParameters = free.map((k) => [
    derivativeOf((move) => weightedVol(bumped(parameters, k, move), forward), STEP.parameter),
  ]);
  const mu = free.length > 0 ? solve(hessian, dValueDParameters, true).getColumn(0) : [];
  const dotMu = (vector: number[]): number => sum(vector.map((x, j) => x * mu[j]));

  const into = new CapSensitivities(cap);
  const dValueDForward = derivativeOf(
    (move) =>
      weightedVol(parameters, forward + move) -
      sumOverPoints((n) => dotMu(pointGradient(n, parameters, forward + move))),
    STEP.rate,
  );
  for (const row of rows) into.dValueDForward[row] += dValueDForward / rows.length;
  points.forEach((strike, n) => {
    const dValueDStrike = addVolSensitivity(
      stripped,
      day,
      strike,
      dotMu(gradient(parameters, forward, strike)),
      sensitivities.ofSurface(stripped),
    );
    if (strike === cap.atmStrike)
      into.addAtmStrike(
        dValueDStrike - derivativeOf((move) => dotMu(pointGradient(n, parameters, forward, strike + move)), STEP.rate),
      );
  });
  into.propagate(sensitivities);
}

/** Passes a fitted surface's sensitivities back to the stripped one that it was fitted to, and returns that one. */
export function sabrAdjoint(surface: Surface, sensitivities: MarketSensitivities): Surface {
  const { sabr, stripped, days, strikes, vols } = surface;
  if (!sabr || !stripped) return surface;
  const { grid } = sensitivities.ofSurface(surface);
  for (const { firstDay, lastDay, fit } of sabr) {
    const first = days.indexOf(firstDay) * strikes.length;
    const last = days.indexOf(lastDay) * strikes.length;
    const sampled = Array.from(strikes).flatMap((strike, k): [number, number][] => {
      const sensitivity = grid[last + k] + (first < last ? grid[first + k] : 0);
      return sensitivity !== 0 && vols[last + k] > 0 ? [[strike, sensitivity]] : [];
    });
    if (fit && sampled.length > 0) smileAdjoint(fit, lastDay, stripped, sampled, sensitivities);
    else
      for (const [strike, sensitivity] of sampled)
        addVolSensitivity(stripped, lastDay, strike, sensitivity, sensitivities.ofSurface(stripped));
  }
  return stripped;
}
