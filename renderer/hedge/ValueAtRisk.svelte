<script lang="ts">
  import { live } from '../state/live.svelte';
  import { locale } from '../locale/format';
  import Empty from '../shared/Empty.svelte';
  import Field from '../shared/Field.svelte';
  import Notice from '../shared/Notice.svelte';
  import { session } from '../state/session.svelte';
  import { persistedChoice } from '../state/view.svelte';
  import type { Scope } from './types';
  import { varChoices } from './var-settings.svelte';
  import VarBacktest from './VarBacktest.svelte';
  import VarFields from './VarFields.svelte';
  import VarToday from './VarToday.svelte';

  const { scope }: { scope: Scope } = $props();
  const choices = varChoices(() => scope.currency);
  const shown = persistedChoice('var-view', () => ['today', 'backtest'] as const);
  /** Raised to ask again after the user has stopped the work. */
  let attempt = $state(0);
  const request = $derived(choices.typed && { scope, settings: choices.typed, locale, attempt });
  const TOPICS = ['deals', 'market', 'library'] as const;
  const today = live('valueAtRisk', () => (shown.value === 'today' ? request : undefined), TOPICS, 'Value at risk');
  const test = live('varBacktest', () => (shown.value === 'backtest' ? request : undefined), TOPICS, 'Back-testing');
  const error = $derived(today.error ?? test.error);
  // The newest history is the default, so a file of vols would otherwise take the place of the rates once imported.
  $effect(() => {
    if (Number(choices.typed?.rates) > 0) choices.set('rates', choices.typed?.rates ?? '');
  });
</script>

<div class="controls">
  {#if choices.typed}<VarFields histories={choices.histories} typed={choices.typed} set={choices.set} {error} />{/if}
  <Field
    label="Show"
    options={[
      ['today', 'Today’s figure'],
      ['backtest', 'Back-test against the marks'],
    ]}
    bind:value={shown.value}
  />
  <button
    type="button"
    data-tip="A date column, and a column of rates or of normal vols for each tenor."
    onclick={() => (session.importing = { options: { as: 'history' } })}
  >
    Import a history…
  </button>
</div>
{#if error?.kind === 'cancelled'}
  <Empty title="Stopped"><button type="button" onclick={() => attempt++}>Work it out again</button></Empty>
{:else if error}
  <Notice text={['days', 'confidence', 'horizon'].includes(error.field ?? '') ? undefined : error.message} />
{:else if today.value}
  <VarToday found={today.value} currency={scope.currency} stale={today.pending} />
{:else if test.value}
  <VarBacktest found={test.value} currency={scope.currency} stale={test.pending} />
{:else}
  <Empty title="Pricing every deal under each day’s move…" />
{/if}
