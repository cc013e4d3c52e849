import { findRoot } from './roots';

/** The first root of `f` met in searching both ways from `centre`, out to rates of ±100%. */
export function nearestRoot(f: (strike: number) => number, centre: number): number | undefined {
  const atCentre = f(centre);
  if (atCentre === 0) return centre;
  for (let reach = 0.00025; reach < 4; reach *= 2) {
    for (const direction of [1, -1]) {
      const edge = Math.max(-1, Math.min(1, centre + direction * reach));
      if (f(edge) * Math.sign(atCentre) < 0) return findRoot(f, centre, edge);
    }
  }
  return undefined;
}

/** The secant method may go this far from its guess. */
const SECANT_REACH = 0.02;

/** The same for a function that is nearly a straight line of about this slope, in a few steps of the secant method. */
export function rootOfNearlyLinear(f: (strike: number) => number, guess: number, slope: number): number | undefined {
  let at = guess;
  let value = f(at);
  for (let step = 0, secant = slope; step < 8; step++) {
    const move = -value / secant;
    if (!(Math.abs(at + move - guess) < SECANT_REACH)) break;
    if (Math.abs(move) < 1e-13) return at + move;
    const next = f(at + move);
    secant = (next - value) / move;
    at += move;
    value = next;
  }
  return nearestRoot(f, guess);
}
