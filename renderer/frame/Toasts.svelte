<script lang="ts">
  import { capitalise } from '../locale/format';
  import Jobs from '../shared/Jobs.svelte';
  import { dismiss, session } from '../state/session.svelte';
</script>

<aside class="column" aria-label="Messages" aria-live="polite">
  {#each session.toasts as { id, text, bad } (id)}
    <div class="row notice {bad ? 'bad' : 'good'}" role={bad ? 'alert' : 'status'}>
      <span class="grow">{capitalise(text)}</span>
      <button type="button" class="plain" aria-label="Dismiss" onclick={() => dismiss(id)}>✕</button>
    </div>
  {/each}
  <Jobs />
</aside>

<style>
  aside {
    position: fixed;
    z-index: 10;
    right: 1rem;
    bottom: 1rem;
    max-width: 34rem;
  }
  aside > :global(*) {
    padding: 0.55rem 0.8rem;
    border-radius: 4px;
    background: var(--raised);
    box-shadow:
      0 0 0 1px var(--edge),
      0 0.3rem 1rem #0005;
  }
  span {
    color: var(--text);
  }
</style>
