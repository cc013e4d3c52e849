<script lang="ts">
  import { capitalise, date, exchangeRate, withLocalDates } from '../locale/format';
  import { showTab } from '../state/view.svelte';

  interface Rate {
    quote: { pair: string; rate: number };
    pairs: string[];
    date: string;
    stale: boolean;
    illustrative: boolean;
  }

  /** `missing` is the message of a `missing-fx` error, which is shown in place of the rates. */
  const { rates = [], missing }: { rates?: readonly Rate[] | null; missing?: string | null | undefined } = $props();

  const shown = $derived(rates ?? []);
  const isIllustrative = $derived(shown.some(({ illustrative }) => illustrative));
  const sharesDate = $derived(shown.every((rate) => rate.date === shown[0].date));

  const showFx = (): void => showTab('market', { 'market-tab': 'fx' });
</script>

{#if missing}
  <p class="small bad" role="status">
    {capitalise(withLocalDates(missing))}.
    <button type="button" class="plain" onclick={showFx}>Add FX rates</button>
  </p>
{:else if shown.length > 0}
  <p class="small muted" role="note" aria-label="Exchange rates">
    {#each shown as rate, n (rate.quote.pair)}
      {@const isDated = !isIllustrative && (!sharesDate || n === shown.length - 1)}
      <span data-tip={rate.pairs.length > 1 ? `Crossed from ${rate.pairs.join(' and ')}.` : undefined}>
        {rate.quote.pair}
        {exchangeRate(rate.quote.rate)}{isDated ? `, ${date(rate.date)}` : ''}{n < shown.length - 1 ? ' ·' : ''}
      </span>
    {/each}
    {#if isIllustrative || shown.some(({ stale }) => stale)}
      <button type="button" class="plain warn" data-tip="Update them on the Market screen." onclick={showFx}>
        {isIllustrative ? 'Illustrative FX' : 'Stale FX'}
      </button>
    {/if}
  </p>
{/if}

<style>
  p {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 0.35rem;
    margin: 0;
  }
  span {
    white-space: nowrap;
  }
  button {
    min-height: 0;
    padding: 0;
    font: inherit;
    text-decoration: underline;
  }
  button.warn {
    color: var(--warn);
  }
</style>
