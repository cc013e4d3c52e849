<!-- On a shared desk: whose market this is, and the ways between one's own and the published one. -->
<script lang="ts">
  import { session } from '../state/session.svelte';
  import { requiresRight } from '../state/sharing.svelte';
  import { askToPublish, formatPublicationStatus, takePublished } from './publishing';
</script>

{#if session.shared}
  {@const { published, working } = session.shared}
  {@const following = published !== null && working === 'published'}
  <div class="row" role="group" aria-label="Published market">
    <p class="grow" class:muted={following} class:warn={working === 'superseded'}>
      {formatPublicationStatus(session.shared)}
    </p>
    <button type="button" disabled={!published || following} onclick={takePublished}>Take the published market</button>
    <button type="button" class="primary" disabled={following} onclick={askToPublish} {...requiresRight('trade')}>
      Publish…
    </button>
  </div>
{/if}

<style>
  div {
    padding-bottom: 0.5rem;
    border-bottom: 1px solid var(--line);
  }
</style>
