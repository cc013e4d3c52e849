<script lang="ts">
  import { warningsTip } from '../shared/warnings';
  import { live } from '../state/live.svelte';
  import Dialog from '../shared/Dialog.svelte';
  import { cash, locale, percent, capitalise } from '../locale/format';
  import { heatScale } from '../shared/heat';
  import Notice from '../shared/Notice.svelte';
  import Scroll from '../shared/Scroll.svelte';
  import { view, type Form } from '../state/view.svelte';
  import { formatBp } from './chat-line';
  import { UNIT_LABELS, type PremiumUnit } from './types';

  const { unit }: { unit: PremiumUnit } = $props();
  const grid = live('premiumGrid', () => ({ form: view.form, locale }), ['market']);
  const premiumField = $derived(unit === 'bp' ? 'upfront' : unit);
  const cells = $derived(grid.value?.cells.flat() ?? []);
  const solving = $derived(cells.some((cell) => 'solved' in cell && cell.solved !== null));
  const shade = $derived(
    heatScale(cells.map((cell) => ('mid' in cell ? (cell.solved ?? cell.shown[premiumField]) : null))),
  );
  const FORMATS = { cash, upfront: percent, bp: formatBp, running: formatBp };
  const formatPremium = (value: number): string => FORMATS[unit](value);
  let pendingTruncation = $state<Form>();

  function load(changes: Form, cutsSchedule: boolean): void {
    if (cutsSchedule) pendingTruncation = changes;
    else Object.assign(view.form, changes);
  }
</script>

<Notice text={grid.error?.message} />
{#if grid.value}
  <Scroll label="Premiums by tenor and strike" stale={grid.pending}>
    <table>
      <thead>
        <tr>
          <th
            data-tip="An amortising notional keeps its dates, and holds its last figure beyond them. Click a cell to load that deal."
          >
            {solving ? 'Solved strike' : `${capitalise(grid.value.side)}, ${UNIT_LABELS[unit].toLowerCase()}`}
          </th>
          {#each grid.value.strikes as strike (strike)}<th>{percent(strike, 2)}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each grid.value.tenors as tenor, row (tenor)}
          <tr>
            <th scope="row">{tenor}</th>
            {#each grid.value.cells[row] as cell, column (column)}
              {#if 'error' in cell}
                <td class="muted" data-tip={cell.error}>–</td>
              {:else}
                <td
                  style:background={shade(cell.solved ?? cell.shown[premiumField])}
                  data-tip={warningsTip(cell.warnings)}
                >
                  <button
                    type="button"
                    class="plain"
                    class:warned={cell.warnings.length > 0}
                    aria-label="Load {tenor} at {percent(grid.value.strikes[column], 2)}"
                    disabled={grid.pending}
                    onclick={() => load(cell.load, grid.value?.cutsSchedule[row] ?? false)}
                  >
                    {cell.solved === null ? formatPremium(cell.shown[premiumField]) : percent(cell.solved)}
                  </button>
                </td>
              {/if}
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </Scroll>
{/if}
{#if pendingTruncation}
  {@const changes = pendingTruncation}
  <Dialog
    title="Load the {changes.end} deal?"
    action="Load"
    submit={() => Promise.resolve(load(changes, false))}
    onclose={() => (pendingTruncation = undefined)}
  >
    <p>It takes the place of the schedule on the ticket. Typed dates, and the figures of any later periods, will go.</p>
  </Dialog>
{/if}

<style>
  button {
    width: 100%;
  }
</style>
