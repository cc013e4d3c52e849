<!-- One group of a loan's fields, each with its error. -->
<script lang="ts">
  import Field from '../shared/Field.svelte';
  import type { LoanSection } from './loan-fields';

  interface Props {
    section: LoanSection;
    typed: Record<string, string>;
    fieldError: (field: string) => string | undefined;
    onedit: (field: string, text: string) => void;
    /** Those that apply, if not all do. */
    only?: readonly string[];
  }

  const { section, typed, fieldError, onedit, only }: Props = $props();
</script>

{#each Object.entries(section) as [field, spec] (field)}
  {#if spec && (!only || only.includes(field))}
    <Field
      label={spec.label}
      tip={spec.tip}
      placeholder={spec.hint}
      wide={spec.wide}
      list={spec.list}
      options={spec.options && [...(spec.optional ? [['', 'usual'] as const] : []), ...spec.options()]}
      error={fieldError(field)}
      bind:value={() => typed[field], (text) => onedit(field, text ?? '')}
    />
  {/if}
{/each}
