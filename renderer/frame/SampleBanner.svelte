<!-- Says on every screen that this is the sample desk, and leads back. -->
<script lang="ts">
  import { sampleDesk, toggleSampleDesk } from '../state/sample-desk.svelte';
  import { session } from '../state/session.svelte';
</script>

{#if session.catalogue.sample}
  <aside class="row small" aria-label="Sample desk">
    <strong class="warn">Sample desk</strong>
    <span class="grow">Every deal, name and rate is illustrative. What you change here lasts only for today.</span>
    <button type="button" disabled={sampleDesk.switching} onclick={toggleSampleDesk}>Back to my desk</button>
  </aside>
{:else if sampleDesk.switching}
  <aside class="row small" role="status">Preparing the sample desk, which takes a few seconds…</aside>
{/if}

<style>
  aside {
    padding: 0.1rem 0.7rem;
    border-bottom: 1px solid var(--line);
    background: color-mix(in srgb, var(--warn) 14%, var(--panel));
  }
  button {
    min-height: 0;
    padding-block: 0;
  }
</style>
