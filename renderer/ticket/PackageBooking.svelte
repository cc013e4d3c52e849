<script lang="ts">
  import { call, type Input } from '../client/api';
  import { locale, capitalise } from '../locale/format';
  import BookField from '../shared/BookField.svelte';
  import Dialog from '../shared/Dialog.svelte';
  import Notice from '../shared/Notice.svelte';
  import { live, type Live } from '../state/live.svelte';
  import { view, type PackageTab } from '../state/view.svelte';
  import { formatNetPremium } from '../shared/net-premium';
  import { formatLeg, type PackageView } from './package-text';
  import Review from './Review.svelte';
  import { unconfirmed } from './unconfirmed';

  interface Props {
    tab: PackageTab;
    priced: Live<PackageView>;
    seen: () => Promise<Input<'savePackage'>>;
    onbooked: (id: string) => void;
    onclose: () => void;
  }

  const { tab, priced, seen, onbooked, onclose }: Props = $props();
  let book = $state(view.choices.lastBook ?? 'Main');
  let keepVols = $state(false);
  let confirmed = $state<string[]>([]);
  const review = live(
    'reviewPackage',
    () => ({ legs: tab.legs, shared: tab.shared, quotedAs: tab.quotedAs, locale, keepVols, book }),
    ['market'],
  );
  const reviews = $derived(review.value ?? []);
  const price = $derived(priced.value?.price);

  async function submit(): Promise<string> {
    const { id, deals } = await call('bookPackage', { ...(await seen()), book, keepVols, confirmed });
    view.choices.lastBook = book;
    onbooked(id);
    return `Booked package ${id} in ${book}, as deals ${deals.join(', ')}`;
  }
</script>

<Dialog title="Book the package" action="Book" width={44} disabled={unconfirmed(reviews, confirmed)} {submit} {onclose}>
  <div class="fields"><BookField bind:value={book} /></div>
  <Notice text={review.error?.message} />
  {#if price}
    <div class:stale={priced.pending}>
      {#each price.legs as leg, n (n)}<p>{n + 1}. {capitalise(formatLeg(leg))}</p>{/each}
      <p><strong>{capitalise(formatNetPremium(price))}.</strong></p>
    </div>
  {/if}
  <Review {reviews} bind:keepVols bind:confirmed />
</Dialog>
