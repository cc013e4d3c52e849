<script lang="ts">
  import { live } from '../state/live.svelte';
  import { formatNetPremium } from '../shared/net-premium';

  const { id }: { id: string } = $props();
  const saved = live('savedPackage', () => ({ id }), []);
</script>

{#if saved.value}
  <p>
    Package {id} is traded whole, as Q{saved.value.quotes.join(', Q')}:
    <strong>{formatNetPremium(saved.value)}</strong>.
  </p>
{/if}
