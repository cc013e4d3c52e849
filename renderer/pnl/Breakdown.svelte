<script lang="ts" module>
  export const GROUPINGS = {
    book: 'By book',
    counterparty: 'By counterparty',
    deal: 'By deal',
    currency: 'By currency',
    day: 'By day',
    rates: 'Conversion',
  };
</script>

<script lang="ts">
  import type { Input } from '../client/api';
  import { cash, change, date, exchangeRate, pluralise, tone } from '../locale/format';
  import Table, { type TableCell } from '../shared/Table.svelte';
  import Tabs from '../shared/Tabs.svelte';
  import { longCall } from '../state/session.svelte';
  import { isConverted, partsOf, type Report } from './parts';

  interface Props {
    report: Report;
    request: Input<'dailyPnl'>;
    grouping: keyof typeof GROUPINGS;
  }

  let { report, request, grouping = $bindable() }: Props = $props();
  const MAX_TEXT_LENGTH = 42;

  const { total, currency } = $derived(report);
  const converts = $derived(isConverted(report));
  const tabs = $derived(
    Object.fromEntries(
      Object.entries(GROUPINGS).filter(([key]) => converts || (key !== 'currency' && key !== 'rates')),
    ) as typeof GROUPINGS,
  );
  const shown = $derived(grouping in tabs ? grouping : 'book');
  const parts = $derived(partsOf(report));
  const partHeads = $derived(parts.map(([, text, tip]): TableCell => ({ text, tip })));
  /** Without a total, rows are in their own currencies, and say which. */
  const unitHeads = $derived(total ? [] : ['Currency']);
  const totalHead = $derived(total ? `Total, ${currency}` : 'Total');

  const signed = (amount: number | null | undefined): TableCell => ({ text: change(amount), tone: tone(amount) });
  const figures = (pnl: Report['total']): TableCell[] => [
    ...parts.map(([part]) => change(pnl?.[part])),
    signed(pnl?.total),
  ];
  const rowFigures = (row: Report['books'][number]): TableCell[] =>
    total ? figures(row.pnl) : [row.currency, ...figures({ ...row.pnl, fx: NaN })];
  const footOf = (...labels: string[]): { foot?: TableCell[] } =>
    total ? { foot: [...labels, ...figures(total)] } : {};
  const clipped = (text: string): TableCell =>
    text.length > MAX_TEXT_LENGTH ? { text: `${text.slice(0, MAX_TEXT_LENGTH - 1)}…`, tip: text } : text;

  const dealRow = (deal: Report['deals'][number], write: (text: string) => TableCell): TableCell[] => [
    deal.name,
    ...[deal.summary, deal.counterparties.join(', ')].map(write),
    ...rowFigures(deal),
  ];
  async function everyDeal(): Promise<() => TableCell[][]> {
    const whole = await longCall('Explaining', 'explainPnl', { ...request, deals: 'all' });
    return () => (whole?.deals ?? []).map((deal) => dealRow(deal, (text) => text));
  }

  type Rate = Report['closingRates'][number] | null;
  const rateCell = (rate: Rate): TableCell =>
    rate && rate.from !== rate.to
      ? {
          text: `${rate.quote.pair} ${exchangeRate(rate.quote.rate)}`,
          tip: `Of ${date(rate.date)}${rate.entered ? ', entered after the close' : ''}.`,
        }
      : '';
</script>

<Tabs label="Breakdown" {tabs} bind:value={() => shown, (chosen) => (grouping = chosen)} />
{#if shown === 'book' || shown === 'counterparty'}
  <Table
    label="P&L by {shown}"
    heads={[shown === 'book' ? 'Book' : 'Counterparty', ...unitHeads, ...partHeads, totalHead]}
    rows={(shown === 'book' ? report.books : report.counterparties).map((row) => [row.name, ...rowFigures(row)])}
    {...footOf('Total')}
  />
{:else if shown === 'deal'}
  {@const { deals, count } = report}
  <Table
    label="P&L by deal"
    left={3}
    heads={['Deal', 'Terms', 'Counterparty', ...unitHeads, ...partHeads, totalHead]}
    rows={deals.map((deal) => dealRow(deal, clipped))}
    whole={everyDeal}
    {...footOf('Total', pluralise(count, 'deal'), '')}
  />
  {#if count > deals.length}
    <p class="small muted">The screen lists the largest {deals.length} of {cash(count)}. The workbook has them all.</p>
  {/if}
{:else if shown === 'currency'}
  <Table
    label="P&L by currency"
    heads={['Currency', { text: 'Local P&L', tip: 'In the deals’ own currency.' }, ...partHeads, `Total, ${currency}`]}
    rows={report.currencies.map((one) => [one.currency, change(one.local.total), ...figures(one.converted)])}
    {...footOf('Total', '')}
  />
{:else if shown === 'day'}
  <Table
    label="P&L by day"
    left={2}
    heads={['Close', 'From', ...partHeads, `Total, ${currency}`]}
    rows={report.series.toReversed().map(({ from, to, pnl }) => [date(to), date(from), ...figures(pnl)])}
    {...footOf('Total', '')}
  />
{:else}
  <Table
    label="Conversion"
    left={2}
    heads={[
      'Close',
      'Currency',
      { text: 'Opening position', tip: 'The value at the close before, with the premiums and fees not yet due.' },
      'Local P&L',
      'Opening rate',
      'Closing rate',
      { text: 'Converted', tip: 'The local P&L at the closing rate.' },
      { text: 'FX', tip: 'The opening position at the closing rate, less the same at the opening rate.' },
      `Total, ${currency}`,
    ]}
    rows={report.days
      .toReversed()
      .flatMap(({ to, currencies }) =>
        currencies.map(({ currency: own, opening, local, openingRate, closingRate, converted }) => [
          date(to),
          own,
          cash(opening),
          change(local.total),
          rateCell(openingRate),
          rateCell(closingRate),
          change(converted && converted.total - converted.fx),
          change(converted?.fx),
          signed(converted?.total),
        ]),
      )}
    {...total && {
      foot: ['Total', '', '', '', '', '', change(total.total - total.fx), change(total.fx), signed(total.total)],
    }}
  />
{/if}
