<!-- Value at risk now: the distribution, its worst days, and the contributions by deal and book. -->
<script lang="ts">
  import type { Output } from '../client/api';
  import { cashAxis, numberAxis, type Series } from '../shared/axes';
  import Chart from '../shared/Chart.svelte';
  import Figure from '../shared/Figure.svelte';
  import { bp, cash, change, pluralise, date, percent, tone } from '../locale/format';
  import Table, { type TableCell } from '../shared/Table.svelte';
  import { withCaveats } from '../shared/caveats';
  import Warnings from '../shared/Warnings.svelte';
  import { truncated, wrapped } from './cells';
  import PricingFailures from './PricingFailures.svelte';
  import { histogram } from './histogram';

  type VarResult = Output<'valueAtRisk'>;
  const { found, stale }: { found: VarResult; stale: boolean } = $props();
  const { currency, currencies } = $derived(found);
  const isCombined = $derived(currencies.length > 1);
  const series = $derived.by((): Series[] => {
    const points = histogram(found.pnl);
    const top = Math.max(...points.map(([, count]) => count));
    const verticalLine = (label: string, loss: number, colour: number): Series => ({
      label,
      colour,
      style: 'dashed',
      points: [0, top].map((height) => [-loss, height]),
    });
    return [
      { label: 'Days', style: 'bars', points },
      verticalLine('Value at risk', found.valueAtRisk, 1),
      verticalLine('Expected shortfall', found.expectedShortfall, 3),
    ];
  });
  const isShort = $derived(found.pnl.length < found.daysAsked);
  const caveats = $derived({
    deals: found.failures.count,
    changes: [found.pnl.length, found.daysAsked] as [number, number],
    someDays: found.scenarioError !== '',
  });
  const CONTRIBUTION_HEADS = [
    { text: 'Value at risk', tip: 'Its loss on the day that sets the value at risk. A negative one is a gain.' },
    { text: 'Shortfall', tip: 'Its mean loss on the days that make up the expected shortfall.' },
    { text: 'Share', tip: 'Of the expected shortfall.' },
  ];
  const contributionCells = (part: { valueAtRisk: number; expectedShortfall: number }): TableCell[] => [
    cash(part.valueAtRisk),
    cash(part.expectedShortfall),
    found.expectedShortfall >= 0.5 ? percent(part.expectedShortfall / found.expectedShortfall, 1) : '',
  ];
</script>

<div class="column grow" class:stale aria-busy={stale}>
  <div class="row figures">
    <Figure
      large
      label="Value at risk"
      unit={currency}
      value={cash(found.valueAtRisk)}
      tip="The smallest of the {found.tail} worst losses, with every deal priced again under each change."
    />
    <Figure
      large
      label="Expected shortfall"
      unit={currency}
      value={cash(found.expectedShortfall)}
      tip="The mean of the {found.tail} worst losses."
    />
    <p class="grow {isShort ? 'warn' : 'muted'}">
      {pluralise(found.pnl.length, 'change')} of {pluralise(found.horizon, 'day')}, from {date(found.from)} to {date(
        found.to,
      )}{isShort ? `: fewer than the ${cash(found.daysAsked)} asked for` : ''}{found.fx.length > 0
        ? '. FX rates are held.'
        : ''}
    </p>
    <PricingFailures failures={found.failures} />
  </div>
  <Warnings warnings={found.warnings} />
  <div class="parts grow" class:combined={isCombined}>
    <Chart title="P&L under each change" {series} x={cashAxis(`P&L, ${currency}`)} y={numberAxis('Days')} />
    <Table
      label="Worst days"
      heads={[
        { text: withCaveats(found.horizon > 1 ? 'Worst spans, ending' : 'Worst days', caveats), tone: 'wrap' },
        ...(isCombined
          ? currencies.map((one) => (one.currency === currency ? currency : `${one.currency}, in ${currency}`))
          : ['2Y rate', '10Y rate']),
        `P&L, ${currency}`,
      ]}
      rows={found.worst.map(({ to, pnl, short, long, byCurrency }, n) => [
        n + 1 === found.tail ? `${date(to)} (value at risk)` : date(to),
        ...(isCombined ? byCurrency.map(change) : [bp(short, 1, true), bp(long, 1, true)]),
        { text: change(pnl), tone: tone(pnl) },
      ])}
    />
    <Table
      label="Share by deal"
      left={2}
      heads={['Deal', withCaveats('Terms', caveats), ...CONTRIBUTION_HEADS]}
      rows={found.deals.map((deal) => [deal.id, truncated(deal.summary), ...contributionCells(deal)])}
      foot={[
        pluralise(found.count, 'deal'),
        found.count > found.deals.length ? `The largest ${found.deals.length} are listed` : '',
        ...contributionCells(found),
      ]}
    />
    <div class="column scroll shares">
      {#if isCombined}<Table
          label="Share by currency"
          heads={[
            { text: withCaveats('Currency', caveats), tone: 'wrap' },
            { text: 'Stand-alone', tip: `Its own value at risk on the same dates, in ${currency}.` },
            ...CONTRIBUTION_HEADS,
          ]}
          rows={currencies.map((one) => [one.currency, cash(one.standalone), ...contributionCells(one)])}
        />{/if}
      <Table
        label="Share by book"
        heads={[{ text: withCaveats('Book', { ...caveats, deals: 0 }), tone: 'wrap' }, ...CONTRIBUTION_HEADS]}
        rows={[
          ...found.books.map((book) => [
            wrapped(withCaveats(book.name, { deals: book.omitted })),
            ...contributionCells(book),
          ]),
          ...found.unpricedBooks.map((name) => [wrapped(`${name}, no deal priced`), cash(null), cash(null), '']),
        ]}
      />
    </div>
  </div>
</div>

<style>
  .figures {
    gap: 1.6rem;
  }
  .parts {
    display: grid;
    grid-template: minmax(0, 3fr) minmax(0, 2fr) / minmax(0, 5fr) minmax(0, 3fr);
    gap: 0.55rem;
  }
  .combined {
    grid-template: minmax(0, 1fr) minmax(0, 1fr) / minmax(0, 4fr) minmax(0, 3fr);
  }
  .shares :global(.scroll) {
    flex: none;
  }
</style>
