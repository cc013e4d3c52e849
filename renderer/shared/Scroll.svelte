<!-- A region that scrolls, and that the keyboard can reach. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { label, stale = false, children }: { label: string; stale?: boolean; children: Snippet } = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div class="scroll grow" class:stale role="region" aria-label={label} aria-busy={stale} tabindex="0">
  {@render children()}
</div>
