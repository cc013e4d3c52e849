<!-- The file as a grid, with all that decides how it is read. -->
<script lang="ts">
  import { call } from '../client/api';
  import Field from '../shared/Field.svelte';
  import Notice from '../shared/Notice.svelte';
  import { saveAs } from '../state/saving';
  import MappingConstants from './MappingConstants.svelte';
  import MappingGrid from './MappingGrid.svelte';
  import MappingKeys from './MappingKeys.svelte';
  import type { Mapping, TableView } from './mapping';
  import type { ReadingChoices } from './reading-choices.svelte';

  const { table, choices, onsave }: { table: TableView; choices: ReadingChoices; onsave: () => unknown } = $props();
  const mapping = $derived(choices.mapping ?? table.mapping);
  const { unrecognised } = $derived(table);
  const edit = (change: (current: Mapping) => Mapping): void => choices.edit(table, change);

  const rowIn = (text = ''): number | null => (/^\s*[1-9]\d{0,6}\s*$/.test(text) ? Number(text) : null);
  const setHeader = (headerRow: number | null): void =>
    edit((current) => ({ ...current, headerRow, firstRow: headerRow === null ? current.firstRow : headerRow + 1 }));

  const blocks = $derived(
    table.blocks.map(({ title, firstRow, lastRow }, n): [string, string] => [
      String(n),
      `Rows ${firstRow} to ${lastRow}${title && `: ${title}`}`,
    ]),
  );
  const block = $derived.by(() => {
    const { firstRow = 1, lastRow } = mapping ?? {};
    const touched = table.blocks.filter((one) => one.lastRow >= firstRow && one.firstRow <= (lastRow ?? Infinity));
    return touched.length === 1 ? String(table.blocks.indexOf(touched[0])) : '';
  });

  function chooseBlock(place = ''): void {
    if (place === '') return choices.detectIn(undefined);
    const n = Number(place);
    choices.detectIn({ from: n === 0 ? 1 : table.blocks[n - 1].lastRow + 1, to: table.blocks[n].lastRow });
  }

  function turnOver(transposed: boolean): void {
    if (transposed) choices.detectIn('transposed');
    else if (choices.region === 'transposed') choices.detectIn(undefined);
    else edit((current) => ({ ...current, transposed, headerRow: 1, firstRow: 2, lastRow: null, columns: [] }));
  }
</script>

<div class="column" role="group" aria-label="Mapping">
  <div class="row bottom flow places">
    {#if table.sheets.length > 1}
      <Field
        label="Workbook sheet"
        options={table.sheets}
        bind:value={() => table.sheet, (sheet) => choices.setOption('sheet', sheet, table)}
      />
    {/if}
    {#if blocks.length > 1 && !mapping?.transposed}
      <Field label="Block" options={[['', '(all)'], ...blocks]} bind:value={() => block, chooseBlock} />
    {/if}
    {#if mapping}
      <div class="row rows">
        <Field
          label="Header row"
          placeholder="none"
          bind:value={() => mapping.headerRow?.toString(), (text) => setHeader(rowIn(text))}
        />
        <Field
          label="First row"
          bind:value={
            () => String(mapping.firstRow),
            (text) => edit((current) => ({ ...current, firstRow: rowIn(text) ?? current.firstRow }))
          }
        />
        <Field
          label="Last row"
          placeholder="the end"
          bind:value={
            () => mapping.lastRow?.toString(), (text) => edit((current) => ({ ...current, lastRow: rowIn(text) }))
          }
        />
      </div>
      <label class="row turn">
        <input
          type="checkbox"
          checked={mapping.transposed === true}
          onchange={({ currentTarget }) => turnOver(currentTarget.checked)}
        />
        Swap rows and columns
      </label>
    {/if}
  </div>
  {#if table.passedOver}
    {@const { why, mapping: remembered } = table.passedOver}
    <div class="row notice warn">
      <span class="grow">
        Your remembered mapping was not used: {why
          .replace('its', 'this file’s')
          .replace('the layout’s', 'the earlier one')}.
      </span>
      <button type="button" onclick={() => (choices.mapping = remembered)}>Start from it</button>
    </div>
  {/if}
  {#if unrecognised.length > 0}
    <Notice
      kind="warn"
      text="Not understood: {unrecognised.map((word) => `“${word}”`).join(', ')}. Check whether it changes the meaning."
    />
  {/if}
  <MappingGrid {table} {mapping} {edit} onheader={setHeader} />
  {#if mapping}
    <MappingKeys {table} {mapping} {edit} />
    <MappingConstants {table} {mapping} {edit} />
    <div class="row">
      <button type="button" onclick={onsave}>Save mapping…</button>
      <button type="button" onclick={() => saveAs(() => call('tableTemplate', { kind: mapping.as }))}>
        Download a template
      </button>
      {#if choices.mapping ?? table.rememberedId}
        <button type="button" onclick={() => choices.detectIn(undefined)}>Detect again</button>
      {/if}
    </div>
  {:else}
    <p class="muted">Choose what to read it as, and its columns can then be mapped.</p>
  {/if}
</div>

<style>
  .places > :global(.field) {
    flex: 0 1 11rem;
  }
  .rows {
    width: 16rem;
  }
  .turn {
    height: 1.95rem;
  }
</style>
