<!-- What would be imported, drawn beside the market in use. -->
<script lang="ts">
  import type { Output } from '../client/api';
  import { bpAxis, dateAxis, numberAxis, rateAxis, type Series } from '../shared/axes';
  import Chart from '../shared/Chart.svelte';

  type Comparison = NonNullable<NonNullable<Output<'previewImport'>['understood']>['chart']>;

  const { chart }: { chart: Comparison } = $props();
  const toChartPoints = (points: Comparison['held']): Series['points'] =>
    chart.of === 'fixings' ? points.map(([years, rate]) => [1970 + (years * 365) / 365.25, rate]) : points;
  const series = $derived<Series[]>([
    { label: 'Imported', points: toChartPoints(chart.imported), style: chart.imported.length < 3 ? 'dots' : 'line' },
    ...(chart.held.length > 0
      ? [{ label: 'Held now', points: toChartPoints(chart.held), style: 'dashed' as const }]
      : []),
  ]);
</script>

<Chart
  title={chart.title}
  {series}
  x={chart.of === 'fixings' ? dateAxis('Date') : numberAxis('Years')}
  y={chart.of === 'vols' ? bpAxis('Normal vol') : rateAxis('Rate')}
/>
