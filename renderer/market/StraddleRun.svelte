<!-- The straddles that set a surface's level, as they were quoted. -->
<script lang="ts">
  import { fixed, percent, formatEditable, vol } from '../locale/format';
  import Cell from '../shared/Cell.svelte';
  import Scroll from '../shared/Scroll.svelte';
  import { applyEdit, type Parts } from './edit';
  import type { Grid } from './marks';

  const { part, grid }: { part: NonNullable<Parts['surface']>; grid: Grid } = $props();
  const { index, model } = $derived(part);
</script>

<div class="run">
  <Scroll label="Straddles">
    <table>
      <thead>
        <tr>
          <th>Straddle</th>{#each grid.straddles as { name } (name)}<th>{name}</th>{/each}
        </tr>
      </thead>
      <tbody>
        <tr>
          <th scope="row">Premium, bp</th>
          {#each grid.straddles as { name, premiumBp }, place (name)}
            <td class="editable">
              <Cell
                label="{name} straddle, bp upfront"
                width={5}
                text={formatEditable(premiumBp, 1, 3)}
                commit={(text) => applyEdit({ type: 'straddle', index, place, text })}
              />
            </td>
          {/each}
        </tr>
        <tr>
          <th scope="row">Strike</th>{#each grid.straddles as { name, strike } (name)}<td>{percent(strike)}</td>{/each}
        </tr>
        <tr>
          <th scope="row">Flat vol</th>{#each grid.straddles as { name, flatVol } (name)}<td>
              {vol(flatVol, model)}
            </td>{/each}
        </tr>
        {#if grid.straddleResidualNotes.length > 0}
          <tr>
            <th scope="row">Miss, bp</th>{#each grid.straddles as { name, missBp } (name)}<td>
                {fixed(missBp, 2)}
              </td>{/each}
          </tr>
        {/if}
      </tbody>
    </table>
  </Scroll>
  {#each grid.straddleResidualNotes.slice(0, 2) as missed (missed)}<p class="small warn">{missed}</p>{/each}
</div>

<style>
  .run {
    flex: none;
    min-width: 0;
  }
</style>
