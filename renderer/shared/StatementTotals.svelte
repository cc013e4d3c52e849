<!-- Whether a statement adds one total of all its deals, and in which currency. Blank is none. -->
<script lang="ts">
  import { live } from '../state/live.svelte';
  import Field from './Field.svelte';

  let { value = $bindable() }: { value: string } = $props();
  const reporting = live('reportingCurrency', () => null, ['deals', 'market']);
  const currencies = $derived(new Set(reporting.value ? [reporting.value.currency, ...reporting.value.choices] : []));
</script>

<Field
  label="Totals"
  tip="One total is converted at the FX rates of the statement’s market, which the page gives with their dates."
  options={[['', 'By currency'], ...Array.from(currencies, (code): [string, string] => [code, `Also all in ${code}`])]}
  bind:value
/>
