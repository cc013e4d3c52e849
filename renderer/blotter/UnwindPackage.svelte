<script lang="ts">
  import { call } from '../client/api';
  import { cents, locale } from '../locale/format';
  import Dialog from '../shared/Dialog.svelte';
  import Field from '../shared/Field.svelte';
  import Notice from '../shared/Notice.svelte';
  import ConfirmWarnings from '../shared/ConfirmWarnings.svelte';
  import { live } from '../state/live.svelte';
  import type { DealRow } from './deal-columns';
  import StaleMarketNotice from './StaleMarketNotice.svelte';

  const { id, deal, onalone, onclose }: { id: string; deal: DealRow; onalone: () => void; onclose: () => void } =
    $props();
  const detail = live('dealDetail', () => ({ id: deal.id, asOf: null, locale }), ['market']);
  const typed = $state({ share: '100', fee: '', reason: '' });
  let typedDate = $state<string>();
  let confirmed = $state<string[]>([]);
  const date = $derived(typedDate ?? detail.value?.marketDate);
  const unwind = $derived({ id, date: date ?? '', share: typed.share, fee: typed.fee, locale });
  const review = live('reviewPackageUnwind', () => (date ? unwind : undefined), ['market']);

  async function submit(): Promise<string> {
    await detail.settled();
    await review.settled();
    await call('unwindPackage', { ...unwind, deals: review.value?.deals ?? [], reason: typed.reason, confirmed });
    return `Unwound package ${id}`;
  }
</script>

<Dialog
  title="Unwind package {id}"
  action="Unwind"
  disabled={review.value?.bookingWarnings.some((warning) => !confirmed.includes(warning))}
  {submit}
  {onclose}
>
  <div class="fields">
    <Field label="Share of what is left, %" bind:value={typed.share} />
    <Field label="Net fee to us, {deal.currency}" placeholder="negative if we pay" bind:value={typed.fee} />
    <Field label="Date" type="date" bind:value={() => date, (day) => (typedDate = day)} />
    <Field label="Reason" bind:value={typed.reason} />
  </div>
  <Notice text={review.error?.message} />
  {#if review.value}
    <p class:stale={review.pending}>
      For {review.value.deals.map((leg) => leg.id).join(', ')} together, the fee to us at mid would be
      <strong>{cents(review.value.mid, review.value.currency)}</strong>
      {review.value.currency}.
    </p>
  {/if}
  {#if typedDate === undefined}<StaleMarketNotice what="The unwind" />{/if}
  <ConfirmWarnings warnings={review.value?.bookingWarnings ?? []} bind:confirmed />
  <div><button type="button" onclick={onalone}>Unwind {deal.id} alone…</button></div>
</Dialog>
