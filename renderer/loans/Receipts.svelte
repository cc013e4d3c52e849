<!-- The money that came for one payout. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { call, failureOf, type Output } from '../client/api';
  import { cents, date, locale } from '../locale/format';
  import Dialog from '../shared/Dialog.svelte';
  import Field from '../shared/Field.svelte';
  import { runAction } from '../state/session.svelte';
  import { requiresRight } from '../state/sharing.svelte';

  interface Props {
    loan: string;
    payout: Output<'loanPayouts'>['rows'][number];
    onclose: () => void;
  }

  const { loan, payout, onclose }: Props = $props();
  const { deal, payDate, currency, receipts, outstanding } = $derived(payout);
  const typed = $state(untrack(() => ({ amount: outstanding ? cents(outstanding, currency) : '', date: payDate })));
  const shownIds = (): string[] => receipts.map(({ id }) => id);
  /** The list follows other people's changes, but the amount was typed against these. */
  let seen = untrack(shownIds);

  async function submit(): Promise<string> {
    try {
      await call('addReceipt', { loan, deal, payDate, ...typed, locale, seen });
    } catch (error) {
      if (failureOf(error).field === 'seen') seen = shownIds();
      throw error;
    }
    return 'Recorded the receipt';
  }

  const remove = (id: string): Promise<void> =>
    runAction(async () => {
      await call('removeReceipt', { id });
      seen = seen.filter((other) => other !== id);
      return 'Removed the receipt';
    });
</script>

<Dialog title="Payout of {date(payDate)} on {deal}" action="Record receipt" right="trade" {submit} {onclose}>
  <div class="fields">
    <Field label="Amount received, {currency}" placeholder="negative if paid" bind:value={typed.amount} />
    <Field label="Received on" type="date" bind:value={typed.date} />
  </div>
  <p class="muted">Due: {cents(payout.amount, currency)}. Outstanding: {cents(outstanding, currency)}.</p>
  {#each receipts as receipt (receipt.id)}
    <div class="row">
      <span class="grow">{cents(receipt.amount, currency)} received on {date(receipt.date)}</span>
      <button type="button" onclick={() => remove(receipt.id)} {...requiresRight('trade')}>Remove</button>
    </div>
  {/each}
</Dialog>
