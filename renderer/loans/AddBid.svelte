<script lang="ts">
  import { call, failureOf } from '../client/api';
  import { locale } from '../locale/format';
  import Field from '../shared/Field.svelte';
  import Notice from '../shared/Notice.svelte';
  import { requiresRight } from '../state/sharing.svelte';

  /** `shown` is how many bids are listed. */
  const { id, shown }: { id: number; shown: number } = $props();
  const BLANK = { bank: '', premium: '', time: '', note: '' };
  let typed = $state({ ...BLANK });
  let error = $state<string>();
  let busy = false;
  /** How many were listed when the typing began. */
  let seen: number | undefined;
  let form: HTMLFormElement;

  async function add(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (busy) return;
    busy = true;
    try {
      await call('addBid', { id, ...typed, locale, seen: seen ?? shown });
      seen = undefined;
      typed = { ...BLANK };
      error = undefined;
      form.querySelector('input')?.focus();
    } catch (failure) {
      error = failureOf(failure).message;
      seen = failureOf(failure).latestVersion ?? seen;
    } finally {
      busy = false;
    }
  }
</script>

<form bind:this={form} class="row bottom" aria-label="New bid" onsubmit={add} oninput={() => (seen ??= shown)}>
  <Field label="Bank" tip="A bank’s later bid replaces its earlier one" bind:value={typed.bank} />
  <Field label="Premium" placeholder="350k, 1.4% or 140bp" bind:value={typed.premium} />
  <Field label="Time" placeholder="now, or 14:05" bind:value={typed.time} />
  <div class="grow"><Field label="Note" bind:value={typed.note} /></div>
  <button {...requiresRight('trade')}>Add bid</button>
</form>
<Notice text={error} />
