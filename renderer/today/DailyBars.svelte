<!-- Each day's P&L as a bar above or below a line. A day with no total has none. -->
<script lang="ts">
  import { change, date, tone } from '../locale/format';

  const { days, currency }: { days: { date: string; pnl: number | null }[]; currency: string } = $props();
  /** A month's business days, so that bars keep their width as it fills. */
  const SLOTS = 23;
  const high = $derived(Math.max(0, ...days.map(({ pnl }) => pnl ?? 0)));
  const low = $derived(Math.min(0, ...days.map(({ pnl }) => pnl ?? 0)));
  const percentOf = (amount: number): string => `${(100 * amount) / (high - low || 1)}%`;
</script>

<span class="bars" style:grid-template-columns="repeat({Math.max(SLOTS, days.length)}, 1fr)">
  <span class="axis" style:top={percentOf(high)}></span>
  {#each days as { date: day, pnl } (day)}
    <span class="slot" data-tip="{date(day)}: {currency} {change(pnl)}">
      {#if pnl}
        <span class={tone(pnl)} style:top={percentOf(high - Math.max(pnl, 0))} style:height={percentOf(Math.abs(pnl))}
        ></span>
      {/if}
    </span>
  {/each}
</span>

<style>
  .bars {
    position: relative;
    flex: 1;
    display: grid;
    gap: 2px;
  }
  .slot {
    position: relative;
  }
  .axis,
  .slot span {
    position: absolute;
    width: 100%;
  }
  .axis {
    border-top: 1px solid var(--edge);
  }
  .slot span {
    min-height: 1px;
    border-radius: 1px;
    background: currentcolor;
    opacity: 0.75;
  }
</style>
