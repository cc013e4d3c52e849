<!-- The desk's totals in the reporting currency, each over its parts in their own. -->
<script lang="ts">
  import type { Output } from '../client/api';
  import { cash, change, date, pluralise, tone } from '../locale/format';
  import FxRates from '../shared/FxRates.svelte';
  import { MEASURES } from '../shared/measures';
  import Notice from '../shared/Notice.svelte';
  import ReportingCurrency from '../shared/ReportingCurrency.svelte';
  import { warningsTip } from '../shared/warnings';
  import Warnings from '../shared/Warnings.svelte';
  import type { Live } from '../state/live.svelte';
  import DailyBars from './DailyBars.svelte';
  import { findDeals, showPnl, showRisk } from './links';

  interface Props {
    totals: Live<Output<'deskTotals'>>;
    day: Live<Output<'deskDayPnl'>>;
    month: Live<Output<'deskMonthPnl'>>;
  }

  interface Column {
    label: string;
    unit: string;
    note: string;
    tip: string;
    total: number | null | undefined;
    /** How many deals the figures leave out. */
    omitted: number;
    isPnl: boolean;
    pending: boolean;
    partIn(currency: string): number | null | undefined;
    show(currency?: string): void;
  }

  const { totals, day, month }: Props = $props();

  function riskColumn(measure: 'value' | 'delta' | 'normalVega', label: string, note: string, tip: string): Column {
    const risk = totals.value;
    return {
      label,
      unit: risk?.currency ?? '',
      note,
      tip,
      total: risk?.totals.net?.[measure],
      omitted: risk?.failures.count ?? 0,
      isPnl: false,
      pending: totals.pending,
      partIn: (currency) => risk?.currencies.find((one) => one.currency === currency)?.totals.net?.[measure],
      show: measure === 'value' ? (currency = ''): void => findDeals(currency) : showRisk,
    };
  }

  function pnlColumn(period: 'day' | 'month', label: string, { value: pnl, pending }: Props['day' | 'month']): Column {
    const noClose = pnl === null ? 'no close yet' : '';
    const fx = pnl?.fx ? ` · FX ${change(pnl.fx)}` : '';
    return {
      label,
      unit: pnl?.currency ?? '',
      note: pnl ? `since ${date(pnl.since)}${fx}` : noClose,
      tip: `The total includes the FX part, which the currencies’ own figures lack. ${warningsTip(pnl?.warnings) ?? ''}`,
      total: pnl?.total,
      omitted: pnl?.omitted ?? 0,
      isPnl: true,
      pending,
      partIn: (currency) => pnl?.byCurrency[currency],
      show: (currency) => showPnl(period, currency),
    };
  }

  const dealCount = ({ deals, hedges }: { deals: number; hedges: number }): string => pluralise(deals + hedges, 'deal');
  const columns = $derived([
    riskColumn(
      'value',
      'Value',
      totals.value ? dealCount(totals.value) : '',
      'What the deals and their hedges are worth to us, apart from premiums.',
    ),
    pnlColumn('day', 'Day’s P&L', day),
    pnlColumn('month', 'Month to date', month),
    riskColumn('delta', 'DV01', 'per bp', MEASURES.delta.tip),
    riskColumn('normalVega', 'Vega', 'per bp of normal vol', MEASURES.vega.tip),
  ]);
  const currencies = $derived.by(() => {
    const held = totals.value?.currencies.map(({ currency }) => currency) ?? [];
    const all = [...new Set([...held, ...[day, month].flatMap(({ value }) => Object.keys(value?.byCurrency ?? {}))])];
    return all.length === 1 && all[0] === totals.value?.currency ? [] : all;
  });
  const warnings = $derived([
    ...new Map(
      [totals, day, month].flatMap(({ value }) => value?.warnings ?? []).map((one) => [one.text, one]),
    ).values(),
  ]);
</script>

<section class="panel column" aria-label="Totals">
  <div class="top">
    <div class="totals">
      <div class="reporting"><ReportingCurrency /></div>
      {#each columns as { label, unit, note, tip, total, omitted, isPnl, pending, show } (label)}
        <button type="button" class="plain total" data-figure={label} data-tip={tip} onclick={() => show()}>
          <span class="caption">{label}{unit && `, ${unit}`}</span>
          <strong class={[isPnl && tone(total), { stale: pending }]}>{isPnl ? change(total) : cash(total)}</strong>
          <span class="small {omitted > 0 ? 'bad' : 'muted'}">
            {omitted > 0 ? `without ${pluralise(omitted, 'deal')}` : note}
          </span>
        </button>
      {/each}
      {#each currencies as currency (currency)}
        <span class="part muted currency">{currency}</span>
        {#each columns as { label, isPnl, pending, partIn, show } (label)}
          {@const text = isPnl ? change(partIn(currency)) : cash(partIn(currency))}
          <button
            type="button"
            class="plain part"
            class:stale={pending}
            aria-label="{label} in {currency}: {text}"
            onclick={() => show(currency)}
          >
            {text}
          </button>
        {/each}
      {/each}
    </div>
    <button type="button" class="plain column month" onclick={() => showPnl('month')}>
      <span class="caption">P&L by day, this month</span>
      {#if month.value}<DailyBars days={month.value.days} currency={month.value.currency} />{/if}
    </button>
  </div>
  <Notice text={(totals.error ?? month.error)?.message} />
  <div class="basis">
    <div class="grow"><Warnings {warnings} /></div>
    <FxRates rates={totals.value?.fx ?? []} missing={totals.value?.missingFx} />
  </div>
</section>

<style>
  section {
    grid-column: 1 / -1;
    gap: 0.45rem;
    padding: 0.7rem 0.8rem 0.5rem;
  }
  .top {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 19%;
    gap: 2.2rem;
  }
  .totals {
    display: grid;
    grid-template-columns: 5.5rem repeat(5, minmax(max-content, 1fr));
  }
  .totals button {
    padding-left: 1rem;
    border-radius: 0;
    text-align: right;
  }
  .totals button:hover {
    color: var(--accent);
  }
  .total {
    display: grid;
    align-content: start;
    padding-bottom: 0.4rem;
  }
  .total .small {
    min-height: 1lh;
  }
  strong {
    font-size: 1.9rem;
    font-weight: 600;
    line-height: 1.2;
    letter-spacing: -0.02em;
  }
  .totals .part {
    padding-block: 0.16rem;
    border-top: 1px solid var(--line);
  }
  .currency {
    font-weight: 550;
  }
  .month {
    align-items: stretch;
    gap: 0.5rem;
  }
  .basis {
    display: flex;
    align-items: start;
    gap: 1.5rem;
  }
</style>
