export const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let n = 0; n < a.length; n++) total += a[n] * b[n];
  return total;
}

/** `count` evenly spaced points, both ends included. */
export const linspace = (from: number, to: number, count: number): number[] =>
  range(count).map((i) => from + ((to - from) * i) / (count - 1));

/** Binary search: the index of the first entry of an ascending list that is not below `x`; the list's length if there is none. */
export function lowerBound(sorted: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A point between two nodes: (1 − share) of `low` and `share` of `high`. On or outside a node, both are that node. */
export interface Between {
  low: number;
  high: number;
  share: number;
}

export const between = (): Between => ({ low: 0, high: 0, share: 0 });

export function locate(sorted: ArrayLike<number>, x: number, out: Between = between()): Between {
  const high = Math.min(lowerBound(sorted, x), sorted.length - 1);
  const inside = high > 0 && x < sorted[high];
  out.high = high;
  out.low = inside ? high - 1 : high;
  out.share = inside ? (x - sorted[high - 1]) / (sorted[high] - sorted[high - 1]) : 0;
  return out;
}

/** Linear interpolation, flat extrapolation. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  const { low, high, share } = locate(xs, x);
  return ys[low] + share * (ys[high] - ys[low]);
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function findDuplicate<T>(values: readonly T[], keyOf: (value: T) => unknown): T | undefined {
  const keys = values.map(keyOf);
  return values.find((_, n) => keys.indexOf(keys[n]) !== n);
}

/** A view of the nth column of a column-major matrix with `length` rows. */
export const columnIn = <T extends Int32Array | Float64Array>(cells: T, length: number, n: number): T =>
  cells.subarray(n * length, (n + 1) * length) as T;
