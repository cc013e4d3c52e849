<script lang="ts">
  import { errorAt } from '../client/api';
  import { live } from '../state/live.svelte';
  import Empty from '../shared/Empty.svelte';
  import Field from '../shared/Field.svelte';
  import FirstDeals from '../shared/FirstDeals.svelte';
  import Notice from '../shared/Notice.svelte';
  import Tabs from '../shared/Tabs.svelte';
  import Warnings from '../shared/Warnings.svelte';
  import { persistedChoice, view } from '../state/view.svelte';
  import Backtest from './Backtest.svelte';
  import Limits from './Limits.svelte';
  import Pnl from './Pnl.svelte';
  import Proposal from './Proposal.svelte';
  import Risk from './Risk.svelte';
  import Scenarios from './Scenarios.svelte';
  import Stress from './Stress.svelte';
  import Summary from './Summary.svelte';
  import Unpriced from './Unpriced.svelte';
  import ValueAtRisk from './ValueAtRisk.svelte';

  const TABS = {
    risk: 'Risk',
    proposals: 'Proposed hedges',
    scenarios: 'Scenarios and fixings',
    stress: 'Stress tests',
    var: 'Value at risk',
    pnl: 'P&L explained',
    limits: 'Limits',
    backtest: 'Back-test',
  };
  const tab = persistedChoice('hedge-tab', () => Object.keys(TABS) as (keyof typeof TABS)[]);
  const books = live('books', () => null, ['deals']);
  const scopes = $derived<[string, string][]>([
    ['desk', 'The whole desk'],
    ...(books.value ?? []).map(({ name }): [string, string] => [`book:${name}`, name]),
    ['deal', 'One deal'],
  ]);
  const chosen = persistedChoice('hedge-scope', () => scopes.map(([key]) => key));
  const typedDeal = $derived(view.choices['hedge-deal']?.trim() ?? '');
  const position = $derived(
    books.value && (chosen.value !== 'deal' || typedDeal)
      ? {
          deal: chosen.value === 'deal' ? typedDeal : null,
          book: chosen.value.startsWith('book:') ? chosen.value.slice(5) : null,
        }
      : undefined,
  );
  const past = $derived(tab.value === 'pnl');
  const currencies = live('currencies', () => position && { ...position, past }, ['deals']);
  const currency = persistedChoice('hedge-currency', () => currencies.value ?? []);
  const scope = $derived(position && currencies.value?.length ? { ...position, currency: currency.value } : undefined);
  const exposure = live('exposure', () => scope, ['deals', 'market'], 'Risk');
  const dealError = $derived(errorAt(currencies.error, 'deal'));
</script>

<div class="screen">
  <section class="panel row top" aria-label="Position">
    <div class="scope"><Field label="Position" options={scopes} bind:value={chosen.value} /></div>
    {#if chosen.value === 'deal'}<div class="narrow">
        <Field label="Deal id" placeholder="D1" bind:value={view.choices['hedge-deal']} />
      </div>{/if}
    {#if scope}<div class="narrow">
        <Field label="Currency" options={currencies.value ?? []} bind:value={currency.value} />
      </div>{/if}
    {#if exposure.value && scope}<Summary {scope} exposure={exposure.value} stale={exposure.pending} />{/if}
  </section>
  <section class="panel column detail" aria-label="Hedge">
    <Tabs label="Hedge" tabs={TABS} bind:value={tab.value} />
    <Notice text={dealError ? undefined : (books.error ?? currencies.error ?? exposure.error)?.message} />
    {#if tab.value === 'backtest'}
      <Backtest />
    {:else if tab.value === 'limits' && books.value?.length && (currencies.value || !currencies.pending)}
      <Limits books={books.value.map(({ name }) => name)} book={scope?.book} currency={scope?.currency} />
    {:else if chosen.value === 'deal' && !scope}
      <Empty title={dealError ?? 'Which deal?'}>
        <p>Type its id above, or select it in the blotter and press Hedge.</p>
      </Empty>
    {:else if currencies.value?.length === 0}
      <Empty title="No deals to hedge yet">
        <p>
          Once a book has deals, this screen shows what it loses if any quote moves, and the trades that would flatten
          it. The back-test needs none.
        </p>
        <FirstDeals />
      </Empty>
    {:else if scope && tab.value === 'proposals'}
      <Proposal {scope} />
    {:else if scope && tab.value === 'scenarios'}
      <Scenarios {scope} />
    {:else if scope && tab.value === 'stress'}
      <Stress {scope} />
    {:else if scope && tab.value === 'var'}
      <ValueAtRisk {scope} />
    {:else if scope && tab.value === 'pnl'}
      <Pnl {scope} />
    {:else if scope && exposure.value?.totals.net}
      <Warnings warnings={exposure.value.warnings} />
      <Risk {scope} exposure={exposure.value} net={exposure.value.totals.net} stale={exposure.pending} />
    {:else if scope && exposure.value}
      <Unpriced figure="risk" failures={exposure.value.failures} />
    {:else if !exposure.error && !books.error}
      <Empty title="Working out the risk…" />
    {/if}
  </section>
</div>

<style>
  .screen {
    grid-template-rows: auto minmax(0, 1fr);
    grid-template-columns: minmax(0, 1fr);
  }
  .top {
    min-height: 5rem;
    gap: 0.6rem;
  }
  .scope {
    flex: 0 0 11rem;
  }
  .narrow {
    flex: 0 0 5.5rem;
  }
  .detail {
    padding-top: 0.3rem;
  }
</style>
