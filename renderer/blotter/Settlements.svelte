<script lang="ts">
  import type { Input } from '../client/api';
  import { live } from '../state/live.svelte';
  import MissingFixings from '../market/MissingFixings.svelte';
  import { cash, cents, pluralise, date } from '../locale/format';
  import Notice from '../shared/Notice.svelte';
  import Table from '../shared/Table.svelte';
  import Tabs from '../shared/Tabs.svelte';
  import { persistedChoice } from '../state/view.svelte';
  import { FLOW_KINDS, flowAmount, flowRate } from './flows';

  interface Props extends Pick<Input<'settlements'>, 'deals' | 'from' | 'to'> {
    scope: Input<'dealRows'>;
    /** False until the search has deals to look through. */
    ready: boolean;
  }

  const { scope, deals, from, to, ready }: Props = $props();
  const LISTS = $derived({
    due: 'Fixed and due',
    projected: to ? 'To fix' : 'Next to fix',
    paid: 'Paid',
    missing: 'Waiting on a fixing',
  });
  const names = ['due', 'projected', 'paid', 'missing'] as const;
  const found = live(
    'settlements',
    () => (ready ? { ...scope, deals, from, to } : undefined),
    ['deals', 'market'],
    'Settling',
  );
  const list = persistedChoice('settlements', () => names);
</script>

<Notice text={found.error?.message} />
{#if found.value}
  {@const { totals, lists, unresolvedCount } = found.value}
  {@const { count, rows } = lists[list.value]}
  {#if unresolvedCount > 0}
    <Notice
      text="These payments lack {pluralise(
        unresolvedCount,
        'deal',
      )} whose terms give no schedule. The Deals tab says why."
    />
  {/if}
  <div class="body grow">
    <div class="column">
      <Tabs
        label="Payments"
        tabs={Object.fromEntries(
          names.map((name) => [name, `${LISTS[name]} (${cash(lists[name].count)})`]),
        ) as typeof LISTS}
        bind:value={list.value}
      />
      {#if count === 0}
        <p class="muted">There are none{deals || from || to ? ' for this search and these dates' : ''}.</p>
      {:else}
        <Table
          label={LISTS[list.value]}
          heads={['Deal', 'Counterparty', 'Kind', 'Fixing', 'Payment', 'Rate', 'To us', 'Ccy']}
          left={3}
          stale={found.pending}
          rows={rows.map((row) => [
            row.id,
            row.counterparty,
            FLOW_KINDS[row.kind],
            date(row.fixing),
            date(row.date),
            row.kind === 'period' ? flowRate(row) : '',
            flowAmount(row, row.currency),
            row.currency,
          ])}
        />
        {#if count > rows.length}<p class="muted small">
            The nearest {rows.length} are listed; the totals count them all.
          </p>{/if}
      {/if}
    </div>
    <div class="column">
      <div>
        <Table
          label="Totals"
          heads={['To us', from || to ? 'Paid' : 'Paid to date', 'Fixed and due', 'Not known']}
          stale={found.pending}
          rows={totals.map(({ currency, paid, due, missing }) => [
            currency,
            cents(paid, currency),
            cents(due, currency),
            {
              text: cash(missing),
              tone: missing > 0 ? 'bad' : 'muted',
              tip: 'Payments that wait on a past fixing. They are in neither sum.',
            },
          ])}
        />
      </div>
      {#if scope.asOf === null}<MissingFixings book={scope.book} />{/if}
    </div>
  </div>
{/if}

<style>
  .body {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 2fr) minmax(0, 1fr);
    gap: 1.2rem;
  }
</style>
