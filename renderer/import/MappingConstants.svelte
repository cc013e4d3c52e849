<!-- The text that stands in every row for a column that the table lacks. -->
<script lang="ts">
  import { tick } from 'svelte';
  import Field from '../shared/Field.svelte';
  import { withConstant, type Mapping, type TableView } from './mapping';

  interface Props {
    table: TableView;
    mapping: Mapping;
    edit: (change: (current: Mapping) => Mapping) => void;
  }

  const { table, mapping, edit }: Props = $props();
  const MAX_LENGTH = 500;
  /** A constant keeps its field while that is empty. */
  let opened = $state<string[]>([]);
  let fields: HTMLElement;
  const lacking = $derived(
    Object.keys(table.roles).filter((role) => !mapping.columns.some((one) => one.role === role)),
  );
  const shown = $derived(
    [...new Set([...opened, ...Object.keys(mapping.constants)])].filter((role) => lacking.includes(role)),
  );
  const others = $derived(lacking.filter((role) => !shown.includes(role) && !table.roles[role].per));
  let chosen = $state('');
  const next = $derived(others.includes(chosen) ? chosen : '');

  function set(role: string, text: string | undefined): void {
    opened = shown;
    edit((current) => withConstant(current, role, text?.slice(0, MAX_LENGTH)));
  }

  async function add(): Promise<void> {
    opened = [...shown, next];
    await tick();
    [...fields.querySelectorAll('input')].at(-1)?.focus();
  }
</script>

<div class="row bottom flow" role="group" aria-label="Constants" bind:this={fields}>
  {#each shown as role (role)}
    <Field
      label="{table.roles[role].label}, every row"
      bind:value={() => mapping.constants[role], (text) => set(role, text)}
    />
  {/each}
  {#if others.length > 0}
    <Field
      label="A missing column"
      options={[['', '(choose)'], ...others.map((role): [string, string] => [role, table.roles[role].label])]}
      bind:value={() => next, (role) => (chosen = role ?? '')}
    />
    <button type="button" disabled={!next} onclick={add}>Give it a constant</button>
  {/if}
</div>

<style>
  div {
    flex: none;
    max-height: 7.5rem;
    overflow: auto;
  }
  div > :global(.field) {
    min-width: 9rem;
    flex: 0 1 min-content;
  }
</style>
