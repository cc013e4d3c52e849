<!-- For each column that picks rows, the values whose rows are read. -->
<script lang="ts">
  import { columnName, KEY, withDetails, type ColumnMapping, type Mapping, type TableView } from './mapping';

  interface Props {
    table: TableView;
    mapping: Mapping;
    edit: (change: (current: Mapping) => Mapping) => void;
  }

  const { table, mapping, edit }: Props = $props();
  const MAX_KEPT = 200;
  const keys = $derived(mapping.columns.filter(({ role, keep }) => role === KEY || keep));

  function tick({ column, keep }: ColumnMapping, value: string, isKept: boolean): void {
    const others = (keep ?? table.keys[column] ?? []).filter((other) => other !== value);
    const kept = (isKept ? [...others, value] : others).slice(-MAX_KEPT);
    edit((current) => withDetails(current, column, { keep: kept }));
  }
</script>

{#each keys as key (key.column)}
  {@const label = `Rows where ${columnName(table, mapping, key.column)} is`}
  <div class="row flow" role="group" aria-label={label}>
    <span class="muted">{label}</span>
    {#each table.keys[key.column] ?? [] as value (value)}
      <label class="row">
        <input
          type="checkbox"
          checked={key.keep?.includes(value) ?? true}
          onchange={({ currentTarget }) => tick(key, value, currentTarget.checked)}
        />{value || '(blank)'}
      </label>
    {/each}
  </div>
{/each}

<style>
  div {
    flex: none;
    max-height: 4.6rem;
    gap: 0.1rem 0.7rem;
    overflow: auto;
  }
  label {
    gap: 0.1rem;
  }
</style>
