<!-- Risk to the straddles that set a surface's level. -->
<script lang="ts">
  import { cash, change } from '../locale/format';
  import { withCaveats } from '../shared/caveats';
  import { vegaUnit } from '../shared/measures';
  import Scroll from '../shared/Scroll.svelte';
  import type { Bucket, Exposure } from './types';

  interface Props {
    surface: Exposure['surfaces'][number];
    exposure: Exposure;
    onpick: (bucket: Bucket) => void;
  }

  const { surface, exposure, onpick }: Props = $props();
  const { index, model, straddles } = $derived(surface);
</script>

<h3>Risk to each {index} straddle, {exposure.currency}</h3>
<div class="run">
  <Scroll label="{index} straddle risk">
    <table>
      <thead>
        <tr>
          <th>{withCaveats('Straddle', { deals: exposure.failures.count })}</th>{#each straddles as { name } (name)}<th>
              {name}
            </th>{/each}
        </tr>
      </thead>
      <tbody>
        <tr>
          <th scope="row">Net, per bp of premium</th>
          {#each straddles as { name, key, net } (name)}
            {@const title = `Risk per bp of the ${index} ${name} straddle’s premium`}
            <td class="bucket">
              <button
                type="button"
                class="plain"
                aria-label="{title}: {cash(net)}. List its deals"
                onclick={() => onpick({ key, title })}
              >
                {change(net)}
              </button>
            </td>
          {/each}
        </tr>
        {#if exposure.hedges > 0}<tr>
            <th scope="row">Gross, per bp of premium</th>{#each straddles as { name, gross } (name)}<td>
                {change(exposure.totals.gross && gross)}
              </td>{/each}
          </tr>{/if}
        <tr>
          <th scope="row">Net, {vegaUnit(model)}</th>{#each straddles as { name, vega } (name)}<td>
              {change(vega)}
            </td>{/each}
        </tr>
      </tbody>
    </table>
  </Scroll>
</div>

<style>
  .run {
    flex: none;
    min-width: 0;
  }
</style>
