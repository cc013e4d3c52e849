import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
  type ChartConfiguration,
  type ChartDataset,
  type Scale,
  type ScaleOptions,
} from 'chart.js';
import type { Axis, Series } from './axes';

Chart.register(
  BarController,
  BarElement,
  CategoryScale,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
);

export type Kinds = 'line' | 'bar';

/** An axis that ends where the data does, with room for half a bar, and that still has its ticks on round numbers. */
function fitXAxis(series: Series[]): { min?: number; max?: number; afterBuildTicks?: (scale: Scale) => void } {
  const xs = series.flatMap(({ points }) => points.map(([at]) => at));
  if (xs.length === 0) return {};
  const low = xs.reduce((a, b) => Math.min(a, b));
  const high = xs.reduce((a, b) => Math.max(a, b));
  const bars = series.find(({ style }) => style === 'bars');
  const forBars = bars ? (high - low) / bars.points.length : 0;
  const forOnePoint = Math.abs(low) > 100 ? 0.1 : 0.01;
  const padding = high === low ? forOnePoint : forBars;
  const min = low - padding;
  const max = high + padding;
  return {
    min,
    max,
    afterBuildTicks(scale) {
      const rough = (max - min) / Math.max(3, Math.min(12, scale.chart.width / 50));
      const power = 10 ** Math.floor(Math.log10(rough));
      const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
      const first = Math.ceil(min / step - 1e-9);
      scale.ticks = Array.from({ length: Math.floor(max / step + 1e-9) - first + 1 }, (_, n) => ({
        value: Number(((first + n) * step).toPrecision(12)),
      }));
    },
  };
}

/** A chart.js configuration in the page's current theme. */
export function chartConfig(
  series: Series[],
  x: Axis,
  y: Axis,
  onPick?: (position: number) => void,
): ChartConfiguration<Kinds> {
  const page = getComputedStyle(document.documentElement);
  const colourOf = (name: string): string => page.getPropertyValue(`--${name}`);
  Object.assign(Chart.defaults.font, { family: page.fontFamily, size: Math.round(parseFloat(page.fontSize) * 0.84) });
  const color = colourOf('muted');

  const scale = (axis: Axis, isX: boolean): ScaleOptions<'linear' | 'category'> => ({
    type: axis.categories ? 'category' : 'linear',
    beginAtZero: axis.fromZero,
    offset: axis.categories !== undefined,
    ...(isX && !axis.categories ? fitXAxis(series) : {}),
    title: { display: true, text: axis.label, color, padding: 0 },
    ticks: {
      color,
      maxRotation: 0,
      autoSkipPadding: 8,
      maxTicksLimit: isX ? 30 : 6,
      callback: (value, _, ticks) =>
        axis.tick(Number(value), ticks.length > 1 ? ticks[1].value - ticks[0].value : undefined),
    },
    grid: {
      display: !axis.categories,
      offset: false,
      color: ({ tick }) => colourOf(!isX && tick?.value === 0 ? 'edge' : 'line'),
    },
    border: { display: false },
  });

  const datasets = series.map(({ label, points, style = 'line', colour }, n): ChartDataset<Kinds> => {
    const seriesColour = colourOf(`series-${(colour ?? n) % 6}`);
    const data = points.map(([at, value]) => ({ x: at, y: value ?? NaN }));
    if (style === 'bars')
      return { type: 'bar', label, data, backgroundColor: seriesColour, maxBarThickness: 34, order: 2 };
    return {
      type: 'line',
      label,
      data,
      borderColor: seriesColour,
      backgroundColor: seriesColour,
      borderWidth: 1.8,
      borderDash: style === 'dashed' ? [5, 4] : [],
      stepped: style === 'steps',
      showLine: style !== 'dots',
      pointRadius: style === 'dots' || data.length === 1 ? 4 : 0,
      clip: 8,
      order: style === 'dots' ? 0 : 1,
    };
  });

  const exact = (axis: Axis, value: number | null): string =>
    value === null ? '' : (axis.exact?.(value) ?? axis.tick(value));
  return {
    type: 'line',
    data: { datasets, labels: x.categories },
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: { mode: 'nearest', axis: 'x', intersect: false },
      onClick: (_event, elements) => elements.length > 0 && onPick?.(elements[0].index),
      scales: { x: scale(x, true), y: scale(y, false) },
      plugins: {
        legend: {
          display: series.length > 1,
          align: 'end',
          labels: {
            color,
            boxWidth: 10,
            boxHeight: 3,
            padding: 6,
            sort: (a, b) => (a.datasetIndex ?? 0) - (b.datasetIndex ?? 0),
          },
        },
        tooltip: {
          callbacks: {
            title: ([item]) => exact(x, item.parsed.x),
            label: ({ dataset, parsed }) => `${dataset.label}: ${exact(y, parsed.y)}`,
          },
        },
      },
    },
  };
}
