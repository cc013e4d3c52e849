<!-- A surface's quotes. Shift and the arrows select a block, for a mark to act on. -->
<script lang="ts">
  import type { Output } from '../client/api';
  import { date, fixed, percent, capitalise, vol } from '../locale/format';
  import Cell from '../shared/Cell.svelte';
  import { heatScale } from '../shared/heat';
  import { keyName } from '../shared/keys';
  import Scroll from '../shared/Scroll.svelte';
  import { applyEdit, type Parts } from './edit';
  import { indexRange, type Grid, type CellPosition, type VolCell } from './marks';

  interface Props {
    part: NonNullable<Parts['surface']>;
    grid: Grid;
    heads: string[];
    missesShown: boolean;
    /** Since the last close, if there is one. */
    changes: Output<'volChanges'> | undefined;
    changesShown: boolean;
    /** The cell that has the keyboard, and the selection's opposite corner. */
    anchor: CellPosition;
    reach: CellPosition;
    stale: boolean;
    onpick: (corners: { anchor: CellPosition; reach: CellPosition }) => void;
  }

  const { part, grid, heads, missesShown, changes, changesShown, anchor, reach, stale, onpick }: Props = $props();
  const { index } = $derived(part);
  const fitted = $derived(part.smile === 'sabr' && part.stripping !== 'smooth');
  const rows = $derived(indexRange(anchor.row, reach.row));
  const columns = $derived(indexRange(anchor.column, reach.column));
  const several = $derived(rows.length * columns.length > 1);
  let table = $state<HTMLTableElement>();
  const scale = $derived(grid.model === 'black' ? 100 : 1e4);
  const changeAt = (tenor: string, column: number): number | null => changes?.byTenor[tenor]?.[column] ?? null;
  const values = $derived(
    grid.rows.map(({ tenor, cells }) =>
      cells.map((cell, column) => {
        if (changesShown) return changeAt(tenor, column);
        return missesShown ? cell.miss : cell.vol;
      }),
    ),
  );
  const figure = $derived(changesShown ? 'change' : 'vol');
  const heatOf = (value: number | null): number | null => (value === null ? null : Math.abs(value));
  const shade = $derived(heatScale(values.flat().map(heatOf)));
  const MARKS = { quoted: '', filled: '', outlier: '▲', arbitrage: '◆', bad: '✕' };
  const STEPS: Partial<Record<string, CellPosition>> = {
    'Shift+ARROWUP': { row: -1, column: 0 },
    'Shift+ARROWDOWN': { row: 1, column: 0 },
    'Shift+ARROWLEFT': { row: 0, column: -1 },
    'Shift+ARROWRIGHT': { row: 0, column: 1 },
  };

  function tipOf({ why, miss }: VolCell): string | undefined {
    const missed =
      miss && Math.abs(miss) * scale >= 0.005
        ? `The surface gives ${vol(Math.abs(miss), part.model)} ${miss > 0 ? 'more' : 'less'}.`
        : '';
    return [why && capitalise(why), missed].filter(Boolean).join(' ') || undefined;
  }

  const cellAt = ({ row, column }: CellPosition): HTMLElement | undefined =>
    table?.tBodies[0].rows[row].cells[column + 1];

  /** The keyboard comes back to the same cell after a dialog, and the selection stands. */
  function pick(position: CellPosition): void {
    if (position.row !== anchor.row || position.column !== anchor.column) onpick({ anchor: position, reach: position });
  }

  /** While a figure is being edited, the arrows are its own. */
  function select(event: KeyboardEvent): void {
    const name = keyName(event) ?? '';
    if (name === 'ESCAPE') onpick({ anchor, reach: anchor });
    const input = event.target as HTMLInputElement;
    const editing = !input.readOnly && (input.selectionEnd ?? 0) - (input.selectionStart ?? 0) < input.value.length;
    const step = STEPS[name];
    if (!step || editing) return;
    event.preventDefault();
    event.stopPropagation();
    const next = {
      row: Math.max(0, Math.min(grid.rows.length - 1, reach.row + step.row)),
      column: Math.max(0, Math.min(heads.length - 1, reach.column + step.column)),
    };
    onpick({ anchor, reach: next });
    cellAt(next)?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }
</script>

<div class="column heat">
  <Scroll label="Vol grid" {stale}>
    <table bind:this={table}>
      <thead>
        <tr>
          <th>Tenor</th>
          {#each heads as head, n (n)}<th class:picked={columns.includes(n)}>{head}</th>{/each}
          {#if changes && !changesShown}<th
              data-tip="The at-the-money vol’s, since the close of {date(changes.since)}."
            >
              Change
            </th>{/if}
          <th>ATM strike</th>
          {#if fitted}<th data-tip="Root-mean-square miss of the SABR smile against the stripped caplet vols.">
              Fit error
            </th>{/if}
        </tr>
      </thead>
      <tbody>
        {#each grid.rows as line, r (r)}
          <tr>
            <th scope="row" class:picked={rows.includes(r)}>
              {line.tenor}{#if line.index !== index}<span class="muted">&nbsp;on 3M</span>{/if}
            </th>
            {#each line.cells as cell, c (c)}
              {@const value = values[r][c]}
              {@const text = value === null ? '' : fixed(value * scale, 2, changesShown)}
              {@const label = `${line.tenor} ${missesShown ? 'miss' : figure} at ${heads[c]}`}
              <td
                class="editable {cell.state}"
                data-mark={MARKS[cell.state]}
                data-anchor={r === anchor.row && c === anchor.column}
                data-tip={tipOf(cell)}
                style:background={shade(heatOf(value))}
                class:selected={several && rows.includes(r) && columns.includes(c)}
                onfocusin={() => pick({ row: r, column: c })}
                onkeydowncapture={select}
              >
                {#if grid.asQuoted && !missesShown && !changesShown}
                  <Cell
                    {label}
                    width={4}
                    text={cell.state === 'filled' ? '' : text}
                    placeholder={text}
                    commit={(typed) => applyEdit({ type: 'vols', index, row: r, column: c, text: typed })}
                  />
                {:else}
                  <input readonly size="1" aria-label={label} value={text || '–'} />
                {/if}
              </td>
            {/each}
            {#if changes && !changesShown}
              {@const move = changeAt(line.tenor, line.cells.length - 1)}
              <td>{fixed(move === null ? null : move * scale, 2, true)}</td>{/if}
            <td>{percent(line.atmStrike)}</td>
            {#if fitted}<td>{vol(line.fitError, part.model)}</td>{/if}
          </tr>
        {/each}
      </tbody>
    </table>
  </Scroll>
</div>

<style>
  .heat,
  .heat :global(.grow) {
    flex: 0 1 auto;
  }
  th,
  td:not(.editable) {
    padding-inline: 0.3rem;
  }
  .selected {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
  .picked {
    color: var(--accent);
  }
  td.editable {
    position: relative;
  }
  td.editable :global(input) {
    min-width: 6ch;
    padding: 0 0.3rem;
    color: var(--text);
  }
  td.filled :global(input),
  td :global(input::placeholder) {
    font-style: italic;
    color: var(--text);
  }
  /* An italic figure leans past its box, which would clip its last digit. */
  td :global(input::placeholder) {
    padding-right: 0.15em;
  }
  .outlier,
  .bad {
    box-shadow: inset 0 0 0 2px;
  }
  .outlier {
    color: var(--warn);
  }
  td::before {
    content: attr(data-mark);
    position: absolute;
    left: 0.2rem;
    font-size: 0.7rem;
  }
</style>
