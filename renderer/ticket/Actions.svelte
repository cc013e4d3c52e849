<script lang="ts">
  import { call, type Input } from '../client/api';
  import type { Live } from '../client/live.svelte';
  import BookField from '../shared/BookField.svelte';
  import { copyText } from '../shared/clipboard';
  import Dialog from '../shared/Dialog.svelte';
  import Field from '../shared/Field.svelte';
  import { cents, locale } from '../shared/format';
  import TermSheetButton from '../shared/TermSheetButton.svelte';
  import { perform, toast } from '../state/session.svelte';
  import { newTicket, showDeals, view } from '../state/view.svelte';
  import { chatLine } from './chat-line';
  import type { TicketView } from './types';

  const { ticket }: { ticket: Live<TicketView> } = $props();
  const price = $derived(ticket.value?.price);
  const priced = $derived(ticket.pending || Boolean(price));
  let dialog = $state<'book' | 'amend'>();
  let book = $state(view.choices.lastBook ?? 'Main');
  let reason = $state('');

  async function seen(): Promise<Input<'saveQuote'>> {
    await ticket.settled();
    return { form: view.form, locale, marketStamp: ticket.value?.marketStamp ?? '' };
  }
  const save = (): Promise<void> =>
    perform(async () => `Saved as quote Q${(await call('saveQuote', await seen())).id}`);

  async function copy(): Promise<void> {
    await ticket.settled();
    if (!ticket.value?.price) return;
    const line = chatLine(ticket.value.price, ticket.value.schedule);
    copyText(line);
    toast(`Copied: ${line}`);
  }

  async function bookIt(): Promise<string> {
    const id = await call('bookTicket', { ...(await seen()), book });
    view.choices.lastBook = book;
    return `Booked deal ${id} in ${book}`;
  }

  async function amend(): Promise<string | undefined> {
    const deal = view.amending;
    if (!deal) return undefined;
    await call('amendDeal', { ...(await seen()), deal, reason });
    newTicket();
    showDeals();
    return `Saved ${deal.id} as version ${deal.version + 1}`;
  }
</script>

{#if view.amending}
  <span class="chip warn">Amending {view.amending.id}, version {view.amending.version}</span>
  <button type="button" onclick={newTicket}>Discard</button>
  <button
    type="button"
    id="save-quote"
    class="primary"
    data-tip="As a new version of the deal (Ctrl+S)"
    onclick={() => (dialog = 'amend')}
  >
    Save amendment…
  </button>
{:else}
  <button type="button" data-tip="Start again (Alt+N)" onclick={newTicket}>New</button>
  <button
    type="button"
    id="copy-quote"
    data-tip="As a line for chat, with no mid (Alt+C)"
    disabled={!priced}
    onclick={copy}
  >
    Copy
  </button>
  <TermSheetButton of={{ form: view.form, locale }} disabled={!priced} />
  <button
    type="button"
    id="book-deal"
    data-tip="Straight into a book (Alt+B)"
    disabled={!priced}
    onclick={() => (dialog = 'book')}
  >
    Book…
  </button>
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
{/if}

{#if dialog === 'book'}
  <Dialog title="Book the deal" action="Book" submit={bookIt} onclose={() => (dialog = undefined)}>
    <BookField bind:value={book} />
    {#if price}
      <p>
        {price.dealsOn === 'offer' ? 'Sell' : 'Buy'}
        {price.summary}, for {price.trade.instalments
          ? 'its instalments'
          : `${price.currency} ${cents(price.trade.premium ?? price.prices[price.dealsOn].cash)}`}.
      </p>
    {/if}
  </Dialog>
{:else if dialog === 'amend'}
  <Dialog title="Amend {view.amending?.id}" action="Save" submit={amend} onclose={() => (dialog = undefined)}>
    <Field label="Reason" bind:value={reason} />
  </Dialog>
{/if}
