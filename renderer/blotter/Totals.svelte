<!-- Sums by currency, never across them, with a count of the unpriced rows and the warnings of the rest. -->
<script lang="ts" generics="Row extends { currency: string }">
  import type { WarningLabel } from '../../electron/runtime/protocol';
  import { cash, pluralise } from '../locale/format';

  interface Props {
    rows: Row[];
    noun: string;
    sums: Record<string, (row: Row) => number | null>;
    warningsOf: (row: Row) => readonly WarningLabel[];
    stale: boolean;
  }

  interface Total {
    count: number;
    failures: number;
    amounts: number[];
    /** By label, how many rows have it. */
    warned: Record<string, { count: number; serious: boolean }>;
  }

  const { rows, noun, sums, warningsOf, stale }: Props = $props();

  const totals = $derived.by(() => {
    const getters = Object.values(sums);
    const byCurrency: Record<string, Total> = {};
    for (const row of rows) {
      const total = (byCurrency[row.currency] ??= { count: 0, failures: 0, amounts: getters.map(() => 0), warned: {} });
      const values = getters.map((get) => get(row));
      total.count++;
      if (values.includes(null)) total.failures++;
      for (const { label, severity } of warningsOf(row))
        (total.warned[label] ??= { count: 0, serious: severity === 'serious' }).count++;
      values.forEach((value, n) => (total.amounts[n] += value ?? 0));
    }
    return Object.entries(byCurrency).sort(([a], [b]) => a.localeCompare(b));
  });

  const formatWarnings = ({ count, warned }: Total): string =>
    Object.entries(warned)
      .sort(([, a], [, b]) => Number(b.serious) - Number(a.serious) || b.count - a.count)
      .map(([label, some]) => (some.count === count ? label : `${label} (${cash(some.count)})`))
      .join('; ');
</script>

<table class:stale aria-label="Totals by currency">
  <thead>
    <tr>
      <th>Totals of the rows shown</th>{#each Object.keys(sums) as label (label)}<th>{label}</th>{/each}
    </tr>
  </thead>
  <tbody>
    {#each totals as [currency, total] (currency)}
      {@const { count, failures, amounts } = total}
      {@const warnings = formatWarnings(total)}
      <tr>
        <th scope="row">
          <strong>{currency}</strong> <span class="muted">{pluralise(count, noun)}</span>
          {#if failures > 0 && !stale}<span class="bad">· lacks {cash(failures)} that cannot be priced</span>{/if}
          {#if warnings}<span class="warn">· {warnings}</span>{/if}
        </th>
        {#each amounts as amount, n (n)}<td>{cash(failures === count && amount === 0 ? null : amount)}</td>{/each}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  tbody th {
    white-space: normal;
  }
</style>
