<!-- What a figure rests on: the most serious warning, with the others folded behind it. -->
<script lang="ts">
  import type { GradedWarning } from '../../electron/runtime/protocol';
  import { withLocalDates } from '../locale/format';
  import { formatWarningLabels } from './warnings';

  const { warnings }: { warnings: readonly GradedWarning[] | null | undefined } = $props();
  let open = $state(false);
  const collapsed = $derived(warnings?.slice(1) ?? []);
  const collapsedLabels = $derived(formatWarningLabels(collapsed));
</script>

{#if warnings?.length}
  <div class="warnings small" role="group" aria-label="Warnings">
    <ul>
      {#each warnings as { code, text, severity }, n (text)}
        <li
          class={severity === 'info' ? 'muted' : 'warn'}
          data-code={code}
          data-severity={severity}
          hidden={n > 0 && !open}
        >
          {#if severity === 'serious'}<b role="img" aria-label="Serious:">⚠</b>{/if}
          {withLocalDates(text)}
        </li>
      {/each}
    </ul>
    {#if collapsed.length > 0}
      <button
        type="button"
        class:warn={!open && collapsedLabels !== ''}
        aria-expanded={open}
        data-tip={open || collapsedLabels === '' ? undefined : `Also: ${collapsedLabels}.`}
        onclick={() => (open = !open)}
      >
        {open ? 'Fewer' : `${collapsed.length} more`}
      </button>
    {/if}
  </div>
{/if}

<style>
  .warnings {
    flex: none;
    display: flex;
    align-items: flex-start;
    gap: 0.6rem;
  }
  ul {
    flex: 0 1 auto;
    min-width: 0;
    display: grid;
    gap: 0.15rem;
    margin: 0;
    padding: 0;
    list-style: none;
    overflow-wrap: anywhere;
  }
  button {
    flex: none;
    min-height: 0;
    height: auto;
    padding: 0 0.45rem;
    font-size: inherit;
    line-height: inherit;
    white-space: nowrap;
  }
</style>
