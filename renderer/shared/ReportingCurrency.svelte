<script lang="ts">
  import { call } from '../client/api';
  import { live } from '../state/live.svelte';
  import { runAction } from '../state/session.svelte';
  import Field from './Field.svelte';

  const reporting = live('reportingCurrency', () => null, ['deals', 'market']);

  function choose(currency: string | undefined): void {
    if (currency) void runAction(async () => void (await call('chooseReportingCurrency', { currency })));
  }
</script>

{#if reporting.value}
  <div>
    <Field label="Report in" options={reporting.value.choices} bind:value={() => reporting.value?.currency, choose} />
  </div>
{/if}

<style>
  div {
    flex: 0 0 5.5rem;
  }
</style>
