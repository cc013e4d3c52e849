import { categoryAxis, type Axis, type Series } from '../shared/axes';

const TENOR_BUCKETS = [0.25, 0.5, 1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 50];
const nameOf = (years: number): string => (years < 1 ? `${12 * years}M` : `${years}Y`);

/** Quotes' deltas as bars, bucketed to the nearest standard tenor and summed over curves. */
export function ladderChart<T extends { years: number }>(
  nodes: T[],
  measures: Record<string, (node: T) => number>,
): { x: Axis; series: Series[] } {
  const nearest = ({ years }: T): number =>
    TENOR_BUCKETS.reduce((best, term) => (Math.abs(term - years) < Math.abs(best - years) ? term : best));
  const last = Math.max(
    5,
    ...nodes.filter((node) => Object.values(measures).some((of) => Math.abs(of(node)) >= 0.5)).map(nearest),
  );
  const terms = TENOR_BUCKETS.filter((term) => term <= last);
  const series = Object.entries(measures).map(([label, of], n): Series => ({
    label,
    style: 'bars',
    colour: n === 0 ? 5 : 0,
    points: terms.map((term, index) => [
      index,
      nodes.filter((node) => nearest(node) === term).reduce((total, node) => total + of(node), 0),
    ]),
  }));
  return { x: categoryAxis('Term of the quote', terms.map(nameOf)), series };
}
