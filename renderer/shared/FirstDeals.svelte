<!-- The ways to a first deal, for a screen that has none to show. -->
<script lang="ts">
  import { session } from '../state/session.svelte';
  import { requiresRight } from '../state/sharing.svelte';
  import { view } from '../state/view.svelte';
  import SampleDeskButton from './SampleDeskButton.svelte';
</script>

<div class="row">
  <button type="button" class="primary" onclick={() => (view.screen = 'ticket')}>Go to the ticket</button>
  <button type="button" onclick={() => (session.importing = { options: { as: 'trades' } })} {...requiresRight('trade')}>
    Import trades…
  </button>
  <SampleDeskButton />
</div>
