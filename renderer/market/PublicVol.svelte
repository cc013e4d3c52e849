<!-- The vol level of public trades, and the offer to put the user's own smile on it. -->
<script lang="ts">
  import { call } from '../client/api';
  import { withLocalDates } from '../locale/format';
  import { live } from '../state/live.svelte';
  import { runAction } from '../state/session.svelte';
  import { sendChange } from './edit';

  const { index }: { index: string } = $props();
  const offer = live('publicVolOffer', () => ({ index }), ['market']);

  const apply = (smile: boolean): Promise<void> =>
    runAction(() => sendChange((confirmed) => call('applyPublicVol', { index, smile, confirmed })));
</script>

{#if offer.value}
  <div class="row notice" class:warn={offer.value.inUse} class:offer={!offer.value.inUse} role="note">
    <span class="grow">{withLocalDates(offer.value.text)}</span>
    {#if offer.value.smile}
      <button
        type="button"
        data-tip="Scales every vol by one factor, so that the 2Y at-the-money cap has this level. Ctrl+Z undoes it."
        onclick={() => apply(true)}
      >
        Apply my smile to it
      </button>
    {/if}
    {#if !offer.value.inUse}
      <button
        type="button"
        data-tip="One vol in the place of this grid. Ctrl+Z undoes it."
        onclick={() => apply(false)}
      >
        Use the level alone
      </button>
    {/if}
  </div>
{/if}

<style>
  .offer {
    color: inherit;
    background: none;
    padding-inline: 0;
  }
  button {
    flex: none;
  }
</style>
