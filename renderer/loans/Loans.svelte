<script lang="ts">
  import { compact, date, pluralise } from '../locale/format';
  import Empty from '../shared/Empty.svelte';
  import Notice from '../shared/Notice.svelte';
  import Tabs from '../shared/Tabs.svelte';
  import { live } from '../state/live.svelte';
  import { runAction, session } from '../state/session.svelte';
  import { persistedChoice, view } from '../state/view.svelte';
  import { draftOf, NEW_LOAN, newLoan, priceCapOn } from './drafts';
  import Expiring from './Expiring.svelte';
  import LoanTerms from './LoanTerms.svelte';
  import { loansMatching } from './search';
  import { TABS } from './tabs';

  const LABELS = Object.fromEntries(Object.entries(TABS).map(([name, { label }]) => [name, label]));
  const SHOWN_UNSEARCHED = 8;
  const loans = live('loans', () => null, ['loans']);
  const all = $derived(loans.value ?? []);
  const known = persistedChoice('loan', () => [...all.map(({ id }) => id), ...(draftOf(NEW_LOAN) ? [NEW_LOAN] : [])]);
  const chosen = $derived<string | undefined>(loans.value && known.value);
  const tab = persistedChoice('loan-tab', () => Object.keys(TABS));
  const Current = $derived(TABS[tab.value].component);
  let search = $state('');
  let expiring = $state(false);
  // Turning to another loan, from here or from a search, puts the list away.
  $effect(() => {
    void chosen;
    expiring = false;
  });

  function open(id: string): void {
    view.choices.loan = id;
    expiring = false;
  }
</script>

<div class="screen">
  <section class="panel column" aria-label="Loans">
    <div class="row">
      <h2 class="grow">Loans</h2>
      <button type="button" onclick={newLoan}>New loan</button>
    </div>
    {#if all.length > SHOWN_UNSEARCHED || search}
      <input type="search" aria-label="Search loans" placeholder="Name, borrower or lender" bind:value={search} />
    {/if}
    <button type="button" aria-pressed={expiring} onclick={() => (expiring = !expiring)}>Expiring caps</button>
    <div class="column scroll list">
      {#if draftOf(NEW_LOAN)}
        <button type="button" aria-current={!expiring && chosen === NEW_LOAN} onclick={() => open(NEW_LOAN)}>
          <strong>{draftOf(NEW_LOAN)?.form.names.id || 'A new loan'}</strong>
          <span class="small warn">Not saved</span>
        </button>
      {/if}
      {#each loansMatching(all, search) as { id, borrower, outstanding, hedges } (id)}
        <button type="button" aria-current={!expiring && id === chosen} onclick={() => open(id)}>
          <strong>{id}</strong>
          {#if borrower}<span class="small">{borrower}</span>{/if}
          {#if outstanding}
            <span class="small">{outstanding.currency} {compact(outstanding.balance)} to {date(outstanding.end)}</span>
          {/if}
          <span class="small">
            {hedges === 0 ? 'No hedge' : pluralise(hedges, 'hedge')}{draftOf(id) ? ' · changes not saved' : ''}
          </span>
        </button>
      {/each}
    </div>
  </section>
  <section class="panel column" aria-label="Loan">
    <Notice text={loans.error?.message} />
    {#if expiring}
      <Expiring />
    {:else if chosen === NEW_LOAN}
      <h2>A new loan</h2>
      <LoanTerms loan={NEW_LOAN} />
    {:else if chosen !== undefined}
      <div class="row">
        <Tabs label="Loan" tabs={LABELS} bind:value={tab.value} />
        <h2 class="grow name">{chosen}</h2>
        <button
          type="button"
          data-tip="Opens the ticket on the loan’s saved terms"
          onclick={() => runAction(() => priceCapOn(chosen))}
        >
          Price a cap
        </button>
      </div>
      {#if draftOf(chosen) && tab.value !== 'terms'}
        <Notice kind="warn" text="This goes by the saved loan. Its changes under Terms are not saved yet." />
      {/if}
      {#each [chosen] as loan (loan)}<Current {loan} />{/each}
    {:else if loans.value}
      <Empty title="No loans yet">
        <p>
          Store a floating-rate loan to find the strike that its lender needs, take bids for the cap, and follow what it
          pays. Paste its dates and balances from a spreadsheet, or type its terms.
        </p>
        <div class="row">
          <button type="button" class="primary" onclick={() => (session.importing = {})}>Paste a schedule…</button>
          <button type="button" onclick={newLoan}>Type a loan</button>
        </div>
      </Empty>
    {/if}
  </section>
</div>

<style>
  .screen {
    grid-template-columns: 15rem minmax(0, 1fr);
  }
  .list {
    gap: 0.2rem;
  }
  .list button {
    height: auto;
    display: grid;
    padding: 0.35rem 0.5rem;
    border-color: transparent;
    background: none;
    text-align: left;
  }
  .list button[aria-current='true'] {
    border-color: var(--accent);
    background: var(--raised);
  }
  .list button > *,
  .name {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .list span:not(.warn) {
    color: var(--muted);
  }
  .name {
    text-align: right;
  }
</style>
