<script lang="ts">
  import { call, type Input } from '../client/api';
  import type { Live } from '../state/live.svelte';
  import { copyText } from '../shared/clipboard';
  import { locale } from '../locale/format';
  import TermSheetButton from '../shared/TermSheetButton.svelte';
  import { runAction, toast } from '../state/session.svelte';
  import { requiresRight } from '../state/sharing.svelte';
  import {
    newTicket,
    withTicketLock,
    detachFromQuote,
    quoteOnTicket,
    markTicketSaved,
    serialiseForm,
    view,
  } from '../state/view.svelte';
  import BookDeal from './BookDeal.svelte';
  import { chatLine, twoWayLine } from './chat-line';
  import SaveAmendment from './SaveAmendment.svelte';
  import type { TicketView } from './types';

  const { ticket }: { ticket: Live<TicketView> } = $props();
  const price = $derived(ticket.value?.price);
  const priced = $derived(ticket.pending || Boolean(price));
  /** A ticket that is just as it was saved is that quote, and not a requote of it. */
  const requoting = $derived(
    view.keptAs !== null && view.kept === serialiseForm(view.form) ? view.form.requoteOf : quoteOnTicket(),
  );
  let dialog = $state<'book' | 'amend'>();
  /** The last save, so that a second press makes no second quote. */
  let saved: { ticket: string; id: Promise<number> } | undefined;

  async function seen(): Promise<Input<'saveQuote'>> {
    await ticket.settled();
    return { form: { ...view.form }, locale, marketStamp: ticket.value?.marketStamp ?? '' };
  }

  const save = (): Promise<void> =>
    runAction(async () => {
      const input = await seen();
      const typed = JSON.stringify(input);
      if (saved?.ticket === typed) return `Already saved as quote Q${await saved.id}`;
      // The same terms saved again, on another market, are a requote.
      const form = { ...input.form, requoteOf: quoteOnTicket() ?? '' };
      saved = { ticket: typed, id: call('saveQuote', { ...input, form }).then(({ id }) => id) };
      try {
        const id = await saved.id;
        if (typed === JSON.stringify({ ...input, form: view.form })) markTicketSaved(id);
        return `Saved as quote Q${id}`;
      } catch (error) {
        saved = undefined;
        throw error;
      }
    });

  async function copy(write: typeof chatLine): Promise<void> {
    await ticket.settled();
    if (!ticket.value?.price) return toast('Nothing was copied: the ticket has no price', true);
    const line = write(ticket.value.price, ticket.value.schedule);
    copyText(line);
    toast(`Copied: ${line}`);
  }
</script>

{#if view.amending}
  <span class="chip warn">Correcting {view.amending.id}, version {view.amending.version}</span>
  <button type="button" onclick={newTicket}>Discard</button>
  <button
    type="button"
    id="save-quote"
    class="primary"
    data-tip="As a new version of the deal (Ctrl+S)"
    onclick={() => (dialog = 'amend')}
    {...requiresRight('trade')}
  >
    Save correction…
  </button>
{:else}
  {#if requoting}
    <button
      type="button"
      class="chip"
      data-tip="Saving or booking this ticket continues that quote’s enquiry. Click to start a new one."
      onclick={detachFromQuote}
    >
      Requoting Q{requoting} ×
    </button>
  {/if}
  <button type="button" data-tip="Start again (Alt+N)" onclick={newTicket}>New</button>
  <button
    type="button"
    id="copy-quote"
    data-tip="As a line for chat, with no mid (Alt+C)"
    disabled={!priced}
    onclick={() => withTicketLock(copy(chatLine))}
  >
    Copy
  </button>
  <button
    type="button"
    id="copy-two-way"
    data-tip="Copy bid and offer for chat, in bp upfront (Alt+Q)"
    disabled={!priced}
    onclick={() => withTicketLock(copy(twoWayLine))}
  >
    2-way
  </button>
  <TermSheetButton of={{ form: view.form, locale }} disabled={!priced} />
  <button
    type="button"
    id="book-deal"
    data-tip="Straight into a book (Alt+B)"
    disabled={!priced}
    onclick={() => (dialog = 'book')}
    {...requiresRight('trade')}
  >
    Book…
  </button>
  <button
    type="button"
    id="save-quote"
    class="primary"
    data-tip="With its dates pinned and this exact market (Ctrl+S)"
    disabled={!priced}
    onclick={() => withTicketLock(save())}
    {...requiresRight('trade')}
  >
    Save quote
  </button>
{/if}

{#if dialog === 'book'}
  <BookDeal {seen} onclose={() => (dialog = undefined)} />
{:else if dialog === 'amend' && view.amending}
  <SaveAmendment deal={view.amending} {seen} onclose={() => (dialog = undefined)} />
{/if}
