<script lang="ts">
  import type { Output } from '../client/api';
  import { cash, cents, pluralise, weekdayDate } from '../locale/format';
  import type { Live } from '../state/live.svelte';
  import { indexLabel } from '../state/session.svelte';
  import { findDeals, showSettlements } from './links';
  import Panel from './Panel.svelte';

  type Payment = Output<'diary'>['days'][number]['payments'][number];

  const { diary }: { diary: Live<Output<'diary'>> } = $props();
  const TIPS: Partial<Record<Payment['state'], string>> = {
    projected: 'An estimate: a rate is still to fix, and is taken at its forward.',
    missing: 'It waits on a missing fixing.',
  };

  function direction({ amount }: Payment): string {
    if (!amount) return 'Settle';
    return amount > 0 ? 'Receive' : 'Pay';
  }

  function amountText({ amount, state, currency }: Payment): string {
    if (amount === null) return 'Not known';
    return state === 'projected' ? `≈ ${cash(amount)}` : cents(amount, currency);
  }
</script>

<Panel title="Today and the week ahead" note="payments netted, to us" source={diary} fills>
  {#if diary.value}
    {@const { from, days, unresolvedCount } = diary.value}
    {#if unresolvedCount > 0}
      <button type="button" class="line bad" onclick={() => findDeals('unpriced')}>
        This leaves out {pluralise(unresolvedCount, 'deal')} with no schedule.
      </button>
    {/if}
    {#if days.at(0)?.date !== from}
      <h3 class="current">Today, {weekdayDate(from)}</h3>
      <p class="none">Nothing fixes, pays or expires{days.length === 0 ? ', today or in the next seven days' : ''}.</p>
    {/if}
    {#each days as { date, payments, fixings, expiries, unlisted } (date)}
      <h3 class:current={date === from}>{date === from ? 'Today, ' : ''}{weekdayDate(date)}</h3>
      {#each payments as payment, n (n)}
        {@const { counterparty, currency, state, dealCount, firstDeal } = payment}
        <button
          type="button"
          class="line entry"
          data-tip={TIPS[state]}
          onclick={() => showSettlements(state, counterparty || firstDeal, date)}
        >
          <span class="muted">{direction(payment)}</span>
          <span class="clip">
            {counterparty || 'No counterparty'}
            <span class="muted small">{dealCount > 1 ? pluralise(dealCount, 'deal') : firstDeal}</span>
          </span>
          <span class="amount" class:bad={payment.amount === null}>
            {amountText(payment)}
            <span class="muted small currency">{currency}</span>
          </span>
        </button>
      {/each}
      {#each fixings as { index, dealCount } (index)}
        <button type="button" class="line entry" onclick={() => showSettlements('projected', index)}>
          <span class="muted">Fixing</span>
          <span class="clip">{indexLabel(index)}</span>
          <span class="muted small">{pluralise(dealCount, 'deal')}</span>
        </button>
      {/each}
      {#each expiries as { id, counterparty, summary } (id)}
        <button type="button" class="line entry" data-tip={summary} onclick={() => findDeals(id)}>
          <span class="warn">Expiry</span>
          <span class="clip">{counterparty} <span class="muted small">{summary}</span></span>
          <span class="muted small">{id}</span>
        </button>
      {/each}
      {#if unlisted > 0}
        <button type="button" class="line muted" onclick={() => showSettlements('due', '', date)}>
          And {cash(unlisted)} more…
        </button>
      {/if}
    {/each}
  {/if}
</Panel>

<style>
  h3 {
    position: sticky;
    top: 0;
    margin: 0.25rem 0 0.15rem;
    padding: 0.18rem 0.8rem;
    background: var(--raised);
  }
  h3:first-child {
    margin-top: 0;
  }
  .current {
    color: var(--accent);
  }
  .entry {
    grid-template-columns: 3.7rem minmax(0, 1fr) auto;
  }
  .currency {
    display: inline-block;
    width: 2rem;
  }
</style>
