/** The middle of each bin of equal width, and how many values fall in it. Zero is on an edge, so no bin mixes gains and losses. */
export function histogram(values: number[], bins = 40): [number, number][] {
  const width = (Math.max(...values, 0) - Math.min(...values, 0)) / bins || 1;
  const binIndices = values.map((value) => Math.floor(value / width));
  const first = Math.min(...binIndices);
  const counts = Array.from({ length: Math.max(...binIndices) - first + 1 }, () => 0);
  for (const bin of binIndices) counts[bin - first]++;
  return counts.map((count, n) => [(first + n + 0.5) * width, count]);
}
