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
