<script lang="ts">
  import { live } from '../state/live.svelte';
  import { dateAxis, dateToX, rateAxis, type Series } from '../shared/axes';
  import Cell from '../shared/Cell.svelte';
  import Chart from '../shared/Chart.svelte';
  import Field from '../shared/Field.svelte';
  import { bp, date, fixed, percent, formatEditable } from '../locale/format';
  import Notice from '../shared/Notice.svelte';
  import Scroll from '../shared/Scroll.svelte';
  import { runAction } from '../state/session.svelte';
  import { applyEdit, sendEdit, type Parts } from './edit';
  import PartHeader from './PartHeader.svelte';

  const { part }: { part: NonNullable<Parts['curve']> } = $props();
  const { index } = $derived(part);
  const curve = live('curveView', () => ({ index }), ['market']);
  const changes = live('curveChanges', () => ({ index }), ['market', 'library']);
  const added = $state({ label: '', text: '' });
  const futures = $derived(curve.value?.rows.filter(({ unit }) => unit === 'price') ?? []);

  function series(years: number): Series[] {
    const all = curve.value?.points ?? [];
    const points = all.filter((point) => dateToX(point.date) <= dateToX(all[0].date) + years);
    return [
      { label: 'Overnight forward', points: points.map((point) => [dateToX(point.date), point.forward]) },
      { label: 'Zero rate', points: points.map((point) => [dateToX(point.date), point.zero]) },
    ];
  }

  function changeOf(label: string, unit: 'rate' | 'price' | 'factor'): string {
    const move = changes.value?.byQuote[label];
    if (unit === 'rate') return bp(move, 1, true);
    return fixed(move, unit === 'price' ? 3 : 6, true);
  }

  function add(event: SubmitEvent): void {
    event.preventDefault();
    void runAction(async () => {
      await sendEdit({ type: 'add-quote', index, ...added });
      added.label = added.text = '';
    });
  }
</script>

<PartHeader {part} kind="curve">
  {#if typeof curve.value?.endOfMonth === 'boolean'}
    <label
      class="rule"
      data-tip="Quotes that start on a month’s last business day roll and end on months’ last business days."
    >
      <input
        type="checkbox"
        checked={curve.value.endOfMonth}
        onchange={({ currentTarget }) => applyEdit({ type: 'end-of-month', index, on: currentTarget.checked })}
      />
      End-of-month rule
    </label>
  {/if}
  <select
    aria-label="Interpolation"
    value={curve.value?.interpolation}
    onchange={({ currentTarget }) =>
      applyEdit({ type: 'interpolation', index, smooth: currentTarget.value === 'smooth' })}
  >
    <option value="log-linear">Flat forwards (log-linear)</option>
    <option value="smooth">Smooth forwards (spline)</option>
  </select>
</PartHeader>
<Notice text={curve.error?.message ?? curve.value?.error} />
<Notice kind="warn" text={curve.value?.warnings.join(' ')} />
{#if curve.value}
  <div class="body grow">
    <div class="column">
      <Scroll label="Quotes">
        <table>
          <thead>
            <tr>
              <th>Instrument</th><th
                data-tip="Type a level, or a move such as +2 or -2bp. Paste a column over several, or clear one to remove it."
              >
                Quote
              </th>{#if changes.value}<th data-tip="Since the close of {date(changes.value.since)}.">
                  Change
                </th>{/if}{#if futures.length > 0}<th data-tip="Taken off a future’s rate to give the forward.">
                  Convexity, bp
                </th>{/if}<th>Node</th><th data-tip="Continuously compounded, ACT/365F.">Zero rate</th>
            </tr>
          </thead>
          <tbody>
            {#each curve.value.rows as { label, value, unit, node, zero, outlier, miss, convexity }, row (row)}
              <tr>
                <th
                  scope="row"
                  class:warn={outlier || miss !== null}
                  data-tip={outlier && miss === null ? 'Out of line with its neighbours. It is still used.' : undefined}
                >
                  {outlier ? '▲ ' : ''}{label}
                </th>
                <td class="editable">
                  <Cell
                    label="Quote for {label}"
                    text={unit === 'rate' ? `${formatEditable(value, 100, 6)}%` : formatEditable(value)}
                    commit={(text) => applyEdit({ type: 'quotes', index, row, text })}
                  />
                </td>
                {#if changes.value}<td>{changeOf(label, unit)}</td>{/if}
                {#if unit === 'price'}
                  <td class="editable">
                    <Cell
                      label="Convexity of {label}, bp"
                      text={convexity === null ? '' : formatEditable(convexity, 1e4, 4)}
                      placeholder="none"
                      width={6}
                      commit={(text) => applyEdit({ type: 'convexity', index, row, text })}
                    />
                  </td>
                {:else if futures.length > 0}
                  <td></td>
                {/if}
                {#if miss === null}
                  <td>{date(node)}</td>
                  <td>{percent(zero, 4)}</td>
                {:else}
                  <td
                    colspan="2"
                    class="warn"
                    data-tip="It ends too near a shorter quote to meet both, and has no delta."
                  >
                    Set aside: missed by {formatEditable(Math.abs(miss), 1e4, 2)} bp
                  </td>
                {/if}
              </tr>
            {/each}
          </tbody>
        </table>
      </Scroll>
      {#if futures.some(({ convexity }) => convexity === null)}
        <div class="row">
          <button
            type="button"
            data-tip="For each future that has none, from its at-the-money caplet vol (Ho-Lee)."
            onclick={() => applyEdit({ type: 'convexity-from-vols', index })}
          >
            Take convexity from the vols
          </button>
        </div>
      {/if}
      <form class="row bottom" onsubmit={add}>
        <Field
          label="Instrument"
          placeholder="9Y, 3x9, Mar 27"
          tip="A tenor, a FRA, a futures month, or two central-bank meeting dates as “2027-01-28 to 2027-03-18”."
          bind:value={added.label}
        />
        <Field label="Rate, % (or price)" bind:value={added.text} />
        <button>Add quote</button>
      </form>
    </div>
    {#if !curve.value.error}
      <div class="column" class:stale={curve.pending}>
        <Chart title="Zero and forward curves" series={series(100)} x={dateAxis('Date')} y={rateAxis('Rate')} />
        <Chart title="The first three years" series={series(3)} x={dateAxis('Date')} y={rateAxis('Rate')} />
      </div>
    {/if}
  </div>
{/if}

<style>
  .rule {
    display: flex;
    align-items: center;
    gap: 0.3rem;
    white-space: nowrap;
  }

  .body {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(38rem, 2fr) minmax(0, 3fr);
    gap: 0.8rem;
  }
</style>
