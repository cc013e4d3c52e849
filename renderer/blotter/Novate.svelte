<script lang="ts">
  import { call } from '../client/api';
  import { cents, locale, withLocalDates } from '../locale/format';
  import Dialog from '../shared/Dialog.svelte';
  import Field from '../shared/Field.svelte';
  import Notice from '../shared/Notice.svelte';
  import ConfirmWarnings from '../shared/ConfirmWarnings.svelte';
  import { live } from '../state/live.svelte';
  import type { DealRow } from './deal-columns';
  import StaleMarketNotice from './StaleMarketNotice.svelte';

  const { deal, onclose }: { deal: DealRow; onclose: () => void } = $props();
  const detail = live('dealDetail', () => ({ id: deal.id, asOf: null, locale }), ['market']);
  const typed = $state({ counterparty: '', share: '100', fee: '' });
  let reason = $state('');
  let typedDate = $state<string>();
  let confirmed = $state<string[]>([]);
  const date = $derived(typedDate ?? detail.value?.marketDate);
  const novation = $derived({ ...typed, date: date ?? '', deal: { id: deal.id, version: deal.version }, locale });
  const review = live('reviewNovation', () => (date && typed.counterparty.trim() ? novation : undefined), ['market']);
  const bookingWarnings = $derived(review.value?.bookingWarnings ?? []);

  async function submit(): Promise<string> {
    return `Novated ${deal.id} as ${await call('novateDeal', { ...novation, reason, confirmed })}`;
  }
</script>

<Dialog
  title="Novate {deal.id}"
  action="Novate"
  width={34}
  disabled={!typed.counterparty.trim() || bookingWarnings.some((warning) => !confirmed.includes(warning))}
  {submit}
  {onclose}
>
  <div class="fields">
    <Field label="New counterparty" wide bind:value={typed.counterparty} />
    <Field label="Share of what is left, %" bind:value={typed.share} />
    <Field label="Fee to us, {deal.currency}" placeholder="none; negative if we pay" bind:value={typed.fee} />
    <Field label="Date" type="date" bind:value={() => date, (day) => (typedDate = day)} />
    <Field label="Reason" bind:value={reason} />
  </div>
  <Notice text={review.error?.message} />
  {#if review.value}
    {@const { summary, value } = review.value}
    <p class:stale={review.pending}>
      The new deal is a {withLocalDates(summary)}{value === null ? '' : `, worth ${cents(value, deal.currency)} to us`}.
    </p>
  {/if}
  {#if typedDate === undefined}<StaleMarketNotice what="The novation" />{/if}
  <ConfirmWarnings warnings={bookingWarnings} bind:confirmed />
  <p class="muted small">
    That share of every payment after the date passes to the new counterparty. Earlier payments and the fee stay with
    {deal.counterparty || 'the present one'}.
  </p>
</Dialog>
