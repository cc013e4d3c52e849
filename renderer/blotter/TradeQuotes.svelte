<script lang="ts">
  import { call } from '../client/api';
  import BookField from '../shared/BookField.svelte';
  import Dialog from '../shared/Dialog.svelte';
  import Field from '../shared/Field.svelte';
  import { cents, counted, locale } from '../shared/format';
  import Notice from '../shared/Notice.svelte';
  import { view } from '../state/view.svelte';
  import type { QuoteRow } from './columns';

  const { quotes, onclose }: { quotes: QuoteRow[]; onclose: () => void } = $props();
  let book = $state(view.choices.lastBook ?? 'Main');
  let premium = $state('');

  async function submit(): Promise<string> {
    const ids = await call('tradeQuotes', { ids: quotes.map(({ id }) => id), book, premium, locale });
    view.choices.lastBook = book;
    return `Booked ${ids.length === 1 ? `deal ${ids[0]}` : counted(ids.length, 'deal')} in ${book}`;
  }
</script>

<Dialog
  title={quotes.length === 1 ? `Trade Q${quotes[0].id}` : `Trade ${counted(quotes.length, 'quote')}`}
  action="Book"
  {submit}
  {onclose}
>
  <div class="fields">
    <BookField bind:value={book} />
    {#if quotes.length === 1}<Field
        label="Premium dealt, {quotes[0].currency}"
        placeholder="as quoted: {cents(quotes[0].premium)}"
        bind:value={premium}
      />{/if}
  </div>
  <Notice
    kind="warn"
    text={quotes.some(({ status }) => status === 'expired')
      ? 'The quote has expired. It will be booked on its own dates and terms.'
      : undefined}
  />
</Dialog>
