<!-- One column's meaning, and its unit, scale, tenor or strike. -->
<script lang="ts">
  import {
    columnAt,
    columnName,
    filledRight,
    KEY,
    withDetails,
    withRole,
    type ColumnMapping,
    type Mapping,
    type TableView,
  } from './mapping';
  import { CHOICE_LABELS, UNITS } from './options';

  interface Props {
    table: TableView;
    mapping: Mapping;
    column: number;
    edit: (change: (current: Mapping) => Mapping) => void;
  }

  const { table, mapping, column, edit }: Props = $props();
  const SCALES = new Map([
    [1, 'Units'],
    [1e3, 'Thousands'],
    [1e6, 'Millions'],
    [1e9, 'Billions'],
  ]);

  const mapped = $derived(columnAt(mapping, column));
  const role = $derived(mapped && mapped.role in table.roles ? table.roles[mapped.role] : undefined);
  const name = $derived(columnName(table, mapping, column));
  const inferredUnit = $derived(columnAt(table.mapping, column)?.unit);
  /** Whether another column gives each row its tenor or strike. */
  const isPerRow = $derived(mapping.columns.some((other) => other.role === role?.per));
  const scale = $derived(mapped?.scale ?? 1);
  const set = (details: Partial<ColumnMapping>): void => edit((current) => withDetails(current, column, details));
</script>

<div>
  <select
    aria-label="Meaning of {name}"
    class:ignored={!mapped}
    data-tip={role?.label}
    value={mapped?.role ?? ''}
    onchange={({ currentTarget: { value } }) => edit((current) => withRole(current, table, column, value))}
  >
    <option value="">(ignored)</option>
    {#each Object.entries(table.roles) as [value, { label }] (value)}<option {value}>{label}</option>{/each}
    <option value={KEY}>Picks rows</option>
  </select>
  {#if role?.type === 'rate'}
    <select
      aria-label="Unit of {name}"
      value={mapped?.unit ?? ''}
      onchange={({ currentTarget: { value } }) => set({ unit: (value || undefined) as ColumnMapping['unit'] })}
    >
      <option value="">({inferredUnit && !mapped?.unit ? CHOICE_LABELS[inferredUnit] : 'unit'})</option>
      {#each UNITS as value (value)}<option {value}>{CHOICE_LABELS[value]}</option>{/each}
    </select>
  {:else if role?.type === 'amount'}
    <select
      aria-label="Scale of {name}"
      value={String(scale)}
      onchange={({ currentTarget: { value } }) => set({ scale: Number(value) })}
    >
      {#each SCALES as [factor, label] (factor)}<option value={String(factor)}>{label}</option>{/each}
      {#if !SCALES.has(scale)}<option value={String(scale)}>× {scale}</option>{/if}
    </select>
  {/if}
  {#if mapped && role?.per && !(isPerRow && !mapped[role.per])}
    {@const per = role.per}
    <span class="row">
      <input
        aria-label="{per === 'tenor' ? 'Tenor' : 'Strike'} of {name}"
        placeholder={per === 'tenor' ? 'such as 5Y' : '3% or ATM'}
        maxlength="60"
        autocomplete="off"
        value={mapped[per] ?? ''}
        oninput={({ currentTarget: { value } }) => set({ [per]: value || undefined })}
      />
      {#if column + 1 < table.width && !columnAt(mapping, column + 1)}
        <button
          type="button"
          aria-label="The same for the columns after {name}"
          data-tip="The same for the columns to the right"
          onclick={() => edit((current) => filledRight(current, table, mapped))}
        >
          →
        </button>
      {/if}
    </span>
  {/if}
</div>

<style>
  div {
    width: 100%;
    min-width: 7.6rem;
    display: grid;
    gap: 0.15rem;
    contain: inline-size;
    color: var(--text);
    font-weight: 400;
  }
  div :is(select, input, button) {
    height: 1.7rem;
  }
  .row {
    min-width: 0;
    gap: 0.15rem;
  }
  button {
    padding: 0 0.35rem;
  }
  .ignored {
    color: var(--muted);
  }
</style>
