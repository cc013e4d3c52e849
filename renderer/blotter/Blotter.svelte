<script lang="ts">
  import Quotes from './Quotes.svelte';

  let search = $state('');
</script>

{#snippet toolbar()}
  <input
    class="grow"
    type="search"
    aria-label="Search"
    placeholder="Search id, counterparty, index, status or note"
    bind:value={search}
  />
{/snippet}

<div class="screen"><Quotes {search} {toolbar} /></div>

<style>
  .screen {
    display: flex;
  }
</style>
