<!-- The desk's warnings, each to be ticked. `confirmed` goes back to the desk with the change. -->
<script lang="ts">
  import { withLocalDates } from '../locale/format';

  let { warnings, confirmed = $bindable() }: { warnings: readonly string[]; confirmed: string[] } = $props();

  function tick(warning: string, checked: boolean): void {
    confirmed = [...confirmed.filter((other) => other !== warning), ...(checked ? [warning] : [])];
  }
</script>

{#if warnings.length > 0}
  <div class="notice warn column scroll" role="group" aria-label="Queries">
    <strong>Tick to confirm, or cancel and correct</strong>
    {#each warnings as warning, n (n)}
      <label>
        <input
          type="checkbox"
          checked={confirmed.includes(warning)}
          onchange={({ currentTarget }) => tick(warning, currentTarget.checked)}
        />
        {withLocalDates(warning)}
      </label>
    {/each}
  </div>
{/if}

<style>
  label {
    display: flex;
    align-items: baseline;
    gap: 0.5rem;
    white-space: normal;
  }
  input {
    flex: none;
    width: auto;
    height: auto;
  }
</style>
