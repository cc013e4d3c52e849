<script lang="ts">
  import { call } from '../client/api';
  import { live } from '../state/live.svelte';
  import Dialog from '../shared/Dialog.svelte';
  import Field from '../shared/Field.svelte';
  import { cents, locale } from '../locale/format';
  import ConfirmWarnings from '../shared/ConfirmWarnings.svelte';
  import type { DealRow } from './deal-columns';
  import StaleMarketNotice from './StaleMarketNotice.svelte';

  const { deal, onclose }: { deal: DealRow; onclose: () => void } = $props();
  const detail = live('dealDetail', () => ({ id: deal.id, asOf: null, locale }), ['market']);
  const typed = $state({ share: '100', fee: '', reason: '' });
  let typedDate = $state<string>();
  const date = $derived(typedDate ?? detail.value?.marketDate);
  const mid = live('unwindMid', () => (date ? { id: deal.id, date, share: typed.share, locale } : undefined), [
    'market',
  ]);

  const unwind = $derived({ date: date ?? '', share: typed.share, fee: typed.fee, locale });
  const bookingWarnings = live('unwindWarnings', () => (date && typed.fee ? { ...unwind, id: deal.id } : undefined), [
    'market',
  ]);
  let confirmed = $state<string[]>([]);

  async function submit(): Promise<string> {
    await call('unwindDeal', {
      ...unwind,
      deal: { id: deal.id, version: deal.version },
      reason: typed.reason,
      confirmed,
    });
    return `Unwound ${deal.id}`;
  }
</script>

<Dialog
  title="Unwind {deal.id}"
  action="Unwind"
  disabled={bookingWarnings.value?.some((warning) => !confirmed.includes(warning))}
  {submit}
  {onclose}
>
  <div class="fields">
    <Field label="Share of what is left, %" bind:value={typed.share} />
    <Field label="Fee to us, {deal.currency}" placeholder="negative if we pay" bind:value={typed.fee} />
    <Field label="Date" type="date" bind:value={() => date, (day) => (typedDate = day)} />
    <Field label="Reason" bind:value={typed.reason} />
  </div>
  {#if typeof mid.value === 'number' && !mid.error}<p class:stale={mid.pending}>
      At mid, the fee to us would be <strong>{cents(mid.value, deal.currency)}</strong>
      {deal.currency}.
    </p>{/if}
  {#if typedDate === undefined}<StaleMarketNotice what="The unwind" />{/if}
  <ConfirmWarnings warnings={bookingWarnings.value ?? []} bind:confirmed />
  <p class="muted small">
    That share of every payment after the date falls away: the period under way, and premium not yet paid, too.
  </p>
</Dialog>
