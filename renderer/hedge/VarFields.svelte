<!-- How value at risk is measured: its histories, days, confidence and horizon. -->
<script lang="ts">
  import { errorAt, type Failure } from '../client/api';
  import Field from '../shared/Field.svelte';
  import type { TypedSettings, VarChoices } from './var-settings.svelte';

  interface Props {
    histories: VarChoices['histories'];
    typed: TypedSettings;
    currency: string;
    set: VarChoices['set'];
    error: Failure | undefined;
  }

  const NUMBER_FIELDS = [
    ['days', 'Days', 'How many of the history’s latest changes are replayed.'],
    ['confidence', 'Confidence, %', 'The share of those changes that lose no more than the value at risk.'],
    ['horizon', 'Horizon, days', 'Each change is the real one over this many of the history’s days.'],
  ] as const;

  const { histories, typed, currency, set, error }: Props = $props();
  const currencies = $derived(Object.keys(typed.byCurrency ?? {}));
  let picked = $state<string>();
  /** The currency whose histories are shown. */
  const shown = $derived(currencies.find((one) => one === picked) ?? currencies.at(0) ?? currency);
  const sources = $derived(typed.byCurrency?.[shown] ?? typed);
</script>

{#if currencies.length > 0}
  <div style:flex="0 0 5.5rem">
    <Field
      label="Histories of"
      tip="Each currency moves by its own histories."
      options={currencies}
      bind:value={() => shown, (one) => (picked = one)}
    />
  </div>
{/if}
<Field
  label="History of rates"
  options={histories}
  bind:value={() => sources.rates, (id) => set('rates', id ?? '', shown)}
/>
<Field
  label="History of vols"
  tip="At-the-money normal vols, with a column for each tenor."
  options={[['', 'None: vols stand still'], ...histories.slice(0, -1)]}
  bind:value={() => sources.vols, (id) => set('vols', id ?? '', shown)}
/>
{#each NUMBER_FIELDS as [name, label, tip] (name)}
  <div style:flex="0 0 7rem">
    <Field
      {label}
      {tip}
      error={errorAt(error, name)}
      bind:value={() => typed[name], (text) => set(name, text ?? '', shown)}
    />
  </div>
{/each}
