<script lang="ts">
  import Field from '../shared/Field.svelte';
  import { session } from '../state/session.svelte';
  import { CHOICE_LABELS, CONTROLS, KINDS } from './options';

  let {
    typed = $bindable(),
    kind,
  }: { typed: Record<string, string | undefined>; kind: keyof typeof KINDS | undefined } = $props();
  const AS_FILE: [string, string] = ['', '(from the file)'];
</script>

<Field
  label="Read as"
  options={[['', kind ? `(${KINDS[kind]})` : '(from the file)'], ...Object.entries(KINDS)]}
  bind:value={typed.as}
/>
{#if kind !== 'trades' && kind !== 'market' && kind !== 'history'}
  <Field
    label="Index"
    options={[AS_FILE, ...session.catalogue.indices.map(({ name }) => name)]}
    bind:value={typed.index}
  />
{/if}
{#each Object.entries(CONTROLS).filter(([name, { kinds }]) => typed[name] || (name === 'dayCount' && typed.compounding) || (kind && kinds.includes(kind))) as [name, { label, choices }] (name)}
  <Field
    {label}
    placeholder="from the file"
    options={choices && [AS_FILE, ...choices.map((value): [string, string] => [value, CHOICE_LABELS[value] ?? value])]}
    bind:value={typed[name]}
  />
{/each}
