<script lang="ts">
  import { live } from '../client/live.svelte';
  import { ACTIONS } from '../frame/actions';
  import { cashAxis, dateAxis, onDate } from '../shared/axes';
  import Chart from '../shared/Chart.svelte';
  import Empty from '../shared/Empty.svelte';
  import { cash, change, date } from '../shared/format';
  import Notice from '../shared/Notice.svelte';
  import Table from '../shared/Table.svelte';

  const { book }: { book: string | null } = $props();
  const marks = live('marks', () => ({ book }), ['library']);
  const currencies = $derived([...new Set(marks.value?.map(({ currency }) => currency))]);
</script>

{#snippet markButton()}
  <button type="button" class="primary" onclick={() => ACTIONS.mark.run()}>Mark the day</button>
{/snippet}

<Notice text={marks.error?.message} />
{#if marks.value?.length === 0}
  <Empty title="No marks yet">
    <p>
      A mark stores the value of every deal in every book, with the market in use. That market is kept, so tomorrow’s
      P&L can be explained from it.
    </p>
    {@render markButton()}
  </Empty>
{:else}
  <div class="split grow">
    {#each currencies as currency (currency)}
      {@const points = marks.value?.filter((mark) => mark.currency === currency) ?? []}
      <div class="column">
        <Chart
          title="Our value in {currency}"
          series={[{ label: currency, points: points.map(({ asOf, value }) => [onDate(asOf), value]) }]}
          x={dateAxis('Date')}
          y={cashAxis(currency)}
        />
        <Table
          label="{currency} marks"
          heads={['Date', `Value, ${currency}`, 'Change', 'Deals lacking']}
          rows={points
            .map(({ asOf, value, lacking }, n) => [
              date(asOf),
              cash(value),
              change(n > 0 ? value - points[n - 1].value : null),
              { text: cash(lacking), tone: lacking > 0 ? 'bad' : 'muted' },
            ])
            .reverse()}
        />
      </div>
    {/each}
  </div>
  <div>{@render markButton()}</div>
{/if}
