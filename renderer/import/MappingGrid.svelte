<!-- The file's cells, with the header and the rows of data marked, under each column's controls. -->
<script lang="ts">
  import { pluralise } from '../locale/format';
  import Scroll from '../shared/Scroll.svelte';
  import MappingColumn from './MappingColumn.svelte';
  import { columnAt, type Mapping, type TableView } from './mapping';

  interface Props {
    table: TableView;
    mapping: Mapping | undefined;
    edit: (change: (current: Mapping) => Mapping) => void;
    onheader: (line: number) => void;
  }

  const { table, mapping, edit, onheader }: Props = $props();
  const columns = $derived(Array.from({ length: table.width }, (_, column) => column));

  function partOf({ line, cells }: TableView['rows'][number]): 'header' | 'data' | 'outside' {
    if (line === mapping?.headerRow) return 'header';
    if (!mapping || line < mapping.firstRow || line > (mapping.lastRow ?? Infinity)) return 'outside';
    const isKept = mapping.columns.every(
      ({ column, keep }) =>
        !keep ||
        column >= table.width ||
        keep.some((value) => value.slice(0, 80).toLowerCase() === (cells.at(column) ?? '').toLowerCase()),
    );
    return isKept ? 'data' : 'outside';
  }

  let grid: HTMLElement;
  const firstRow = $derived(table.mapping?.firstRow);
  // A table may start far below its title.
  $effect(() => {
    if (firstRow !== undefined) grid.querySelector('tr.data')?.scrollIntoView({ block: 'center' });
  });
</script>

<Scroll label="The file’s cells">
  <table bind:this={grid}>
    {#if mapping}
      <thead>
        <tr>
          <th scope="col"><span class="unseen">Row</span></th>
          {#each columns as column (column)}<th scope="col">
              <MappingColumn {table} {mapping} {column} {edit} />
            </th>{/each}
        </tr>
      </thead>
    {/if}
    <tbody>
      {#each table.rows as row, n (row.line)}
        {@const part = partOf(row)}
        <tr class={part} class:gap={n > 0 && table.rows[n - 1].line < row.line - 1}>
          <th scope="row">
            <button
              type="button"
              class="plain"
              tabindex="-1"
              data-tip="Make this the header row"
              onclick={() => onheader(row.line)}
            >
              {row.line}
            </button>
          </th>
          {#if part === 'outside' && row.cells.length === 1}
            <td colspan={table.width} class="caption">{row.cells[0]}</td>
          {:else}
            {#each columns as column (column)}
              <td class:mapped={columnAt(mapping, column)}>{row.cells.at(column)}</td>
            {/each}
          {/if}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if table.moreColumns > 0}<p class="small muted">And {pluralise(table.moreColumns, 'more column')}.</p>{/if}
</Scroll>

<style>
  table {
    width: auto;
  }
  thead th {
    padding: 0.2rem;
    vertical-align: top;
  }
  td {
    max-width: 12rem;
    overflow: hidden;
    border-left: 1px solid var(--line);
    text-align: left;
    text-overflow: ellipsis;
    color: var(--muted);
  }
  td.caption {
    max-width: 0;
    white-space: normal;
  }
  tbody th {
    position: sticky;
    left: 0;
    padding: 0;
    border-right: 3px solid transparent;
    background: var(--raised);
    color: var(--muted);
  }
  tbody th button {
    width: 100%;
    padding: 0.22rem 0.5rem;
    text-align: right;
  }
  .header td {
    background: color-mix(in srgb, var(--accent) 22%, transparent);
    color: var(--text);
    font-weight: 600;
  }
  :is(.header, .data) th {
    border-right-color: var(--accent);
  }
  .data .mapped {
    background: color-mix(in srgb, var(--accent) 9%, transparent);
    color: var(--text);
  }
  .gap > * {
    border-top: 3px double var(--edge);
  }
</style>
