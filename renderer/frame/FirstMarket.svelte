<!-- The two ways to a real market, while every figure is still made up. -->
<script lang="ts">
  import PublicMarketButton from '../shared/PublicMarketButton.svelte';
  import SampleDeskButton from '../shared/SampleDeskButton.svelte';
  import { live } from '../state/live.svelte';
  import { session } from '../state/session.svelte';

  const status = live('marketStatus', () => null, ['market']);
  let dismissed = $state(false);
</script>

{#if status.value?.illustrative === 'all' && !dismissed && !session.catalogue.sample}
  <aside class="row small" aria-label="First market">
    <span class="warn">The rates and vols are made up until you load real ones.</span>
    <PublicMarketButton />
    <button type="button" onclick={() => (session.importing = {})}>Paste your own…</button>
    <SampleDeskButton />
    <span class="grow"></span>
    <button type="button" class="plain" onclick={() => (dismissed = true)}>Not now</button>
  </aside>
{/if}

<style>
  aside {
    padding: 0.2rem 0.7rem;
    border-bottom: 1px solid var(--line);
  }
</style>
