<!-- One book or all of them, as it stands or as it stood: its deals, its settlements and its marks. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Empty from '../shared/Empty.svelte';
  import type { WarningLabel } from '../../electron/runtime/protocol';
  import { pluralise, date, dateTime } from '../locale/format';
  import FirstDeals from '../shared/FirstDeals.svelte';
  import Notice from '../shared/Notice.svelte';
  import Tabs from '../shared/Tabs.svelte';
  import { live } from '../state/live.svelte';
  import { persistedChoice, showHedge } from '../state/view.svelte';
  import { amend } from './amend';
  import { filterBySearch } from './columns';
  import Confirmation from './Confirmation.svelte';
  import CorrectDeals from './CorrectDeals.svelte';
  import ColumnPicker from './ColumnPicker.svelte';
  import { CONFIRMATION_NAMES, dealColumns, type DealRow } from './deal-columns';
  import DealDetail from './DealDetail.svelte';
  import ExportBook from './ExportBook.svelte';
  import Grid from './Grid.svelte';
  import Marks from './Marks.svelte';
  import Novate from './Novate.svelte';
  import { restructure } from './restructure';
  import Settlements from './Settlements.svelte';
  import Totals from './Totals.svelte';
  import UnwindChoice from './UnwindChoice.svelte';

  const { book, search, toolbar }: { book: string | null; search: string; toolbar: Snippet } = $props();
  const TABS = { deals: 'Deals', settlements: 'Settlements', marks: 'Marks' };
  const tab = persistedChoice('book-tab', () => Object.keys(TABS) as (keyof typeof TABS)[]);
  let typedDate = $state('');
  const scope = $derived({ book, asOf: /^[12]\d{3}-/.test(typedDate) ? typedDate : null });
  const deals = live('dealRows', () => scope, ['deals', 'library'], 'Opening the book');
  const priced = live('dealValues', () => scope, ['deals', 'market', 'library'], 'Pricing');
  const valuation = $derived(priced.value?.key === deals.value?.key ? priced.value : undefined);
  const valueOf = (row: DealRow): number | string | undefined => valuation?.values[row.n];
  const statusOf = (row: DealRow): string =>
    row.status === 'live' && row.lastPay && valuation && row.lastPay <= valuation.marketDate ? 'matured' : row.status;
  /** A schedule's notional depends on the market's date, so it comes with the valuation. */
  const notionalOf = (row: DealRow): number | null =>
    valuation?.notionals[row.n] ?? (row.scheduled ? null : row.notional);
  const strikesOf = (row: DealRow): Pick<DealRow, 'strike' | 'strike2'> => valuation?.strikes[row.n] ?? row;
  const accruedOf = (row: DealRow): number | null => valuation?.accrued[row.n] ?? null;
  const warningsOf = (row: DealRow): WarningLabel[] => valuation?.labelSets[valuation.labelSetOf[row.n]] ?? [];
  const columns = dealColumns(statusOf, valueOf, notionalOf, strikesOf, accruedOf, warningsOf);
  const asOfNotice = $derived.by(() => {
    const mark = deals.value?.mark;
    const how = mark
      ? `As marked for ${date(scope.asOf)} (taken ${dateTime(mark.at)})`
      : `As it stood on ${date(scope.asOf)}`;
    const market = valuation && !mark ? `, on the market of ${date(valuation.marketDate)}` : '';
    const late = mark?.late
      ? ` Changes to ${pluralise(mark.late, 'deal')} came after the mark, and are not shown.`
      : '';
    return `${how}${market}.${late} Nothing can be changed here.`;
  });
  const rows = $derived(
    filterBySearch(
      deals.value?.rows ?? [],
      search,
      (row) =>
        `${row.id} ${row.book} ${row.status} ${statusOf(row)} ${CONFIRMATION_NAMES[row.confirmation]} ${row.uti}${row.keptDates ? ' kept dates' : ''}`,
    ),
  );

  const unreadable = $derived(deals.value?.rows.filter(({ status }) => status === 'unreadable') ?? []);

  let grid = $state<Grid<DealRow>>();
  let shown = $state.raw<DealRow[]>([]);
  let selectedIds = $state.raw<ReadonlySet<string>>(new Set());
  let dialog = $state.raw<{ kind: 'confirm' | 'correct' | 'novate' | 'unwind' | 'export'; deals: DealRow[] }>();
  const selected = $derived(selectedIds.size === 0 ? [] : rows.filter(({ id }) => selectedIds.has(id)));
  const editable = $derived(scope.asOf === null && selected.length > 0);
  const one = $derived(editable && selected.length === 1 && selected[0].status === 'live');
  // The grid comes back from another tab with nothing ticked, and no action may reach a deal that is not.
  $effect(() => {
    if (tab.value !== 'deals') selectedIds = new Set();
  });
  const keys = {
    A: (): unknown => one && amend(selected[0].id),
    R: (): unknown => one && restructure(selected[0].id),
    N: (): unknown => one && (dialog = { kind: 'novate', deals: selected }),
    U: (): unknown => one && (dialog = { kind: 'unwind', deals: selected }),
    C: (): unknown => editable && (dialog = { kind: 'correct', deals: selected }),
    S: (): unknown => editable && (dialog = { kind: 'confirm', deals: selected }),
    H: (): unknown => one && showHedge(selected[0].id),
  };
  const close = (): void => (dialog = undefined);
