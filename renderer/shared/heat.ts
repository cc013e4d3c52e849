/** Cell shading, light enough to keep the figures legible in both themes. */
const tint = (series: number, share: number): string =>
  `color-mix(in srgb, var(--series-${series}) ${Math.round(32 * share)}%, transparent)`;

/** Shades from the lowest of `values` to the highest. */
export function heatScale(values: (number | null)[]): (value: number | null) => string | undefined {
  const known = values.filter((value) => value !== null);
  const low = Math.min(...known);
  const high = Math.max(...known);
  return (value) => (value === null || high === low ? undefined : tint(0, (value - low) / (high - low)));
}

/** Shades gains and losses apart, by size. */
export function signedScale(values: (number | null)[]): (value: number | null) => string | undefined {
  const maxAbs = Math.max(1e-9, ...values.map((value) => Math.abs(value ?? 0)));
  return (value) => (value ? tint(value > 0 ? 2 : 3, Math.sqrt(Math.abs(value) / maxAbs)) : undefined);
}
