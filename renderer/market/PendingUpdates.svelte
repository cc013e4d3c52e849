<!-- Linked files and fetches that were not used, each with the way to use it. -->
<script lang="ts">
  import { call } from '../client/api';
  import { withLocalDates } from '../locale/format';
  import { live } from '../state/live.svelte';
  import { runAction } from '../state/session.svelte';
  import { sendChange } from './edit';

  const links = live('links', () => null, ['library']);
  const sources = live('publicSources', () => null, ['market', 'library']);
  const fetchWarnings = $derived(sources.value?.last?.heldBack ? (sources.value.last.warnings ?? []) : []);

  const useLink = (id: number): Promise<void> =>
    runAction(() => sendChange((confirmed) => call('acceptLink', { id, confirmed })));
  const useFetch = (): Promise<void> =>
    runAction(() => sendChange((confirmed) => call('acceptPublic', { what: 'market', confirmed })));
</script>

{#each links.value ?? [] as { id, name, as, error } (id)}
  {#if error}
    <div class="row notice" role="status">
      <span class="grow warn">
        The last save of <strong>{name}</strong> was not used, so the last good market stands: {withLocalDates(error)}
      </span>
      {#if as}<button type="button" onclick={() => useLink(id)}>Review and use…</button>{/if}
    </div>
  {/if}
{/each}
{#if fetchWarnings.length > 0}
  <div class="row notice" role="status">
    <span class="grow warn">The public market was held back. {withLocalDates(fetchWarnings.join(' '))}</span>
    <button type="button" onclick={useFetch}>Review and use…</button>
  </div>
{/if}
