<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, children }: { title: string; children?: Snippet } = $props();
</script>

<div class="empty">
  <h2>{title}</h2>
  {@render children?.()}
</div>

<style>
  .empty {
    flex: 1;
    max-width: 34rem;
    margin: auto;
    padding: 1rem;
    display: flex;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 0.6rem;
    text-align: center;
    color: var(--muted);
  }
  h2,
  .empty :global(button:not(.primary)) {
    color: var(--text);
  }
</style>
