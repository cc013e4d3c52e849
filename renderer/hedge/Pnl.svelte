<script lang="ts">
  import type { Output } from '../client/api';
  import { live } from '../state/live.svelte';
  import { requiresRight } from '../state/sharing.svelte';
  import { longCall } from '../state/session.svelte';
  import { startMark } from '../blotter/marking.svelte';
  import { cashAxis, categoryAxis } from '../shared/axes';
  import Chart from '../shared/Chart.svelte';
  import Empty from '../shared/Empty.svelte';
  import Figure from '../shared/Figure.svelte';
  import { change, pluralise, date, tone } from '../locale/format';
  import MarketPicker from '../shared/MarketPicker.svelte';
  import Notice from '../shared/Notice.svelte';
  import Table, { type TableCell } from '../shared/Table.svelte';
  import Warnings from '../shared/Warnings.svelte';
  import PricingFailures from './PricingFailures.svelte';
  import type { Scope } from './types';

  const PARTS = [
    ['carry', 'Carry', 'The days pass, with rates setting at their forwards and the vol quotes held.'],
    ['fixings', 'Fixings and cash', 'Rates set where they really did, and what fell due is paid.'],
    ['delta', 'Delta', 'The first-order effect of the move in the curves.'],
    ['gamma', 'Gamma', 'The second-order effect of that move.'],
    ['vega', 'Vega', 'The later vol quotes in place of the earlier ones.'],
    [
      'deals',
      'New or changed',
      'Deals booked, corrected, restructured, novated, unwound, moved or cancelled, net of their premiums and fees.',
    ],
    ['remainder', 'Remainder', 'What the other parts leave: mostly rates and vols moving together.'],
  ] as const;

  const { scope }: { scope: Scope } = $props();
  const snapshots = live('snapshots', () => null, ['library']);
  const status = live('marketStatus', () => null, ['market']);
  const inUse = $derived(status.value?.asOf);
  const records = live('markRecords', () => null, ['library']);
  const marked = $derived(records.value?.filter(({ stands }) => stands));
  function markState(marketId: number): string {
    const taken = records.value?.filter((mark) => mark.marketId === marketId) ?? [];
    if (taken.length === 0) return '';
    if (taken.some(({ stands }) => stands)) return ' (marked)';
    return taken.every(({ withdrawnAt }) => withdrawnAt) ? ' (mark withdrawn)' : ' (mark replaced)';
  }
  const markets = $derived(
    (snapshots.value ?? []).map((snapshot) => ({ ...snapshot, name: snapshot.name + markState(snapshot.marketId) })),
  );
  /** The close of the last earlier day, which is its mark if it has one; or else today's first market. */
  const defaultFrom = $derived.by(() => {
    if (!inUse || !marked) return null;
    const before = markets.find(({ asOf }) => asOf < inUse);
    const start =
      marked.find(({ asOf }) => asOf === before?.asOf) ?? before ?? markets.findLast(({ asOf }) => asOf === inUse);
    return start?.marketId ?? null;
  });
  let picked = $state<number | null>();
  let to = $state<number | null>(null);
  const from = $derived(picked === undefined ? defaultFrom : picked);
  const pnl = live(
    'explainPnl',
    () => (from === null && to === null ? undefined : { scope, from, to }),
    ['deals', 'market', 'library'],
    'Explaining',
  );

  const dealRow = (deal: Output<'explainPnl'>['largest'][number]): TableCell[] => [
    deal.id,
    deal.summary,
    ...PARTS.map(([part]) => change(deal[part])),
    { text: change(deal.total), tone: tone(deal.total) },
  ];
  async function everyDeal(): Promise<() => TableCell[][]> {
    const { largest } = await longCall('Explaining', 'explainPnl', { scope, from, to, everyDeal: true });
    return () => largest.map(dealRow);
  }
</script>

{#if snapshots.value?.length === 0}
  <Empty title="No earlier market is stored">
    <p>P&L is explained between two markets. Mark the day now, and any later move is explained against it.</p>
    <button type="button" class="primary" onclick={startMark} {...requiresRight('manage')}>Mark the day</button>
  </Empty>
{:else if snapshots.value}
  <div class="row bottom">
    <div class="picker">
      <MarketPicker label="From" snapshots={markets} bind:value={() => from, (id) => (picked = id)} />
    </div>
    <div class="picker"><MarketPicker label="To" snapshots={markets} bind:value={to} /></div>
    <div class="grow"></div>
    {#if pnl.value}<PricingFailures failures={pnl.value.failures} />{/if}
  </div>
  <Notice text={pnl.error?.message} />
  <Warnings warnings={pnl.value?.warnings} />
  {#if pnl.value && pnl.value.count === 0 && pnl.value.failures.count > 0}
    <Notice text="No deal can be priced on both markets, so there is no P&L to show." />
  {:else if pnl.value}
    {@const { total, largest, count, dates, failures } = pnl.value}
    <div class="column grow" class:stale={pnl.pending} aria-busy={pnl.pending}>
      <div class="parts">
        <div class="figures">
          <div class="whole">
            <Figure
              large
              label="P&L, {date(dates[0])} to {date(dates[1])}"
              unit={scope.currency}
              value={change(total.total)}
              tone={tone(total.total)}
              tip="The change in value, with all that was paid and received in between."
            />
          </div>
          {#each PARTS as [part, label, tip] (part)}<Figure
              {label}
              {tip}
              value={change(total[part])}
              tone={tone(total[part])}
            />{/each}
        </div>
        <Chart
          title="Where it came from"
          x={categoryAxis(
            'Part',
            PARTS.map(([, label]) => label),
          )}
          y={cashAxis(scope.currency)}
          series={[{ label: 'P&L', style: 'bars', points: PARTS.map(([part], n) => [n, Math.round(total[part])]) }]}
        />
      </div>
      <Table
        label="P&L by deal"
        left={2}
        heads={['Deal', 'Terms', ...PARTS.map(([, text, tip]) => ({ text, tip })), 'Total']}
        rows={largest.map(dealRow)}
        whole={count > largest.length ? everyDeal : undefined}
        foot={[
          pluralise(count, 'deal'),
          [
            failures.count > 0 && `Lacks ${pluralise(failures.count, 'deal')} with no price`,
            count > largest.length && `The screen lists the largest ${largest.length}`,
          ]
            .filter(Boolean)
            .join('. '),
          ...PARTS.map(([part]) => change(total[part])),
          change(total.total),
        ]}
      />
    </div>
  {:else if !pnl.error && !pnl.pending}<Empty title="Choose two different markets" />{/if}
{/if}

<style>
  .picker {
    flex: 0 1 20rem;
  }
  .parts {
    flex: 0 0 38%;
    min-height: 11rem;
    display: grid;
    grid-template: minmax(0, 1fr) / 31rem minmax(0, 1fr);
    gap: 0.55rem;
  }
  .figures {
    display: grid;
    grid-template-columns: repeat(4, 1fr);
    align-content: space-evenly;
    column-gap: 0.5rem;
  }
  .whole {
    grid-column: 1 / -1;
  }
</style>
