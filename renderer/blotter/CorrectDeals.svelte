<!-- Puts a booking error right. A change that was agreed with the counterparty is an unwind, a restructure or a novation. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Input } from '../client/api';
  import BookField from '../shared/BookField.svelte';
  import Dialog from '../shared/Dialog.svelte';
  import Field from '../shared/Field.svelte';
  import { pluralise, locale, capitalise, withLocalDates } from '../locale/format';
  import Notice from '../shared/Notice.svelte';
  import ConfirmWarnings from '../shared/ConfirmWarnings.svelte';
  import { live } from '../state/live.svelte';
  import { longCall } from '../state/session.svelte';
  import { amend } from './amend';
  import Differences from './Differences.svelte';
  import StaleMarketNotice from './StaleMarketNotice.svelte';

  type Correction = Input<'changeDeals'>['change'];
  type Kind = Correction['type'] | 'terms';

  interface Props {
    deals: { id: string; version: number }[];
    /** Whether it is one live deal, whose terms can be opened in the ticket. */
    offersTerms?: boolean;
    /** The version to go back to, which leaves nothing to choose. */
    backTo?: number;
    onclose: () => void;
  }

  const { deals, offersTerms = false, backTo, onclose }: Props = $props();
  const KINDS: [Kind, string][] = [
    ['terms', 'Its terms, in the ticket'],
    ['move', 'Move to another book'],
    ['counterparty', 'Set the counterparty'],
    ['note', 'Set the note'],
    ['cancel', 'Cancel, as booked in error'],
    ['undo', 'Undo the last change'],
  ];
  const kinds = $derived(KINDS.filter(([kind]) => offersTerms || kind !== 'terms'));
  const typed = $state(
    untrack(() => ({
      type: backTo ? 'undo' : kinds[0][0],
      book: '',
      text: '',
      reason: backTo ? `Back to version ${backTo}` : '',
    })),
  );
  const change = $derived.by((): Correction | undefined => {
    const { type, book, text } = typed;
    if (type === 'terms') return undefined;
    if (type === 'move') return book.trim() ? { type, book } : undefined;
    if (type === 'cancel') return { type };
    return type === 'undo' ? { type, to: backTo } : { type, text };
  });
  const request = $derived(change && { deals: deals.map(({ id, version }) => ({ id, version })), change, locale });
  const review = live('reviewCorrection', () => request, ['market']);
  const reviewed = $derived(request && !review.error ? review.value : undefined);
  let confirmed = $state<string[]>([]);
  const isIncomplete = $derived(
    !request || (reviewed?.bookingWarnings.some((warning) => !confirmed.includes(warning)) ?? false),
  );
  const which = $derived(deals.length === 1 ? deals[0].id : pluralise(deals.length, 'deal'));

  async function submit(): Promise<string | undefined> {
    if (!request) return void (await amend(deals[0].id));
    const count = await longCall('Saving', 'changeDeals', { ...request, reason: typed.reason, confirmed });
    return backTo ? `${which} is as it was at version ${backTo}` : `Changed ${pluralise(count, 'deal')}`;
  }
</script>

<Dialog
  title={backTo ? `Take ${which} back to version ${backTo}` : `Correct ${which}`}
  action={typed.type === 'terms' ? 'Open in the ticket' : 'Save'}
  width={38}
  disabled={typed.type !== 'terms' && isIncomplete}
  {submit}
  {onclose}
>
  <div class="fields">
    {#if !backTo}<Field label="Correction" options={kinds} bind:value={typed.type} />{/if}
    {#if typed.type === 'move'}<BookField bind:value={typed.book} />{/if}
    {#if typed.type === 'counterparty' || typed.type === 'note'}<Field
        label={capitalise(typed.type)}
        bind:value={typed.text}
      />{/if}
    {#if typed.type !== 'terms'}<Field label="Reason" wide bind:value={typed.reason} />{/if}
  </div>
  <Notice text={request && review.error?.message} />
  {#if reviewed && (reviewed.linked || reviewed.undoes.length > 0)}
    <div class="scroll" class:stale={review.pending} role="group" aria-label="What will change">
      {#if reviewed.linked}<p>{reviewed.linked}</p>{/if}
      {#each reviewed.undoes as { text, differences } (text)}
        <p>{withLocalDates(text)}</p>
        <Differences changes={differences} />
      {/each}
      {#if reviewed.undoes.length > 0 && reviewed.count > reviewed.undoes.length}
        <p class="muted">And the last change of {pluralise(reviewed.count - reviewed.undoes.length, 'other deal')}.</p>
      {/if}
    </div>
  {/if}
  <StaleMarketNotice what="The correction" />
  <ConfirmWarnings warnings={reviewed?.bookingWarnings ?? []} bind:confirmed />
  <p class="muted small">
    A correction restates a deal from its start, as a new version that can be undone. For a change agreed with the
    counterparty, restructure, novate or unwind it instead.
  </p>
</Dialog>
