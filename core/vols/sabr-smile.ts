/** A shifted SABR smile fitted at each quoted tenor. */
import { sabrVol } from '../formulas/sabr';
import { lowerBound, interpolate, linspace } from '../math/arrays';
import { leastSquares, leastSquaresFrom } from '../math/least-squares';
import type { WarmStart } from '../math/warm-start';
import { firstDayAdded } from './optionlet-strip';
import { isStepped } from './stripper';
import { failureAffects, volAt, type SmileFit, type Surface } from './surface';

const LOWER_BOUNDS = [0.1, -0.98, 0.001];
const UPPER_BOUNDS = [5, 0.98, 6];
/** At high vols a nearly straight smile, with ρ at its bound, is a local minimum that hides a better fit like these. */
const CURVED_SMILES = [
  [0.7, 0, 0.8],
  [0.6, 0.6, 1.2],
];

/** The shift under a normal surface, which has none of its own. */
const NORMAL_SHIFT = 0.03;
const SAMPLES = 161;
const WING = 0.02;

/** The surface with each expiry's stripped vols replaced by the smile that fits them best, sampled finely. */
export function withSabrSmile(surface: Surface, warm?: WarmStart<Surface>): Surface {
  const { data, columns } = surface;
  if (columns.length < 3 || surface.smooth) return surface;
  const quoted = Array.from(surface.strikes);
  const shift = data.model === 'black' ? (data.shift ?? 0) : Math.max(NORMAL_SHIFT, 0.01 - quoted[0]);
  const strikes = linspace(
    Math.max(quoted[0] - WING, (quoted[0] - shift) / 2),
    quoted[quoted.length - 1] + WING,
    SAMPLES,
  );
  const caps = surface.caps
    .filter(({ batch }) => batch.count > 0)
    .sort((a, b) => a.lastDay - b.lastDay)
    .filter(({ lastDay }, n, all) => lastDay !== all[n - 1]?.lastDay);
  const unit = data.model === 'normal' ? 0.01 : 0.3;

  const smiles = caps.map((cap, n): SmileFit & { vols: number[] } => {
    const { batch, atmStrike, lastDay: day } = cap;
    const firstAdded = data.kind === 'cap' ? firstDayAdded(cap, caps[n - 1]) : day;
    const span = { firstDay: isStepped(data) ? firstAdded : day, lastDay: day };
    // One smile serves every caplet since the expiry before, so it is centred on their mean.
    const rows = Array.from(batch.volDay.keys()).filter((row) => batch.volDay[row] >= firstAdded);
    const meanOf = (column: Float64Array): number => rows.reduce((total, row) => total + column[row], 0) / rows.length;
    const forward = meanOf(batch.forward);
    const years = meanOf(batch.rootTime) ** 2;
    const points = [...quoted, ...(surface.atm ? [atmStrike] : [])].filter(
      (strike) => strike + shift > 0 && !surface.failures.some((failure) => failureAffects(failure, day, strike)),
    );
    if (points.length < 3 || !(forward + shift > 0))
      return { ...span, vols: strikes.map((strike) => volAt(surface, day, strike)), error: null, fit: null };
    const atmVol = interpolate(
      quoted,
      quoted.map((strike) => volAt(surface, day, strike)),
      forward,
    );
    const alpha = data.model === 'normal' ? atmVol / Math.sqrt(forward + shift) : atmVol * Math.sqrt(forward + shift);
    const smile = ([level, rho, nu]: number[], centre: number, strike: number): number =>
      sabrVol(data.model, { alpha: level * alpha, rho, nu }, centre + shift, strike + shift, years);
    const targets = points.map((strike) => volAt(surface, day, strike));
    const problem = {
      residualsAt: (trial: number[]): number[] =>
        points.map((strike, k) => (smile(trial, forward, strike) - targets[k]) / unit),
      lowerBounds: LOWER_BOUNDS,
      upperBounds: UPPER_BOUNDS,
      otherGuesses: CURVED_SMILES,
    };
    const solution = warm?.solution.sabr?.length === caps.length ? warm.solution.sabr[n].fit?.parameters : undefined;
    const guess = [1, 0, 0.5 / Math.sqrt(1 + years / 4)];
    const { parameters, error } = solution
      ? leastSquaresFrom(problem, { solution, tolerance: warm?.tolerance }, guess)
      : leastSquares(problem, guess);
    const free = [0, 1, 2].filter((k) => parameters[k] > LOWER_BOUNDS[k] && parameters[k] < UPPER_BOUNDS[k]);
    return {
      ...span,
      vols: strikes.map((strike) => Math.max(smile(parameters, forward, strike), 0) || 0),
      error: error * unit,
      fit: { parameters, free, volAt: smile, forward, cap, rows, points },
    };
  });
  const days = Int32Array.from(new Set(smiles.flatMap(({ firstDay, lastDay }) => [firstDay, lastDay])));
  const lastDays = smiles.map(({ lastDay }) => lastDay);
  return {
    ...surface,
    days,
    strikes: Float64Array.from(strikes),
    vols: Float64Array.from(Array.from(days).flatMap((day) => smiles[lowerBound(lastDays, day)].vols)),
    atm: undefined,
    sabr: smiles,
    stripped: surface,
  };
}
