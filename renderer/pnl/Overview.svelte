<!-- The total and its parts, beside the daily series. Without a total, each currency's own P&L. -->
<script lang="ts">
  import type { Input } from '../client/api';
  import { change, date, dayAndMonth, tone } from '../locale/format';
  import { cashAxis, categoryAxis } from '../shared/axes';
  import Chart from '../shared/Chart.svelte';
  import Figure from '../shared/Figure.svelte';
  import { live } from '../state/live.svelte';
  import { partsOf, type Report } from './parts';

  /** So that every bar keeps its label. */
  const SHORT_LABELS: Partial<Record<string, string>> = { fixings: 'Fixings', deals: 'Deals', remainder: 'Rest' };

  const { report, request }: { report: Report; request: Input<'dailyPnl'> } = $props();
  const { total, currency, dates } = $derived(report);
  const parts = $derived(partsOf(report));
  const span = $derived(`${date(dates[0])} to ${date(dates[1])}`);
  const isOneDay = $derived(report.period.from === 'day');
  const month = live(
    'dailyPnl',
    () => (isOneDay ? { ...request, from: 'month' as const } : undefined),
    ['deals', 'market', 'library'],
    'Explaining the month',
  );
  const daily = $derived(isOneDay ? month.value : report);
  const rounded = (amount: number | null | undefined): number | null =>
    typeof amount === 'number' ? Math.round(amount) : null;
  const exactCash = (label: string): ReturnType<typeof cashAxis> => ({ ...cashAxis(label), exact: change });
</script>

{#if total}
  <div class="overview">
    <div class="figures parts">
      <div class="whole">
        <Figure
          large
          label="P&L, {span}"
          unit={currency}
          value={change(total.total)}
          tone={tone(total.total)}
          tip="The change in value, with all that was paid and received in between."
        />
      </div>
      {#each parts as [part, label, tip] (part)}
        <Figure {label} {tip} value={change(total[part])} tone={tone(total[part])} />
      {/each}
    </div>
    <Chart
      title="By part"
      x={categoryAxis(
        'Part',
        parts.map(([part, label]) => SHORT_LABELS[part] ?? label),
      )}
      y={exactCash(currency)}
      series={[{ label: 'P&L', style: 'bars', points: parts.map(([part], n) => [n, rounded(total[part])]) }]}
    />
    {#if daily}
      <Chart
        title={isOneDay ? 'By day, month to date' : 'By day'}
        x={categoryAxis(
          'Close',
          daily.series.map(({ to }) => dayAndMonth(to)),
        )}
        y={exactCash(daily.currency)}
        series={[
          { label: 'Day', style: 'bars', points: daily.series.map(({ pnl }, n) => [n, rounded(pnl?.total)]) },
          { label: 'Cumulative', points: daily.series.map(({ cumulative }, n) => [n, rounded(cumulative)]) },
        ]}
      />
    {:else}
      <p class="panel muted">{month.error?.message ?? 'Explaining the month…'}</p>
    {/if}
  </div>
{:else}
  <div class="figures">
    {#each report.currencies as { currency: own, local } (own)}
      <Figure
        large
        label="{own} deals, {span}"
        unit={own}
        value={change(local.total)}
        tone={tone(local.total)}
        tip="Their P&L in their own currency."
      />
    {/each}
  </div>
{/if}

<style>
  .overview {
    flex: 0 0 40%;
    min-height: 11rem;
    display: grid;
    grid-template: minmax(0, 1fr) / 27rem minmax(0, 1.2fr) minmax(0, 1fr);
    gap: 0.55rem;
  }
  .parts {
    display: grid;
    grid-template-columns: repeat(4, auto);
    align-content: space-evenly;
    column-gap: 0.5rem;
  }
  .whole {
    grid-column: 1 / -1;
  }
</style>
