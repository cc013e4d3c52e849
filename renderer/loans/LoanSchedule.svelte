<!-- A loan's periods. A cell takes one figure, or a block from a spreadsheet. -->
<script lang="ts">
  import type { Input, Output } from '../client/api';
  import { fixed, percent, formatEditableDate } from '../locale/format';
  import Cell from '../shared/Cell.svelte';
  import Scroll from '../shared/Scroll.svelte';

  type Column = Input<'editSchedule'>['columns'][number];
  interface Props {
    periods: NonNullable<Output<'readLoan'>['periods']>;
    stale: boolean;
    onedit: (row: number, columns: Column[], text: string) => Promise<void>;
  }

  const { periods, stale, onedit }: Props = $props();
  const COLUMNS: Column[] = ['start', 'end', 'notional'];
  const HEADS = ['Start', 'End', 'Balance'];
  const digits = $derived(periods.every(({ balance }) => Number.isInteger(balance)) ? 0 : 2);
</script>

<Scroll label="Balance schedule" {stale}>
  <table>
    <thead>
      <tr>
        {#each ['Period', ...HEADS, 'Margin'] as head (head)}<th scope="col">{head}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each periods as { start, end, balance, margin }, row (row)}
        <tr>
          <th scope="row">{row + 1}</th>
          {#each [formatEditableDate(start), formatEditableDate(end), fixed(balance, digits)] as text, n (n)}
            <td class="editable">
              <Cell
                {text}
                label="{HEADS[n]} of period {row + 1}"
                width={n === 2 ? 14 : 11}
                commit={(typed) => onedit(row, COLUMNS.slice(n), typed)}
              />
            </td>
          {/each}
          <td>{percent(margin)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</Scroll>
