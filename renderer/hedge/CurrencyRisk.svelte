<!-- Each currency's risk and their total. A ladder is only ever of one currency. -->
<script lang="ts">
  import { cash, greek } from '../locale/format';
  import { cashAxis } from '../shared/axes';
  import { withCaveats } from '../shared/caveats';
  import Chart from '../shared/Chart.svelte';
  import ReportingCurrency from '../shared/ReportingCurrency.svelte';
  import Table, { type TableCell } from '../shared/Table.svelte';
  import { view } from '../state/view.svelte';
  import { riskChart } from './ladder';
  import type { CombinedRisk, Totals } from './types';

  const { risk, stale }: { risk: CombinedRisk; stale: boolean } = $props();
  const COLUMNS = [
    ['Value', 'value'],
    ['DV01', 'delta'],
    ['Gamma', 'gamma'],
    ['Vega', 'normalVega'],
    ['Theta', 'theta'],
  ] as const;
  const figures = (totals: Totals | null): string[] => COLUMNS.map(([, measure]) => greek(totals?.[measure]));
  const inOwnCurrency = (totals: Totals | null): TableCell[] =>
    figures(totals).map((text) => ({ text, tone: 'muted' }));
</script>

<div class="row bottom">
  <h3 class="grow">Net risk by currency: in the currency itself, and in {risk.currency}</h3>
  <ReportingCurrency />
</div>
<div class="column table">
  <Table
    label="Risk by currency"
    {stale}
    heads={[
      'Currency',
      'Deals',
      ...COLUMNS.map(([name]) => name),
      ...COLUMNS.map(([name]) => `${name}, ${risk.currency}`),
    ]}
    rows={risk.currencies.map(({ currency, deals, hedges, failures, totals, converted }) => [
      withCaveats(currency, { deals: failures.count }),
      cash(deals + hedges),
      ...inOwnCurrency(totals.net),
      ...figures(converted),
    ])}
    foot={[
      withCaveats(risk.missingFx ? 'No total: an FX rate is missing' : 'Total', { deals: risk.failures.count }),
      cash(risk.deals + risk.hedges),
      ...COLUMNS.map(() => ''),
      ...figures(risk.totals.net),
    ]}
  />
</div>
<div class="ladders grow scroll" class:stale>
  {#each risk.currencies.filter(({ totals }) => totals.net) as own (own.currency)}
    <div class="column">
      <Chart
        title={withCaveats(`${own.currency} DV01 by term`, { deals: own.failures.count })}
        {...riskChart(own)}
        y={cashAxis(`${own.currency} per bp`)}
      />
      <div class="row">
        <button type="button" onclick={() => (view.choices['hedge-currency'] = own.currency)}>
          {own.currency} ladder and vega grid
        </button>
      </div>
    </div>
  {/each}
</div>

<style>
  .table,
  .table :global(.scroll) {
    flex: 0 1 auto;
  }
  .ladders {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(24rem, 1fr));
    grid-auto-rows: minmax(14rem, 1fr);
    gap: 0.55rem;
  }
</style>
