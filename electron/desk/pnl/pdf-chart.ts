import type { Content } from 'pdfmake/interfaces';
import type { DailyPnl } from '../../../core/api/pnl';
import { COLOURS, money, MUTED, RULE, ticks } from '../exports/pdf';

const WIDTH = 515;
const HEIGHT = 120;
const LEFT = 52;
const MAX_DATE_LABELS = 8;

/** A bar for each day, and a line of their running total. Every day must have a figure. */
export function dailyChart(series: DailyPnl[]): Content {
  const days = series.map(({ to, pnl, cumulative }) => ({ to, amount: pnl?.total ?? 0, cumulative: cumulative ?? 0 }));
  const values = days.flatMap(({ amount, cumulative }) => [amount, cumulative]);
  const low = Math.min(-3, ...values);
  const high = Math.max(3, ...values);
  const slot = (WIDTH - LEFT) / days.length;
  const x = (n: number): string => (LEFT + slot * (n + 0.5)).toFixed(1);
  const y = (value: number): string => (5 + ((HEIGHT - 20) * (high - value)) / (high - low)).toFixed(1);
  const label = (attributes: string, text: string): string =>
    `<text ${attributes} font-size="7" fill="${MUTED}">${text}</text>`;
  const labelStep = Math.ceil(days.length / MAX_DATE_LABELS);
  const drawing = [
    ...ticks(low, high).map(
      (tick) =>
        `<path d="M${LEFT} ${y(tick)}H${WIDTH}" stroke="${tick === 0 ? MUTED : RULE}" stroke-width="0.5"/>` +
        label(`x="${LEFT - 4}" y="${y(tick)}" dy="2.5" text-anchor="end"`, money(tick)),
    ),
    ...days.map(
      ({ amount }, n) =>
        `<path d="M${x(n)} ${y(0)}V${y(amount)}" stroke="${COLOURS[0]}" stroke-width="${Math.min(20, 0.7 * slot)}"/>`,
    ),
    `<polyline fill="none" stroke="${COLOURS[1]}" stroke-width="1.3" points="${days.map(({ cumulative }, n) => `${x(n)},${y(cumulative)}`).join(' ')}"/>`,
    ...days.flatMap(({ to }, n) =>
      n % labelStep === 0 && Number(x(n)) < WIDTH - 20
        ? label(`x="${x(n)}" y="${HEIGHT - 3}" text-anchor="middle"`, to)
        : [],
    ),
  ];
  return { svg: `<svg width="${WIDTH}" height="${HEIGHT}">${drawing.join('')}</svg>` };
}
