<!-- Names, on every screen, the stored records that this release cannot read. -->
<script lang="ts">
  import { pluralise } from '../locale/format';
  import { live } from '../state/live.svelte';

  const found = live('unreadableRecords', () => null, ['deals', 'quotes', 'library', 'limits', 'loans', 'sharing']);
</script>

{#if found.value?.length}
  <details class="notice bad" open={found.value.length <= 2}>
    <summary>{pluralise(found.value.length, 'stored record')} cannot be read</summary>
    {#each found.value as message, n (n)}<p>{message}</p>{/each}
  </details>
{/if}

<style>
  details {
    flex: none;
    max-height: 9rem;
    margin: 0 0.6rem 0.6rem;
    overflow: auto;
    overflow-wrap: anywhere;
  }
</style>
