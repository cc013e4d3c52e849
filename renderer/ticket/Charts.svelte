<script lang="ts">
  import { cashAxis, dateAxis, dateToX, rateAxis, type Series } from '../shared/axes';
  import Chart from '../shared/Chart.svelte';
  import { buyerOf } from '../shared/sides';
  import { labelOf } from './field-specs';
  import { deferred } from './deferred.svelte';
  import { type TicketPrice, type TicketView } from './types';

  const given: { ticket: TicketView; price: TicketPrice } = $props();
  const drawn = deferred(() => ({ ...given }), 60);
  const { ticket, price } = $derived(drawn.value);
  const { caplets } = $derived(price.detail);

  /** A step function: constant through each period. */
  const stepPoints = (level: (caplet: (typeof caplets)[number]) => number | null): Series['points'] =>
    caplets.flatMap((caplet): Series['points'] => [
      [dateToX(caplet.start), level(caplet)],
      [dateToX(caplet.end), level(caplet)],
    ]);

  const forwards = $derived<Series[]>([
    {
      label: price.allInForwards ? 'Forward, all-in' : 'Forward',
      points: stepPoints(({ forward, period }) => price.allInForwards?.[period - caplets[0].period] ?? forward),
    },
    ...ticket.strikeFields.map((field, n): Series => ({
      label: labelOf(field),
      style: 'dashed',
      points: stepPoints(({ period }) => ticket.schedule[period - 1].strikes[n]),
    })),
  ]);
  const values = $derived<Series[]>([
    {
      label: 'Value',
      style: 'bars',
      points: caplets.map(({ end, pv }) => [dateToX(end), price.trade.side === 'sell' ? -pv : pv]),
    },
  ]);
  const borrower = $derived<Series[]>([
    { label: 'Hedged', colour: 2, points: price.borrower.map(({ rate, hedged }) => [rate, hedged]) },
    {
      label: 'Unhedged',
      colour: 5,
      style: 'dashed',
      points: price.borrower.map(({ rate, unhedged }) => [rate, unhedged]),
    },
  ]);
</script>

<Chart title="Forwards against strikes" series={forwards} x={dateAxis('Period')} y={rateAxis('Rate')} />
<Chart
  title="Value per period, to the {buyerOf(price.trade.product)}"
  series={values}
  x={dateAxis('Period end')}
  y={cashAxis(price.currency)}
/>
<Chart title="Borrower’s all-in rate" series={borrower} x={rateAxis('Index rate')} y={rateAxis('Rate paid')} />
