<!-- A package's tab. -->
<script lang="ts">
  import { pluralise, locale, capitalise } from '../locale/format';
  import { live } from '../state/live.svelte';
  import type { PackageTab } from '../state/view.svelte';
  import { formatNetPremium } from '../shared/net-premium';

  const { tab }: { tab: PackageTab } = $props();
  const priced = live('pricePackage', () => ({ legs: tab.legs, shared: tab.shared, locale }), ['market']);
</script>

<span>Package of {pluralise(tab.legs.length, 'leg')}</span>
<span class:stale={priced.pending}>
  {#if priced.value?.price}{capitalise(formatNetPremium(priced.value.price))}{:else if priced.pending}Pricing…{:else}No
    price{/if}
  {#if tab.shared.counterparty}· {tab.shared.counterparty}{/if}
</span>
