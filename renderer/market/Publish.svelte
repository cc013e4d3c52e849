<script lang="ts">
  import { call, failureOf } from '../client/api';
  import { date } from '../locale/format';
  import Dialog from '../shared/Dialog.svelte';
  import Notice from '../shared/Notice.svelte';
  import { live } from '../state/live.svelte';
  import { enqueueMarketChange } from '../state/market-undo.svelte';
  import { session } from '../state/session.svelte';
  import { formatPublisher, publishing } from '../state/sharing.svelte';

  const { onclose }: { onclose: () => void } = $props();
  const status = live('marketStatus', () => null, ['market']);
  /** As the user was shown it. A market published while this is open is not replaced until they have been told of it. */
  let seen = $state.raw(session.shared);
  const over = $derived(seen?.working === 'superseded' ? seen.published?.stamp : undefined);

  async function submit(): Promise<string | false> {
    publishing.here = true;
    try {
      const { message } = await enqueueMarketChange(() => call('publishMarket', { over }));
      return `${message} Everyone who follows the desk’s market now prices on it.`;
    } catch (error) {
      publishing.here = false;
      if (failureOf(error).field !== 'over') throw error;
      await call('followPublished', null);
      seen = await call('sharedDesk', null);
      return false;
    }
  }
</script>

<Dialog
  title={over ? 'Publish over a newer market?' : 'Publish your market?'}
  action={over ? 'Publish over it' : 'Publish'}
  width={34}
  {submit}
  {onclose}
>
  <p>
    Your market{status.value ? ` of ${date(status.value.asOf)}` : ''} becomes the desk’s, and is kept as a snapshot. Everyone
    who follows the desk’s market prices on it at once.
  </p>
  {#if seen?.published}
    {@const held = `market of ${date(seen.published.asOf)} published ${formatPublisher(seen.published)}`}
    {#if over}
      <Notice
        text="Yours does not come from the {held}. Publishing replaces that one, and its changes with it. Fixings, indices and calendars that yours lacks are kept."
      />
    {:else}
      <p class="muted">It replaces the {held}.</p>
    {/if}
  {/if}
  {#if status.value && status.value.illustrative !== 'none'}
    <Notice kind="warn" text="Yours holds illustrative rates or vols, which are made up." />
  {/if}
</Dialog>
