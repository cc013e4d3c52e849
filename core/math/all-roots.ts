import { findRoot } from './roots';

interface Sample {
  x: number;
  y: number;
}

const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;

/** Golden-section search for the extremum of `f` nearest zero, stopping early if `f` changes sign. */
function turningPoint(f: (x: number) => number, left: number, middle: Sample, right: number): Sample {
  const side = Math.sign(middle.y);
  let low = left;
  let high = right;
  let best = middle;
  for (let step = 0; step < 40 && side * best.y > 0; step++) {
    const x = best.x + GOLDEN_SECTION * ((high - best.x > best.x - low ? high : low) - best.x);
    const trial = { x, y: f(x) };
    const worse = side * trial.y < side * best.y ? best : trial;
    if (worse === best) best = trial;
    if (worse.x < best.x) low = worse.x;
    else high = worse.x;
  }
  return best;
}

/** The roots of `f` bracketed on an ascending grid, and any pair around a local extremum. A value within `noise` of zero has no sign. */
export function findAllRoots(f: (x: number) => number, grid: readonly number[], noise: number): number[] {
  const hasSign = ({ y }: Sample): boolean => Math.abs(y) > noise;
  const samples = grid.map((x) => ({ x, y: f(x) })).filter(hasSign);
  const extrema = samples.slice(1, -1).flatMap((middle, n) => {
    const isDip = [samples[n], samples[n + 2]].every(({ y }) => Math.sign(middle.y) * (y - middle.y) > noise);
    return isDip ? [turningPoint(f, samples[n].x, middle, samples[n + 2].x)] : [];
  });
  const points = [...samples, ...extrema.filter(hasSign)].sort((a, b) => a.x - b.x);
  return points
    .slice(1)
    .flatMap(({ x, y }, n) => (y * points[n].y < 0 ? (findRoot(f, points[n].x, x, noise) ?? []) : []));
}
