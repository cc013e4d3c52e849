<!-- A titled panel that waits for one answer. A `.line` in it is a row that leads somewhere. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Notice from '../shared/Notice.svelte';

  interface Props {
    title: string;
    note?: string | undefined;
    source: { value: unknown; pending: boolean; error?: { message: string } | undefined };
    /** It takes the height that its column has left. */
    fills?: boolean;
    children: Snippet;
  }

  const { title, note, source, fills = false, children }: Props = $props();
</script>

<section class="panel column" class:fills aria-label={title} aria-busy={source.pending}>
  <div class="head row">
    <h2>{title}</h2>
    {#if note}<span class="muted small">{note}</span>{/if}
  </div>
  <Notice text={source.error?.message} />
  <div class="body scroll" class:stale={source.pending}>
    {#if source.value !== undefined}{@render children()}{:else if !source.error}<p class="none">Loading…</p>{/if}
  </div>
</section>

<style>
  section {
    flex: 0 1 auto;
    gap: 0.35rem;
    max-height: 62%;
    padding: 0.55rem 0 0.35rem;
  }
  .fills {
    flex: 1 1 0;
    max-height: none;
  }
  .head {
    align-items: baseline;
    justify-content: space-between;
    padding: 0 0.8rem;
  }
  h2 {
    font-size: 1rem;
  }
  .body {
    position: relative;
  }
  .body :global {
    .line {
      width: 100%;
      height: auto;
      display: grid;
      align-items: center;
      column-gap: 0.6rem;
      padding: 0.27rem 0.8rem;
      border: 0;
      border-radius: 0;
      background: none;
      text-align: left;
    }
    .line:hover {
      background: color-mix(in srgb, var(--accent) 9%, transparent);
    }
    .clip {
      overflow: hidden;
      text-overflow: ellipsis;
    }
    .amount {
      text-align: right;
    }
    .none {
      padding: 0.3rem 0.8rem;
      color: var(--muted);
    }
  }
</style>
