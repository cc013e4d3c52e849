<!-- A book's limit on value at risk, with the settings that it is measured by. -->
<script lang="ts">
  import { call, failureOf, errorAt, type Failure } from '../client/api';
  import Field from '../shared/Field.svelte';
  import { locale, formatEditable } from '../locale/format';
  import Notice from '../shared/Notice.svelte';
  import { trackEdits } from '../state/edits.svelte';
  import { live } from '../state/live.svelte';
  import { toast } from '../state/session.svelte';
  import { varChoices, type TypedSettings } from './var-settings.svelte';
  import VarFields from './VarFields.svelte';

  const { book, currency }: { book: string; currency: string } = $props();
  const choices = varChoices(() => currency);
  const stored = live('storedVarLimit', () => ({ book, currency, locale }), ['limits']);
  const edits = trackEdits<TypedSettings & { limit: string }>(() =>
    stored.value === null ? 0 : stored.value?.version,
  );
  const { limit: typedLimit, ...typedSettings } = $derived(edits.typed);
  let error = $state<Failure>();
  const limit = $derived(typedLimit ?? formatEditable(stored.value?.limit));
  const settings = $derived(choices.typed && { ...(stored.value?.typed ?? choices.typed), ...typedSettings });

  async function save(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (!settings) return;
    const input = { book, currency, limit, settings, locale };
    const done = `${limit.trim() ? 'Saved' : 'Removed'} the ${currency} value at risk limit of ${book}`;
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
    <VarFields histories={choices.histories} typed={settings} set={(name, text) => edits.set(name, text)} {error} />
  {/if}
  <button disabled={stored.value === undefined}>Save value at risk limit</button>
</form>
<Notice text={['limit', 'days', 'confidence', 'horizon'].includes(error?.field ?? '') ? undefined : error?.message} />
