import { findRoot } from './roots';

interface Sample {
  x: number;
  y: number;
}

const GOLDEN = (3 - Math.sqrt(5)) / 2;

/** From three samples whose middle one is nearest zero, the point between them where `f` turns back or crosses it. */
function turningPoint(f: (x: number) => number, left: number, middle: Sample, right: number): Sample {
  const side = Math.sign(middle.y);
  let low = left;
  let high = right;
  let best = middle;
  for (let step = 0; step < 40 && side * best.y > 0; step++) {
    const x = best.x + GOLDEN * ((high - best.x > best.x - low ? high : low) - best.x);
    const tried = { x, y: f(x) };
    const worse = side * tried.y < side * best.y ? best : tried;
    if (worse === best) best = tried;
    if (worse.x < best.x) low = worse.x;
    else high = worse.x;
  }
  return best;
}

/** The roots of `f` that a rising grid reveals, with any pair hidden in a dip. A value within `noise` of zero has no sign. */
export function findAllRoots(f: (x: number) => number, grid: readonly number[], noise: number): number[] {
  const hasSign = ({ y }: Sample): boolean => Math.abs(y) > noise;
  const samples = grid.map((x) => ({ x, y: f(x) })).filter(hasSign);
  const turns = samples.slice(1, -1).flatMap((middle, n) => {
    const dips = [samples[n], samples[n + 2]].every(({ y }) => Math.sign(middle.y) * (y - middle.y) > noise);
    return dips ? [turningPoint(f, samples[n].x, middle, samples[n + 2].x)] : [];
  });
  const points = [...samples, ...turns.filter(hasSign)].sort((a, b) => a.x - b.x);
  return points
    .slice(1)
    .flatMap(({ x, y }, n) => (y * points[n].y < 0 ? (findRoot(f, points[n].x, x, noise) ?? []) : []));
}
