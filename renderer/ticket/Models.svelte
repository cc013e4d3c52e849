<!-- Model risk: the deal under each model, and beside its twins. -->
<script lang="ts">
  import type { Output } from '../client/api';
  import { live } from '../state/live.svelte';
  import { cash, change, greek, locale, percent, capitalise } from '../locale/format';
  import Notice from '../shared/Notice.svelte';
  import Scroll from '../shared/Scroll.svelte';
  import { view } from '../state/view.svelte';

  const { currency }: { currency: string } = $props();
  const found = live('compareModels', () => ({ form: view.form, locale }), ['market']);
</script>

{#snippet group(title: string, rows: Output<'compareModels'>['models'])}
  {@const base = 'value' in rows[0] ? rows[0].value : null}
  <tbody>
    <tr><th colspan="6" scope="rowgroup" class="caption">{title}</th></tr>
    {#each rows as row, n (n)}
      <tr>
        {#if 'error' in row}
          <th scope="row">{row.name}</th><td colspan="5" class="left wrap muted">{capitalise(row.error)}</td>
        {:else}
          {@const gap = n === 0 || base === null ? null : row.value - base}
          <th scope="row">
            <button
              type="button"
              class="plain"
              data-tip="Put this on the ticket"
              onclick={() => Object.assign(view.form, row.load)}
            >
              {row.name}
            </button>
          </th>
          <td class="left muted">{row.basis}</td>
          <td>{cash(row.value)}</td>
          <td>{change(gap)}</td>
          <td>
            {percent(
              gap === null || !base || Math.abs(gap) > 9 * Math.abs(base) ? null : gap / Math.abs(base),
              1,
              true,
            )}
          </td>
          <td>{greek(row.deltaPerBp)}</td>
        {/if}
      </tr>
    {/each}
  </tbody>
{/snippet}

<Notice text={found.error?.message} />
{#if found.value}
  <Scroll label="The deal under each model" stale={found.pending}>
    <table>
      <thead>
        <tr>
          <th>To a buyer</th><th class="left">Basis</th><th>Mid, {currency}</th><th
            colspan="2"
            data-tip="Against the first row of its group."
          >
            Difference
          </th><th>Delta /bp</th>
        </tr>
      </thead>
      {@render group('Each model, on the same market', found.value.models)}
      {#each found.value.twins as { title, rows } (title)}{@render group(title, rows)}{/each}
    </table>
  </Scroll>
{/if}

<style>
  button {
    color: var(--accent);
  }
  .caption {
    padding-top: 0.55rem;
  }
</style>
