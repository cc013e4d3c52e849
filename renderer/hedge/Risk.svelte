<!-- The delta ladder and the vega grid. Any bucket opens the deals behind it. -->
<script lang="ts">
  import { cash, change } from '../locale/format';
  import { cashAxis } from '../shared/axes';
  import { withCaveats } from '../shared/caveats';
  import Chart from '../shared/Chart.svelte';
  import { copyCells } from '../shared/clipboard';
  import Empty from '../shared/Empty.svelte';
  import { signedScale } from '../shared/heat';
  import Scroll from '../shared/Scroll.svelte';
  import { indexLabel, toast } from '../state/session.svelte';
  import BucketDeals from './BucketDeals.svelte';
  import { ladderChart } from './ladder';
  import type { Bucket, Exposure, Scope, Totals } from './types';
  import VegaGrid from './VegaGrid.svelte';

  const { scope, exposure, net, stale }: { scope: Scope; exposure: Exposure; net: Totals; stale: boolean } = $props();
  const nodes = $derived(exposure.ladder.filter(({ gross, net }) => Math.max(Math.abs(gross), Math.abs(net)) >= 0.5));
  const shade = $derived(signedScale(nodes.flatMap(({ gross, net }) => [gross, net])));
  const chart = $derived(
    ladderChart(exposure.ladder, {
      ...(exposure.totals.gross && { Gross: ({ gross }) => gross }),
      'Net of hedges': ({ net }) => net,
    }),
  );
  /** Null where only hedges have a price. */
  const grossTotals = $derived(exposure.totals.gross);
  const deals = $derived(exposure.failures.count);
  let bucket = $state.raw<Bucket>();

  function copy(): void {
    copyCells([
      ['Curve', 'Quote', 'Gross', withCaveats('Net', { deals })],
      ...exposure.ladder.map((node) => [node.index, node.label, grossTotals && node.gross, node.net]),
      ...exposure.warnings.map(({ text }) => [text]),
    ]);
    toast('Copied the ladder as cells');
  }
</script>

<div class="risk grow" class:stale aria-busy={stale}>
  <div class="column">
    <div class="row">
      <h3 class="grow">Delta, {exposure.currency} per bp of each quote</h3>
      <button type="button" onclick={copy}>Copy cells</button>
    </div>
    {#if nodes.length === 0}
      <Empty title={withCaveats('No delta', { deals })}>
        <p>Nothing {deals > 0 ? 'that has a price' : 'here'} moves with a curve quote.</p>
      </Empty>
    {:else}
      <Scroll label="Delta ladder">
        <table>
          <thead><tr><th>Curve</th><th class="left">Quote</th><th>Gross</th><th>Hedges</th><th>Net</th></tr></thead>
          <tbody>
            {#each nodes as { key, index, label, gross, net }, n (`${index} ${key.tenor}`)}
              <tr>
                <td class="left muted">{nodes[n - 1]?.index === index ? '' : indexLabel(index)}</td>
                <th scope="row" class="left">{label}</th>
                <td style:background={shade(gross)}>{change(grossTotals && gross)}</td>
                <td>{Math.abs(net - gross) < 0.5 ? '' : change(net - gross)}</td>
                <td class="bucket" style:background={shade(net)}>
                  <button
                    type="button"
                    class="plain"
                    aria-label="{index} {label}: {cash(net)}. List its deals"
                    onclick={() => (bucket = { key, title: `Delta to the ${index} ${label}` })}
                  >
                    {change(net)}
                  </button>
                </td>
              </tr>
            {/each}
          </tbody>
          <tfoot>
            <tr>
              <th scope="row" colspan="2">{withCaveats('All quotes', { deals })}</th><td>
                {change(grossTotals?.delta)}
              </td><td>
                {change(net.delta - (grossTotals?.delta ?? 0))}
              </td><td>{change(net.delta)}</td>
            </tr>
          </tfoot>
        </table>
      </Scroll>
    {/if}
  </div>
  <div class="column">
    <div class="column chart">
      <Chart title="Delta by term, all curves" {...chart} y={cashAxis(`${exposure.currency} per bp`)} />
    </div>
    <div class="column vega"><VegaGrid {exposure} onpick={(picked) => (bucket = picked)} /></div>
  </div>
</div>
{#if bucket}<BucketDeals {scope} {bucket} onclose={() => (bucket = undefined)} />{/if}

<style>
  .risk {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(27rem, 1fr) minmax(0, 2.3fr);
    gap: 0.9rem;
  }
  .chart {
    flex: 1 1 9rem;
    min-height: 9rem;
  }
  .vega {
    flex: 0 1 auto;
  }
</style>
