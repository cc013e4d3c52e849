/** The SABR smile with β = ½, by the expansions in Hagan, Kumar, Lesniewski and Woodward (2002). */
import type { VolModel } from '../checks/fields';

export interface Sabr {
  alpha: number;
  rho: number;
  nu: number;
}

const series = (x: number): number => 1 + (x * x) / 24 + (x * x * x * x) / 1920;

/** `forward` and `strike` are already shifted. */
export function sabrVol(
  model: VolModel,
  { alpha, rho, nu }: Sabr,
  forward: number,
  strike: number,
  years: number,
): number {
  const scale = Math.sqrt(Math.sqrt(forward * strike));
  const log = Math.log(forward / strike);
  const z = (nu / alpha) * scale * log;
  const skew =
    Math.abs(z) < 1e-7 ? 1 - (rho * z) / 2 : z / Math.log((Math.sqrt(1 - 2 * rho * z + z * z) + z - rho) / (1 - rho));
  const shared = (rho * nu * alpha) / (8 * scale) + ((2 - 3 * rho * rho) * nu * nu) / 24;
  const level = (alpha / scale) ** 2 / 96;
  if (model === 'black') return (alpha / (scale * series(log / 2))) * skew * (1 + (level + shared) * years);
  return alpha * scale * (series(log) / series(log / 2)) * skew * (1 + (shared - 3 * level) * years);
}
