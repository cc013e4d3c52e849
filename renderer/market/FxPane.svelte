<script lang="ts">
  import { date, exchangeRate, formatEditable, percent } from '../locale/format';
  import Cell from '../shared/Cell.svelte';
  import Empty from '../shared/Empty.svelte';
  import Field from '../shared/Field.svelte';
  import Notice from '../shared/Notice.svelte';
  import ReportingCurrency from '../shared/ReportingCurrency.svelte';
  import Scroll from '../shared/Scroll.svelte';
  import Table, { type TableCell } from '../shared/Table.svelte';
  import { live } from '../state/live.svelte';
  import { runAction, session } from '../state/session.svelte';
  import { applyEdit, sendEdit } from './edit';

  const fx = live('fxView', () => null, ['market']);
  const changes = live('fxChanges', () => null, ['market', 'library']);
  const inUse = live('fxInUse', () => null, ['market', 'deals']);
  const rows = $derived(fx.value?.rows ?? []);
  const added = $state({ pair: '', text: '' });

  const conversions = $derived(
    inUse.value?.rates.map(({ from, found }): TableCell[] => {
      if (!found) return [from, `${from}/${inUse.value?.to}`, '', { text: 'Missing', tone: 'bad' }, ''];
      const dated = { text: `${date(found.date)}${found.stale ? ', stale' : ''}`, tone: found.stale ? 'bad' : '' };
      return [
        from,
        found.quote.pair,
        found.pairs.length > 1 ? found.pairs.join(', ') : '',
        exchangeRate(found.quote.rate),
        found.illustrative ? { text: 'Illustrative', tone: 'warn' } : dated,
      ];
    }) ?? [],
  );

  function add(event: SubmitEvent): void {
    event.preventDefault();
    void runAction(async () => {
      const done = await sendEdit({ type: 'fx', pairs: [added.pair], text: added.text });
      added.pair = added.text = '';
      return done;
    });
  }

  const edit = (row: number, text: string): Promise<void> =>
    applyEdit({ type: 'fx', pairs: rows.slice(row).map(({ pair }) => pair), text });
</script>

<div class="row">
  <h2>FX rates</h2>
  {#if fx.value?.illustrative}
    <span class="chip warn" data-tip="Made-up figures. The first real rate takes the place of them all.">
      Illustrative
    </span>
  {/if}
  <div class="grow"></div>
  <button
    type="button"
    class="primary"
    data-tip="Pairs with their rates, or the ECB’s eurofxref file."
    onclick={() => (session.importing = { options: { as: 'fx' } })}
  >
    Paste rates…
  </button>
</div>
<Notice text={fx.error?.message} />
<div class="split grow">
  <div class="column">
    {#if fx.value && rows.length === 0}
      <Empty title="No FX rates">
        <p>
          Only a total across currencies needs them. Add one below, paste several, drop the ECB’s file here, or get the
          public market.
        </p>
      </Empty>
    {:else}
      <Scroll label="FX rates">
        <table>
          <thead>
            <tr>
              <th>Pair</th>
              <th data-tip="The units of the second currency that one of the first buys.">Rate</th>
              {#if changes.value}<th data-tip="Since the close of {date(changes.value.since)}.">Change</th>{/if}
              <th>Date</th>
              <th><span class="unseen">Actions</span></th>
            </tr>
          </thead>
          <tbody>
            {#each rows as { pair, rate, date: day, stale }, row (pair)}
              <tr>
                <th scope="row">{pair}</th>
                <td class="editable">
                  <Cell label="Rate for {pair}" text={formatEditable(rate)} commit={(text) => edit(row, text)} />
                </td>
                {#if changes.value}<td>{percent(changes.value.byPair[pair], 2, true)}</td>{/if}
                <td class:bad={stale}>{date(day)}{stale ? ', stale' : ''}</td>
                <td>
                  {#if day !== fx.value?.asOf}
                    <button
                      type="button"
                      aria-label="Confirm {pair}"
                      data-tip="This rate is right for the market’s date."
                      onclick={() => applyEdit({ type: 'confirm-fx', pair })}
                    >
                      Confirm
                    </button>
                  {/if}
                  <button type="button" aria-label="Remove {pair}" onclick={() => edit(row, '')}>Remove</button>
                </td>
              </tr>
            {/each}
          </tbody>
        </table>
      </Scroll>
    {/if}
    <form class="row bottom" onsubmit={add}>
      <Field label="Pair" placeholder="EUR/USD" bind:value={added.pair} />
      <Field label="Rate" bind:value={added.text} />
      <button disabled={added.text.trim() === ''}>Add rate</button>
    </form>
  </div>
  <div class="column">
    <div class="row bottom">
      <ReportingCurrency />
      <p class="grow small muted">Inverses and crosses follow from the rates. No deal’s own value depends on one.</p>
    </div>
    {#if conversions.length > 0}
      <Table
        label="Rates in use"
        heads={['Deals in', 'Pair', 'Crossed from', 'Rate', 'Date']}
        left={3}
        rows={conversions}
      />
    {:else if inUse.value}
      <p class="muted">No deal is in a currency other than {inUse.value.to}, so no rate is needed.</p>
    {/if}
  </div>
</div>
