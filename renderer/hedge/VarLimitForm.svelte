<!-- A book's limit on value at risk, with the settings that it is measured by. -->
<script lang="ts">
  import { call, failureOf, errorAt, type Failure } from '../client/api';
  import Field from '../shared/Field.svelte';
  import { locale, formatEditable } from '../locale/format';
  import { currencyName, type CurrencyChoice } from '../shared/measures';
  import Notice from '../shared/Notice.svelte';
  import { trackEdits } from '../state/edits.svelte';
  import { live } from '../state/live.svelte';
  import { toast } from '../state/session.svelte';
  import { requiresRight } from '../state/sharing.svelte';
  import { varChoices, type TypedSettings, type VarChoices } from './var-settings.svelte';
  import VarFields from './VarFields.svelte';

  const { book, choice }: { book: string; choice: CurrencyChoice } = $props();
  const held = live('currencies', () => (choice.allCurrencies ? { deal: null, book } : undefined), ['deals', 'market']);
  const choices = varChoices(
    () => choice,
    () => held.value ?? [],
  );
  const stored = live('storedVarLimit', () => ({ book, ...choice, locale }), ['limits']);
  const edits = trackEdits<TypedSettings & { limit: string }>(() =>
    stored.value === null ? 0 : stored.value?.version,
  );
  const { limit: typedLimit, ...typedSettings } = $derived(edits.typed);
  let error = $state<Failure>();
  const limit = $derived(typedLimit ?? formatEditable(stored.value?.limit));
  const settings = $derived.by(() => {
    if (!choices.typed || (choice.allCurrencies && !held.value)) return undefined;
    const typed = { ...(stored.value?.typed ?? choices.typed), ...typedSettings };
    if (!choice.allCurrencies) return typed;
    // A currency that the book has taken on since the limit was saved is on the limit's own default.
    const usual = Object.fromEntries((held.value ?? []).map((one) => [one, { rates: typed.rates, vols: typed.vols }]));
    return { ...typed, byCurrency: { ...usual, ...typed.byCurrency } };
  });

  const set: VarChoices['set'] = (name, text, currency) => {
    const byCurrency = settings?.byCurrency;
    if (byCurrency?.[currency] && (name === 'rates' || name === 'vols'))
      edits.set('byCurrency', { ...byCurrency, [currency]: { ...byCurrency[currency], [name]: text } });
    else edits.set(name, text);
  };

  async function save(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (!settings) return;
    const input = { book, ...choice, limit, settings: $state.snapshot(settings), locale };
    const done = `${limit.trim() ? 'Saved' : 'Removed'} the ${currencyName(choice)} value at risk limit of ${book}`;
    error = await edits.save((seen) => call('setVarLimit', { ...input, seen })).then(() => undefined, failureOf);
    if (!error) toast(done);
  }
</script>

<form class="controls" onsubmit={save}>
  <div style:flex="0 0 9rem">
    <Field
      label="Value at risk limit"
      tip="It is always measured by the settings saved with it, whatever the Value at risk tab shows."
      placeholder="none"
      error={errorAt(error, 'limit')}
      bind:value={() => limit, (text) => edits.set('limit', text)}
    />
  </div>
  {#if settings}
    <VarFields histories={choices.histories} typed={settings} currency={choice.currency} {set} {error} />
  {/if}
  <button disabled={stored.value === undefined} {...requiresRight('manage')}>Save value at risk limit</button>
</form>
<Notice text={['limit', 'days', 'confidence', 'horizon'].includes(error?.field ?? '') ? undefined : error?.message} />
