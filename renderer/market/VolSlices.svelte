<!-- The smile and the term structure through one cell of the grid. -->
<script lang="ts">
  import { numberAxis, rateAxis, volAxis, type Series } from '../shared/axes';
  import Chart from '../shared/Chart.svelte';
  import type { Grid, CellPosition, VolCell } from './marks';

  const { grid, heads, at, stale }: { grid: Grid; heads: string[]; at: CellPosition; stale: boolean } = $props();
  const row = $derived(grid.rows[at.row]);
  const { column } = $derived(at);
  const origin = $derived(grid.relative ? (row.atmStrike ?? 0) : 0);
  const smileOf = (level: (cell: VolCell) => number | null): Series['points'] =>
    grid.strikes
      .map((strike, n): Series['points'][number] => [origin + strike, level(row.cells[n])])
      .concat(grid.relative ? [[origin, level(row.cells[grid.strikes.length])]] : [])
      .sort((a, b) => a[0] - b[0]);
  const smile = $derived<Series[]>([
    { label: grid.asQuoted ? 'Quoted' : 'Smile', points: smileOf(({ vol }) => vol) },
    ...(grid.misses && grid.asQuoted
      ? [{ label: 'Fitted', points: smileOf(({ vol, miss }) => (vol === null ? null : vol + (miss ?? 0))) }]
      : []),
    {
      label: 'At the money',
      style: 'dots',
      points: typeof row.atmStrike === 'number' ? [[row.atmStrike, row.cells.at(-1)?.vol ?? null]] : [],
    },
  ]);
  const term = $derived<Series[]>([
    {
      label: 'Vol',
      points: grid.rows.toSorted((a, b) => a.years - b.years).map(({ years, cells }) => [years, cells[column].vol]),
    },
  ]);
</script>

<div class="split slices" class:stale>
  <Chart title="Smile at {row.tenor}" series={smile} x={rateAxis('Strike')} y={volAxis(grid.model)} />
  <Chart
    title="Term structure at {heads[column]}"
    series={term}
    x={numberAxis('Tenor, years')}
    y={volAxis(grid.model)}
  />
</div>

<style>
  .slices {
    flex: 1 0 13rem;
  }
</style>
