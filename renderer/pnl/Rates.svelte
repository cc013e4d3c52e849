<!-- The exchange rates at each end of a P&L, or which are missing and where to enter them. -->
<script lang="ts">
  import { withLocalDates } from '../locale/format';
  import FxRates from '../shared/FxRates.svelte';
  import Notice from '../shared/Notice.svelte';
  import { requiresRight } from '../state/sharing.svelte';
  import { showTab } from '../state/view.svelte';
  import EnterRates from './EnterRates.svelte';
  import type { Report } from './parts';

  const { report }: { report: Report } = $props();
  let entries = $state.raw<Report['rateEntries']>();
  const lacksAny = $derived(report.rateEntries.some(({ rate }) => rate === null));
</script>

{#if report.missingRates}
  <div class="grow"><Notice kind="warn" text={withLocalDates(report.missingRates)} /></div>
{:else}
  {#if report.openingRates.length > 0}
    <span class="small muted">Opening</span>
    <FxRates rates={report.openingRates} />
  {/if}
  {#if report.closingRates.length > 0}
    <span class="small muted" class:after={report.openingRates.length > 0}>Closing</span>
    <FxRates rates={report.closingRates} />
  {/if}
{/if}
{#if report.inUseLacksRate}
  <button type="button" onclick={() => showTab('market', { 'market-tab': 'fx' })}>Add FX rates</button>
{/if}
{#if report.rateEntries.length > 0}
  <button
    type="button"
    class:primary={lacksAny}
    onclick={() => (entries = report.rateEntries)}
    {...requiresRight('trade')}
  >
    {lacksAny ? 'Enter past rates…' : 'Correct past rates…'}
  </button>
{/if}
{#if entries}<EnterRates {entries} onclose={() => (entries = undefined)} />{/if}

<style>
  .after {
    margin-left: 1rem;
  }
</style>
