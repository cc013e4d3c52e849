<!-- Narrow tables stand side by side; wide ones take turns. A printed figure has a column of its own beside ours. -->
<script lang="ts">
  import Table, { type TableCell } from '../shared/Table.svelte';
  import Tabs from '../shared/Tabs.svelte';
  import { persistedChoice } from '../state/view.svelte';
  import { formatInUnit, type StudyView } from './units';

  type StudyTable = StudyView['tables'][number];
  const { tables }: { tables: StudyTable[] } = $props();
  const open = persistedChoice('study-table', () => tables.map(({ title }) => title));

  function laidOut({ columns, rows }: StudyTable): { heads: TableCell[]; rows: TableCell[][] } {
    const printedIn = (cell: StudyTable['rows'][number][number]): number | undefined =>
      Array.isArray(cell) ? (cell[1] ?? undefined) : undefined;
    const paired = columns.map((_, n) => rows.some((row) => printedIn(row[n]) !== undefined));
    return {
      heads: columns.flatMap(([head], n) => (paired[n] ? [head, { text: 'printed', tone: 'warn' }] : [head])),
      rows: rows.map((row) =>
        row.flatMap((cell, n) => {
          const ours =
            typeof cell === 'string' ? cell : formatInUnit(Array.isArray(cell) ? cell[0] : cell, columns[n][1]);
          const printed = printedIn(cell);
          return paired[n]
            ? [ours, { text: printed === undefined ? '' : formatInUnit(printed, columns[n][1]), tone: 'warn' }]
            : [ours];
        }),
      ),
    };
  }
</script>

{#if tables.length > 3}
  <div class="column">
    <Tabs
      label="Exhibits"
      tabs={Object.fromEntries(tables.map(({ title }) => [title, title]))}
      bind:value={open.value}
    />
    <Table label={open.value} {...laidOut(tables.find(({ title }) => title === open.value) ?? tables[0])} />
  </div>
{:else}
  {#each tables as table (table.title)}
    <div class="column">
      <h2 class="caption">{table.title}</h2>
      <Table label={table.title} {...laidOut(table)} />
    </div>
  {/each}
{/if}
