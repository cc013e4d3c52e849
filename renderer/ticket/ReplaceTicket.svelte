<!-- Asks before unsaved work on the ticket gives way to another deal. -->
<script lang="ts">
  import Dialog from '../shared/Dialog.svelte';
  import { replaceTicket, view, pendingReplacement } from '../state/view.svelte';
</script>

{#if pendingReplacement.ticket}
  <Dialog
    title={view.amending ? `Discard the changes to ${view.amending.id}?` : 'Discard the ticket’s schedule?'}
    action="Discard"
    submit={() => Promise.resolve(replaceTicket())}
    onclose={() => (pendingReplacement.ticket = undefined)}
  >
    <p>
      {view.amending
        ? `The ticket holds a ${view.amending.restructure ? 'restructure' : 'correction'} that has not been saved.`
        : 'The ticket holds figures by period that have not been saved in a quote or a deal.'}
      Cancel keeps your work there.
    </p>
  </Dialog>
{/if}
