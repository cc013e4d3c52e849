const NODES = [-0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831, 0.906179845938664];
const WEIGHTS = [0.23692688505618908, 0.47862867049936647, 128 / 225, 0.47862867049936647, 0.23692688505618908];

/** Visits five Gauss-Legendre points in each piece of [`from`, `to`], cut at `kinks` and into lengths of `maxLength` at most. */
export function gaussLegendre(
  from: number,
  to: number,
  kinks: readonly number[],
  maxLength: number,
  visit: (x: number, weight: number) => void,
): void {
  const breakpoints = [from, ...kinks.filter((x) => x > from && x < to).sort((a, b) => a - b), to];
  for (let n = 1; n < breakpoints.length; n++) {
    const pieces = Math.ceil((breakpoints[n] - breakpoints[n - 1]) / maxLength);
    const half = (breakpoints[n] - breakpoints[n - 1]) / pieces / 2;
    for (let piece = 0; piece < pieces; piece++) {
      for (let k = 0; k < 5; k++) visit(breakpoints[n - 1] + half * (2 * piece + 1 + NODES[k]), half * WEIGHTS[k]);
    }
  }
}

/** The integral of a smooth function, by five points. */
export function gaussLegendrePiece(from: number, to: number, f: (x: number) => number): number {
  const half = (to - from) / 2;
  let total = 0;
  for (let k = 0; k < 5; k++) total += half * WEIGHTS[k] * f(from + half * (1 + NODES[k]));
  return total;
}
