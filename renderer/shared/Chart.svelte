<script lang="ts">
  import { Chart } from 'chart.js';
  import { view } from '../state/view.svelte';
  import type { Axis, Series } from './axes';
  import { chartConfig, type Kinds } from './chart-config';

  interface Props {
    title: string;
    series: Series[];
    x: Axis;
    y: Axis;
    onPick?: (position: number) => void;
  }

  const { title, series, x, y, onPick }: Props = $props();
  let canvas: HTMLCanvasElement;
  let chart: Chart<Kinds> | undefined;

  $effect(() => {
    void view.theme;
    const config = chartConfig(series, x, y, onPick);
    if (chart) Object.assign(chart, { data: config.data, options: config.options }).update();
    else chart = new Chart(canvas, config);
  });
  $effect(() => (): void => chart?.destroy());
</script>

<figure class="panel">
  <figcaption class="caption">{title}</figcaption>
  <div role="img" aria-label="{title}: {y.label} against {x.label}"><canvas bind:this={canvas}></canvas></div>
</figure>

<style>
  figure {
    flex: 1;
    display: flex;
    flex-direction: column;
    padding: 0.45rem 0.55rem 0.3rem;
  }
  div {
    position: relative;
    flex: 1;
    min-height: 0;
  }
  canvas {
    position: absolute;
  }
</style>
