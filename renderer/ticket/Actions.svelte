<script lang="ts">
  import { call } from '../client/api';
  import type { Live } from '../client/live.svelte';
  import { locale } from '../shared/format';
  import { perform } from '../state/session.svelte';
  import { newTicket, view } from '../state/view.svelte';
  import type { TicketView } from './types';

  const { ticket }: { ticket: Live<TicketView> } = $props();
  const priced = $derived(ticket.pending || Boolean(ticket.value?.price));

  const save = (): Promise<void> =>
    perform(async () => {
      await ticket.settled();
      const { id } = await call('saveQuote', { form: view.form, locale, marketStamp: ticket.value?.marketStamp ?? '' });
      return `Saved as quote Q${id}`;
    });
</script>

<button type="button" data-tip="Start again (Alt+N)" onclick={newTicket}>New</button>
<button
  type="button"
  id="save-quote"
  class="primary"
  data-tip="With its dates pinned and this exact market (Ctrl+S)"
  disabled={!priced}
  onclick={save}
>
  Save quote
</button>