</script>

<section class="panel column grow" aria-label="Deals">
  <div class="row">
    {@render toolbar()}
    <label
      class="row muted"
      data-tip="The book as that day’s mark holds it; or if it has none, by business date, on the latest market stored by then. Clear it to come back."
    >
      <span>As of</span><input type="date" bind:value={typedDate} />
    </label>
    <button type="button" onclick={() => (dialog = { kind: 'export', deals: unreadable })}>Export…</button>
  </div>
  <div class="row">
    <div class="grow"><Tabs label="Book" tabs={TABS} bind:value={tab.value} /></div>
    {#if tab.value === 'deals'}
      <button type="button" disabled={!editable} data-tip="Its PDF, status and UTI (S in the grid)" onclick={keys.S}>
        Confirmation…
      </button>
      <button
        type="button"
        disabled={!one}
        data-tip="New strikes, notional or end from a date (R in the grid)"
        onclick={keys.R}
      >
        Restructure…
      </button>
      <button
        type="button"
        disabled={!one}
        data-tip="To another counterparty, in whole or in part (N in the grid)"
        onclick={keys.N}
      >
        Novate…
      </button>
      <button type="button" disabled={!one} data-tip="In whole or in part (U in the grid)" onclick={keys.U}>
        Unwind…
      </button>
      <button
        type="button"
        disabled={!editable}
        data-tip="For a booking error: its terms, book, counterparty or note; or cancel it, or undo a change (C in the grid)"
        onclick={keys.C}
      >
        Correct…
      </button>
      <button
        type="button"
        disabled={!one}
        data-tip="Its risk, and the trades that would flatten it (H in the grid)"
        onclick={keys.H}
      >
        Hedge
      </button>
      <ColumnPicker {grid} />
    {/if}
  </div>
  <Notice text={deals.error?.message ?? priced.error?.message} />
  <Notice kind="warn" text={scope.asOf && asOfNotice} />
  {#if tab.value === 'settlements'}
    <Settlements {scope} />
  {:else if tab.value === 'marks'}
    <Marks {book} />
  {:else if deals.value?.rows.length === 0}
    <Empty title={scope.asOf ? 'No deals had been booked by then' : 'No deals yet'}>
      <p>Book one from the ticket, mark a quote as traded, or import a spreadsheet of trades.</p>
      <FirstDeals />
    </Empty>
  {:else if deals.value}
    <div class="column grow" class:stale={deals.pending || priced.pending}>
      <Grid
        bind:this={grid}
        name="deals"
        wanted={search.trim()}
        {columns}
        {rows}
        figures={valuation}
        {keys}
        onshown={(now) => (shown = now)}
        onselect={(now) => (selectedIds = new Set(now.map(({ id }) => id)))}
        onopen={({ id, status }) => scope.asOf === null && status === 'live' && amend(id)}
      />
    </div>
    <Totals
      rows={shown}
      noun="deal"
      {warningsOf}
      stale={deals.pending || priced.pending}
      sums={{
        'Live notional': (row) => (['cancelled', 'matured'].includes(statusOf(row)) ? 0 : notionalOf(row)),
        'Our value': (row) => [valueOf(row)].find((value) => typeof value === 'number') ?? null,
      }}
    />
  {:else if !deals.error}
    <Empty title="Opening the book…" />
  {/if}
</section>
{#if tab.value === 'deals' && selected.length === 1}<DealDetail
    id={selected[0].id}
    asOf={scope.asOf}
    value={valueOf(selected[0])}
  />{/if}
{#if dialog?.kind === 'correct'}<CorrectDeals
    deals={dialog.deals}
    offersTerms={dialog.deals.length === 1 && dialog.deals[0].status === 'live'}
    onclose={close}
  />{/if}
{#if dialog?.kind === 'confirm'}<Confirmation deals={dialog.deals} onclose={close} />{/if}
{#if dialog?.kind === 'novate'}<Novate deal={dialog.deals[0]} onclose={close} />{/if}
{#if dialog?.kind === 'unwind'}<UnwindChoice deal={dialog.deals[0]} onclose={close} />{/if}
{#if dialog?.kind === 'export'}<ExportBook {scope} unreadable={dialog.deals.map(({ id }) => id)} onclose={close} />{/if}

<style>
  label {
    white-space: nowrap;
  }
</style>
