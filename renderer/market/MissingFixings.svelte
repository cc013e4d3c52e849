<script lang="ts">
  import { live } from '../state/live.svelte';
  import Cell from '../shared/Cell.svelte';
  import { pluralise, date } from '../locale/format';
  import Notice from '../shared/Notice.svelte';
  import Scroll from '../shared/Scroll.svelte';
  import { applyEdit } from './edit';

  const { book }: { book: string | null } = $props();
  const missing = live('missingFixings', () => ({ book }), ['market', 'deals']);
</script>

<h3>Fixings that {book ?? 'the books'} still {book ? 'lacks' : 'lack'}</h3>
<Notice text={missing.error?.message} />
{#if missing.value?.count === 0}
  <p class="good">None: every past fixing that a deal needs is here.</p>
{:else if missing.value}
  <p class="warn small">
    {pluralise(missing.value.count, 'fixing')}. Type each here, or paste a table of them anywhere.
  </p>
  <Scroll label="Missing fixings" stale={missing.pending}>
    <table>
      <thead><tr><th>Index</th><th>Date</th><th>Needed for</th><th>Rate, %</th></tr></thead>
      <tbody>
        {#each missing.value.first as { index, date: day, unpaid } (index + day)}
          <tr>
            <th scope="row">{index}</th>
            <td>{date(day)}</td>
            <td class={unpaid ? 'bad' : 'muted'}>{unpaid ? 'a price' : 'a past payment'}</td>
            <td class="editable">
              <Cell
                label="{index} fixing for {day}"
                text=""
                placeholder="type"
                width={6}
                commit={(text) => applyEdit({ type: 'fixing', index, date: day, text })}
              />
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  </Scroll>
{/if}
