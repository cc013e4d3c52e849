<!-- The user's own stress tests: the one being typed, run as it stands, beside those that are saved. -->
<script lang="ts">
  import { call, failureOf, errorAt, type Failure, type Output } from '../client/api';
  import {
    change,
    locale,
    capitalise,
    tone,
    formatEditable,
    formatEditableDate,
    withLocalDates,
  } from '../locale/format';
  import Empty from '../shared/Empty.svelte';
  import Field from '../shared/Field.svelte';
  import HistoryPicker, { chosenHistory } from '../shared/HistoryPicker.svelte';
  import Notice from '../shared/Notice.svelte';
  import Scroll from '../shared/Scroll.svelte';
  import { withCaveats } from '../shared/caveats';
  import { toast } from '../state/session.svelte';
  import { persistedChoice, persistedText } from '../state/view.svelte';
  import StressResult from './StressResult.svelte';
  import type { CurrencyScope } from './types';
  import { requiresRight } from '../state/sharing.svelte';
  import { worstWarning } from './worst-warning';
  import { liveFor } from './scoped.svelte';

  type Saved = Output<'stressTests'>[number];

  const { scope }: { scope: CurrencyScope } = $props();
  const history = chosenHistory();
  const volHistories = $derived<[string, string][]>([
    ['', 'None: vols held'],
    ...history.options.filter(([id]) => id !== '0' && id !== history.value),
  ]);
  const volHistory = persistedChoice('stress-vol-history', () => volHistories.map(([id]) => id));
  const kind = persistedChoice('stress-kind', () => ['move', 'replay'] as const);
  const defaults = { name: '', parallel: '200', byTenor: '', vols: '', from: '', to: '' };
  const [name, parallel, byTenor, vols, from, to] = Object.entries(defaults).map(([field, text]) =>
    persistedText(`stress-${field}`, text),
  );
  const form = $derived(
    kind.value === 'move'
      ? { kind: kind.value, parallel: parallel.value, byTenor: byTenor.value, vols: vols.value }
      : {
          kind: kind.value,
          history: history.id ?? 0,
          volHistory: volHistory.value === '' ? null : Number(volHistory.value),
          from: from.value,
          to: to.value,
        },
  );
  const ready = $derived(kind.value === 'move' || history.id !== undefined);
  const topics = ['deals', 'market', 'library'] as const;
  const result = liveFor(
    () => scope,
    'stressTest',
    () => (ready ? { scope, form, locale } : undefined),
    topics,
    'Revaluing',
  );
  const saved = liveFor(
    () => scope,
    'stressTests',
    () => scope,
    [...topics, 'limits'],
    'Revaluing',
  );
  /** The saved test that the form was filled from. Only that one can be written over. */
  let opened = $state<{ name: string; version: number }>();
  let saveError = $state<Failure>();
  const seen = $derived(opened?.name === name.value.trim() ? opened.version : 0);
  const fieldError = (field: string): string | undefined => errorAt(result.error, field);

  function open({ test, ...record }: Saved): void {
    opened = record;
    saveError = undefined;
    name.value = record.name;
    kind.value = test.kind;
    if (test.kind === 'replay') {
      history.value = String(test.history);
      volHistory.value = String(test.volHistory ?? '');
      from.value = formatEditableDate(test.from);
      to.value = formatEditableDate(test.to);
      return;
    }
    parallel.value = formatEditable(test.parallel, 1e4);
    byTenor.value = test.byTenor.map(({ tenor, shift }) => `${tenor} ${formatEditable(shift, 1e4)}`).join('; ');
    vols.value = test.volShift ? `${formatEditable(test.volShift, 1e4)}bp` : '';
    if (test.volChange) vols.value = `${formatEditable(test.volChange, 100)}%`;
  }

  async function save(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    saveError = await call('saveStressTest', { name: name.value, seen, form, locale }).then((stored) => {
      opened = stored;
      toast(`Saved the stress test ${stored.name}`);
      return undefined;
    }, failureOf);
  }

  async function remove(): Promise<void> {
    saveError = await call('removeStressTest', { name: name.value, seen }).then(() => {
      opened = undefined;
      toast(`Removed the stress test ${name.value}`);
      return undefined;
    }, failureOf);
  }
