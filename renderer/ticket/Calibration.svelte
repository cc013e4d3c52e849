<!-- Where HJM's and Vasicek's parameters come from: the market's caps, or a history. -->
<script lang="ts">
  import { live } from '../state/live.svelte';
  import { bpAxis, numberAxis } from '../shared/axes';
  import Chart from '../shared/Chart.svelte';
  import { bp, fixed, locale, percent } from '../locale/format';
  import HistoryPicker, { chosenHistory } from '../shared/HistoryPicker.svelte';
  import Notice from '../shared/Notice.svelte';
  import Table from '../shared/Table.svelte';
  import { view, type Form } from '../state/view.svelte';
  import { session } from '../state/session.svelte';

  const history = chosenHistory();
  const misfit = live('misfit', () => ({ form: view.form, locale }), ['market']);
  const past = live('fromHistory', () => (history.id === undefined ? undefined : { id: history.id, locale }), []);
  const use = (load: Form): void => void Object.assign(view.form, load);
  const fittable = session.catalogue.models.filter(({ fitsAs }) => fitsAs);
  const BLANK: Form = Object.fromEntries(
    fittable.flatMap(({ fields }) => Object.keys(fields).map((field) => [field, ''])),
  );
</script>

<div class="split grow">
  <div class="column">
    <div class="row flow">
      {#each fittable as { name, fitsAs } (name)}
        <button type="button" onclick={() => use({ ...BLANK, model: name })}>Fit {fitsAs}</button>
      {/each}
      <button
        type="button"
        disabled={!misfit.value || misfit.pending}
        data-tip="Types these parameters on the ticket, so that they no longer follow the market."
        onclick={() => use(misfit.value?.load ?? {})}
      >
        Freeze
      </button>
    </div>
    <Notice text={misfit.error?.message} />
    {#if misfit.value}
      {@const { name, summary, rows } = misfit.value}
      {@const own = rows.some(({ zeroMiss }) => zeroMiss !== null)}
      <p class:stale={misfit.pending}><strong>{name}:</strong> {summary}</p>
      <Table
        label="Misfit by tenor"
        stale={misfit.pending}
        heads={['ATM cap', 'Market vol', 'Model vol', 'Error', ...(own ? ['Zero-rate error'] : [])]}
        rows={rows.map(({ tenor, fitted, marketVol, modelVol, zeroMiss }) => [
          fitted
            ? tenor
            : {
                text: `${tenor}, past the deal`,
                tone: 'muted',
                tip: 'A fit uses the caps up to the deal’s own length.',
              },
          bp(marketVol),
          bp(modelVol),
          bp(modelVol === null ? null : modelVol - marketVol, 1, true),
          ...(own ? [bp(zeroMiss, 1, true)] : []),
        ])}
      />
    {/if}
  </div>
  <div class="column">
    <div class="row bottom"><HistoryPicker {history} /></div>
    <Notice text={past.error?.message} />
    {#if past.value}
      {@const { years, tenors, components, vasicek, loads } = past.value}
      <Chart
        title="Principal components, with their shares of variance"
        series={components.map(({ share, vols }, n) => ({
          label: `${n + 1}: ${percent(share, 1)}`,
          points: years.map((at, k) => [at, vols[k]]),
        }))}
        x={numberAxis('Maturity, years')}
        y={bpAxis('Zero rate’s vol')}
      />
      <div class="row flow">
        <button type="button" onclick={() => use(loads.hjm)}>HJM on the first component</button>
        <button
          type="button"
          data-tip="From the {tenors[0]} rate: α {fixed(vasicek.alpha, 5)}, β {fixed(vasicek.beta, 4)}, σ {bp(
            vasicek.sigma,
          )}. It holds no price of risk."
          onclick={() => use(loads.vasicek)}
        >
          Vasicek from this history
        </button>
      </div>
    {/if}
  </div>
</div>
