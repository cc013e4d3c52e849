<script lang="ts">
  import { live } from '../state/live.svelte';
  import { formatAge } from '../market/age';
  import { formatPublicationStatus } from '../market/publishing';
  import { pluralise, date, timeOrDate } from '../locale/format';
  import { session } from '../state/session.svelte';
  import { view } from '../state/view.svelte';

  const status = live('marketStatus', () => null, ['market', 'library']);
  const TONES = { published: 'muted', own: 'warn', superseded: 'bad' };

  const ownership = $derived.by(() => {
    if (!session.shared) return undefined;
    const { published, working } = session.shared;
    if (!published) return 'Not published';
    if (working !== 'published') return working === 'own' ? 'Your own' : 'Your own, overtaken';
    return published.by ? `Published ${timeOrDate(published.by.at)}, ${published.by.user}` : 'Published';
  });
</script>

{#if status.value}
  {@const { asOf, name, stale, illustrative, ages } = status.value}
  {@const staleParts = ages.filter((age) => age.stale).sort((a, b) => b.days - a.days)}
  <button
    type="button"
    class="plain row"
    data-testid="market-badge"
    data-tip="Every price is on this market{name ? `: ${name}` : ''}. Click to see or change it."
    onclick={() => (view.screen = 'market')}
  >
    {#if session.shared}
      <span class="shared small" data-tip={formatPublicationStatus(session.shared)}>
        <span><span class="muted">Market</span> <strong>{date(asOf)}</strong></span>
        <span class="whose {TONES[session.shared.working]}">{ownership}</span>
      </span>
    {:else}
      <span class="muted">Market</span>
      <strong>{date(asOf)}</strong>
    {/if}
    {#if illustrative !== 'none'}<span class="chip warn">
        {illustrative === 'all' ? 'Illustrative' : 'Partly illustrative'}
      </span>{/if}
    {#if status.value.badLinks.length > 0}<span class="chip bad" data-tip={status.value.badLinks.join(' ')}>
        Linked file not used
      </span>{/if}
    {#if staleParts.length > 0}
      <span class="chip bad" data-tip={staleParts.map((age) => `${age.part}: ${formatAge(age)}.`).join(' ')}>
        Stale · {pluralise(staleParts[0].days, 'day')}
      </span>
    {:else if stale}<span class="chip bad">Stale</span>{/if}
  </button>
{/if}

<style>
  .shared {
    display: grid;
    line-height: 1.15;
  }
  .whose {
    max-width: 11.5rem;
    overflow: hidden;
    text-overflow: ellipsis;
  }
</style>
