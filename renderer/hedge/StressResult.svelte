<!-- What one stress test does to each book, and the deals that lose most. -->
<script lang="ts">
  import type { Output } from '../client/api';
  import { cash, change, date, tone } from '../locale/format';
  import Notice from '../shared/Notice.svelte';
  import Table, { type TableCell } from '../shared/Table.svelte';
  import { withCaveats } from '../shared/caveats';
  import Warnings from '../shared/Warnings.svelte';
  import { truncated, wrapped } from './cells';
  import PricingFailures from './PricingFailures.svelte';
  import Unpriced from './Unpriced.svelte';

  const { result, currency, stale }: { result: Output<'stressTest'>; currency: string; stale: boolean } = $props();
  const signed = (amount: number | null): TableCell => ({ text: change(amount), tone: tone(amount) });
</script>

<div class="column">
  {#if result.error}
    <Notice text="The market cannot be built under this test: {result.error}" />
  {:else if result.change === null}
    <Unpriced figure="change" failures={result.failures} />
  {:else}
    <div class="row">
      <div class="grow"><Warnings warnings={result.warnings} /></div>
      <PricingFailures failures={result.failures} />
    </div>
    {#if result.stretch}<p class="muted">{result.stretch.description}</p>{/if}
    <div class="split grow tables">
      <div class="column totals">
        <h3>
          By book, {currency}{result.stretch ? `: ${date(result.stretch.from)} to ${date(result.stretch.to)}` : ''}
        </h3>
        <Table
          label="Stress by book"
          {stale}
          heads={['Book', 'Value now', 'Change']}
          rows={result.books.map((book) => [
            wrapped(withCaveats(book.name, { deals: book.omitted })),
            cash(book.value),
            signed(book.change),
          ])}
          foot={[withCaveats('Total', { deals: result.failures.count }), cash(result.value), signed(result.change)]}
        />
        {#if result.currencies.some((one) => one.currency !== currency)}
          <div>
            <Table
              label="Stress by currency"
              {stale}
              heads={['Currency', 'Change', `In ${currency}`]}
              rows={result.currencies.map((one) => [
                withCaveats(one.currency, { deals: one.omitted }),
                change(one.own),
                signed(one.change),
              ])}
            />
          </div>
        {/if}
      </div>
      <div class="column">
        <h3>Deals that lose most</h3>
        {#if result.worst.length === 0}<p class="muted">No deal that has a price loses under this test.</p>{:else}
          <Table
            label="Deals that lose most"
            left={3}
            {stale}
            heads={['Deal', 'Book', withCaveats('Terms', { deals: result.failures.count }), 'Change']}
            rows={result.worst.map((deal) => [
              deal.id,
              truncated(deal.book, 'narrow'),
              truncated(deal.summary),
              signed(deal.change),
            ])}
          />
        {/if}
      </div>
    </div>
  {/if}
</div>

<style>
  .tables {
    grid-template-columns: minmax(0, 2fr) minmax(0, 3fr);
  }
  .totals > :global(.scroll) {
    flex: 0 1 auto;
  }
</style>
