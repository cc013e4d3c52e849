<script lang="ts">
  import { toggleSampleDesk } from '../state/sample-desk.svelte';
  import { session } from '../state/session.svelte';
</script>

{#if !session.catalogue.sample}
  <button
    type="button"
    data-tip="Made-up deals, loans and closes that fill every screen. They are kept apart from your own desk."
    onclick={toggleSampleDesk}
  >
    Try the sample desk
  </button>
{/if}