</script>

<form class="controls" onsubmit={save}>
  <Field
    label="Test"
    options={[
      ['move', 'A move that I type'],
      ['replay', 'Replay of a history'],
    ]}
    bind:value={kind.value}
  />
  {#if kind.value === 'move'}
    <Field label="Parallel, bp" placeholder="0" error={fieldError('parallel')} bind:value={parallel.value} />
    <Field
      label="By tenor, bp"
      placeholder="2y +100; 10y -50"
      tip="Added to the parallel move: linear between these tenors, and flat outside them."
      error={fieldError('byTenor')}
      bind:value={byTenor.value}
    />
    <Field
      label="Vols"
      placeholder="+20bp or +25%"
      tip="Basis points of normal vol, or a share of each vol."
      error={fieldError('vols')}
      bind:value={vols.value}
    />
  {:else}
    <HistoryPicker {history} />
    <Field label="History of vols" options={volHistories} bind:value={volHistory.value} />
    <Field label="From" placeholder="its first day" error={fieldError('from')} bind:value={from.value} />
    <Field label="To" placeholder="its last day" error={fieldError('to')} bind:value={to.value} />
  {/if}
  <Field label="Name" placeholder="to save it" error={errorAt(saveError, 'name')} bind:value={name.value} />
  <button class="primary" {...requiresRight('trade')}>Save test</button>
  <button type="button" disabled={seen === 0} onclick={remove} {...requiresRight('trade')}>Remove</button>
</form>
<Notice text={[saveError, result.error, saved.error].find((error) => error && !error.field)?.message} />
<div class="split grow results">
  <div class="column">
    <h3>Saved tests, {scope.currency}</h3>
    {#if saved.value?.length === 0}
      <Empty title="None saved yet"><p>Name the test above and save it. It then runs on every market.</p></Empty>
    {:else if saved.value}
      <Scroll label="Saved tests" stale={saved.pending}>
        <table>
          <thead><tr><th class="left">Test</th><th>Change</th><th class="left">Warning</th></tr></thead>
          <tbody>
            {#each saved.value as row (row.name)}
              <tr>
                <th scope="row" class="left wrap">
                  <button
                    type="button"
                    class="plain name"
                    aria-pressed={opened?.name === row.name}
                    onclick={() => open(row)}
                  >
                    {row.name}
                  </button>
                </th>
                {#if row.error !== null}
                  <td class="bad" data-tip={capitalise(row.error)}>Cannot be run</td>
                {:else if row.change === null}
                  <td class="warn">No deal priced</td>
                {:else}
                  {@const worst = worstWarning(row.warnings)}
                  <td class="wrap {row.lost > 0 ? 'warn' : tone(row.change)}">
                    {withCaveats(change(row.change), { deals: row.lost })}
                  </td>
                  <td class="left wrap small warn" data-tip={worst && withLocalDates(worst.text)}>{worst?.label}</td>
                {/if}
              </tr>
            {/each}
          </tbody>
        </table>
      </Scroll>
    {/if}
  </div>
  {#if result.value}
    <StressResult result={result.value} currency={scope.currency} stale={result.pending} />
  {:else if !result.error}<Empty title="Revaluing…" />{/if}
</div>

<style>
  .results {
    grid-template-columns: minmax(0, 2fr) minmax(0, 5fr);
  }
  .name {
    color: var(--accent);
    text-align: left;
    white-space: normal;
    overflow-wrap: anywhere;
  }
  .name[aria-pressed='true'] {
    font-weight: 600;
  }
</style>
