<!-- How value at risk is measured: its histories, days, confidence and horizon. -->
<script lang="ts">
  import { errorAt, type Failure } from '../client/api';
  import Field from '../shared/Field.svelte';
  import type { TypedSettings, VarChoices } from './var-settings.svelte';

  interface Props {
    histories: VarChoices['histories'];
    typed: TypedSettings;
    set: VarChoices['set'];
    error: Failure | undefined;
  }

  const NUMBER_FIELDS = [
    ['days', 'Days', 'How many of the history’s latest changes are replayed.'],
    ['confidence', 'Confidence, %', 'The share of those changes that lose no more than the value at risk.'],
    ['horizon', 'Horizon, days', 'Each change is the real one over this many of the history’s days.'],
  ] as const;

  const { histories, typed, set, error }: Props = $props();
</script>

<Field label="History of rates" options={histories} bind:value={() => typed.rates, (id) => set('rates', id ?? '')} />
<Field
  label="History of vols"
  tip="At-the-money normal vols, with a column for each tenor."
  options={[['', 'None: vols stand still'], ...histories.slice(0, -1)]}
  bind:value={() => typed.vols, (id) => set('vols', id ?? '')}
/>
{#each NUMBER_FIELDS as [name, label, tip] (name)}
  <div style:flex="0 0 7rem">
    <Field {label} {tip} error={errorAt(error, name)} bind:value={() => typed[name], (text) => set(name, text ?? '')} />
  </div>
{/each}
