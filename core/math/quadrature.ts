const NODES = [-0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831, 0.906179845938664];
const WEIGHTS = [0.23692688505618908, 0.47862867049936647, 128 / 225, 0.47862867049936647, 0.23692688505618908];

/** Visits five Gauss-Legendre points in each piece of [`from`, `to`], cut at `kinks` and into lengths of `longest` at most. */
export function gaussLegendre(
  from: number,
  to: number,
  kinks: readonly number[],
  longest: number,
  visit: (x: number, weight: number) => void,
): void {
  const cuts = [from, ...kinks.filter((x) => x > from && x < to).sort((a, b) => a - b), to];
  for (let n = 1; n < cuts.length; n++) {
    const pieces = Math.ceil((cuts[n] - cuts[n - 1]) / longest);
    const half = (cuts[n] - cuts[n - 1]) / pieces / 2;
    for (let piece = 0; piece < pieces; piece++) {
      for (let k = 0; k < 5; k++) visit(cuts[n - 1] + half * (2 * piece + 1 + NODES[k]), half * WEIGHTS[k]);
    }
  }
}
