<script lang="ts">
  import type { Output } from '../client/api';
  import { bp, cash, change, percent, capitalise, tone, vol } from '../locale/format';
  import Scroll from '../shared/Scroll.svelte';
  import { view } from '../state/view.svelte';
  import { premiums, startPremiums } from './premiums.svelte';

  type Implied = Output<'impliedVols'>;
  type PremiumVols = NonNullable<Implied['market']>['mid'];

  const { implied, stale }: { implied: Implied | undefined; stale: boolean } = $props();
  const reasons = $derived(
    (implied?.premiums ?? []).flatMap((found, n) => {
      const why =
        found && ('error' in found ? found.error : (found.normal.why ?? found.shifted.why ?? found.black.why));
      return why ? [`${view.dealers[n]?.name || `Dealer ${n + 1}`}: ${why}.`] : [];
    }),
  );
</script>

{#snippet volCells(found: PremiumVols)}
  <td>{cash(found.premium.cash)}</td>
  <td>{percent(found.premium.upfront)}</td>
  <td>{bp(found.premium.running)}</td>
  {#each ['normal', 'black', 'shifted'] as const as model (model)}
    {@const { vols, why } = found[model]}
    <td class:warn={why} class:key={model === 'normal'} data-tip={why && capitalise(why)}>
      {vols.map((value) => vol(value, model)).join(' or ') || 'none'}
    </td>
  {/each}
  <td class={tone(-(found.overMid ?? 0))}>{change(found.overMid)}</td>
{/snippet}

<Scroll label="Premiums and their vols">
  <table>
    <thead>
      <tr>
        <th>Dealer</th>
        <th
          class="left"
          data-tip="Cash (350k), a share of notional (1.4% or 140bp), or a rate a year (30bp pa). It is taken as paid at spot."
        >
          Premium
        </th>
        <th>{implied?.currency ?? 'Cash'}</th>
        <th>Of notional</th>
        <th>A year</th>
        <th data-tip="The one normal vol for all periods that gives this premium.">Normal vol</th>
        <th data-tip="The one lognormal vol for all periods that gives this premium.">Black vol</th>
        <th data-tip="The same, with the shift above added to forward and strike.">Shifted vol</th>
        <th data-tip="The premium, discounted to today, less the market’s mid: what a buyer gives up.">Over mid</th>
      </tr>
    </thead>
    <tbody class:behind={stale}>
      {#each view.dealers as dealer, n (n)}
        {@const found = implied?.premiums[n]}
        <tr>
          <td class="typed">
            <input aria-label="Dealer {n + 1}" placeholder="Dealer {n + 1}" bind:value={dealer.name} />
          </td>
          <td class="typed">
            <input
              aria-label="Premium {n + 1}"
              placeholder="350k or 1.4%"
              aria-invalid={Boolean(found && 'error' in found)}
              bind:value={
                () => premiums()[n],
                (text) => {
                  startPremiums();
                  dealer.premium = text;
                }
              }
            />
          </td>
          {#if found && !('error' in found)}{@render volCells(found)}{:else}<td colspan="7"></td>{/if}
        </tr>
      {/each}
    </tbody>
    {#if implied?.market}
      <tbody class:stale>
        {#each ['bid', 'mid', 'offer'] as const as side (side)}
          <tr><th scope="row" colspan="2" class="muted">Market {side}</th>{@render volCells(implied.market[side])}</tr>
        {/each}
      </tbody>
    {/if}
  </table>
  {#each reasons as reason (reason)}<p class="small warn">{reason}</p>{/each}
</Scroll>

<style>
  .typed {
    width: 10rem;
    padding: 0.12rem 0.3rem 0.12rem 0;
  }
  .behind td:not(.typed) {
    opacity: 0.3;
    transition: opacity 60ms 120ms;
  }
  .key {
    font-weight: 600;
  }
</style>
