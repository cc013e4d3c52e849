<script lang="ts">
  import { cash, percent } from '../locale/format';
  import type { LimitLines } from './limit-lines.svelte';
  import { showLimits } from './links';
  import Panel from './Panel.svelte';

  const { limits }: { limits: LimitLines } = $props();
  const NEAR_LIMIT = 0.8;
</script>

<Panel title="Limits" note={limits.value?.length ? 'the most used first' : undefined} source={limits} fills>
  {#each limits.value ?? [] as { book, measure, currency, used, limit, share, breached, isIncomplete, show }, n (n)}
    <button
      type="button"
      class="line"
      class:bad={breached}
      class:warn={!breached && (isIncomplete || (share ?? 0) >= NEAR_LIMIT)}
      data-tip="{currency} {cash(used)} against {cash(limit)}.{isIncomplete ? ' It is not fully measured.' : ''}"
      onclick={show}
    >
      <span class="clip name">{book}</span>
      <span class="clip muted">{measure}</span>
      <span class="track"><span style:width="{Math.min(share ?? 0, 1) * 100}%"></span></span>
      <span class="amount" class:warned={isIncomplete}>{breached ? '▲ ' : ''}{percent(share, 0)}</span>
    </button>
  {:else}
    <button type="button" class="line muted" onclick={() => showLimits()}>None is set. Set limits…</button>
  {/each}
</Panel>

<style>
  .line:has(.track) {
    grid-template-columns: minmax(0, 1fr) minmax(0, 1fr) 22% 3.9rem;
  }
  .name {
    color: var(--text);
  }
  .track {
    height: 0.4rem;
    border-radius: 1rem;
    background: var(--line);
  }
  .track span {
    display: block;
    height: 100%;
    border-radius: inherit;
    background: var(--series-0);
  }
  .warn .track span {
    background: var(--series-1);
  }
  .bad .track span {
    background: var(--bad);
  }
</style>
