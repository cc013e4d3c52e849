<!-- Sums by currency and in the reporting currency, with a count of the unpriced rows and the warnings of the rest. -->
<script lang="ts" generics="Row extends { currency: string }">
  import type { WarningLabel } from '../../electron/runtime/protocol';
  import { cash } from '../locale/format';
  import { formatCount, formatSum, totalOf, type Conversion, type Sum } from './sums';

  interface Props {
    rows: Row[];
    noun: string;
    sums: Sum<Row>[];
    warningsOf: (row: Row) => readonly WarningLabel[];
    /** The status of a row that is counted apart. */
    endedAs?: (row: Row) => string | false;
    conversion?: Conversion | undefined;
    stale: boolean;
  }

  const { rows, noun, sums, warningsOf, endedAs, conversion, stale }: Props = $props();

  function formatWarnings(some: Row[]): string {
    const warned: Record<string, { count: number; serious: boolean }> = {};
    for (const row of some)
      for (const { label, severity } of warningsOf(row))
        (warned[label] ??= { count: 0, serious: severity === 'serious' }).count++;
    return Object.entries(warned)
      .sort(([, a], [, b]) => Number(b.serious) - Number(a.serious) || b.count - a.count)
      .map(([label, { count }]) => (count === some.length ? label : `${label} (${cash(count)})`))
      .join('; ');
  }

  const byCurrency = $derived.by(() => {
    const found: Record<string, Row[]> = {};
    for (const row of rows) (found[row.currency] ??= []).push(row);
    return Object.entries(found)
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([currency, own]) => ({ currency, own, warnings: formatWarnings(own) }));
  });
  const isConverted = $derived(conversion && byCurrency.some(({ currency }) => currency !== conversion.currency));
</script>

{#snippet line(name: string, some: Row[], warnings: string, into?: Conversion)}
  {@const { amounts, omitted } = totalOf(some, sums, into)}
  <tr>
    <th scope="row">
      <strong>{name}</strong> <span class="muted">{formatCount(some, noun, endedAs)}</span>
      {#if omitted > 0 && !stale}<span class="bad">· lacks {cash(omitted)} that cannot be priced</span>{/if}
      {#if warnings}<span class="warn">· {warnings}</span>{/if}
    </th>
    {#each sums as sum, n (n)}<td class:stale={sum.stale && !stale}>{formatSum(sum, amounts[n])}</td>{/each}
  </tr>
{/snippet}

<table class:stale aria-label="Totals by currency">
  <thead>
    <tr>
      <th>Totals of the rows shown</th>{#each sums as { label } (label)}<th>{label}</th>{/each}
    </tr>
  </thead>
  <tbody>
    {#each byCurrency as { currency, own, warnings } (currency)}{@render line(currency, own, warnings)}{/each}
  </tbody>
  {#if conversion && isConverted}
    <tfoot>{@render line(`Total in ${conversion.currency}`, rows, '', conversion)}</tfoot>
  {/if}
</table>

<style>
  :is(tbody, tfoot) th {
    white-space: normal;
  }
  tfoot th span {
    font-weight: 400;
  }
</style>
