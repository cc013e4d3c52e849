<script lang="ts">
  import UnreadableRecords from './blotter/UnreadableRecords.svelte';
  import { bridge, call, failureOf, pageDesk, isOwnJob } from './client/api';
  import { ACTIONS } from './frame/actions';
  import Backups from './frame/Backups.svelte';
  import Connect from './frame/Connect.svelte';
  import { bufferEarlyKey, discardEarlyInput, runOrBuffer } from './frame/early-input';
  import StatusBar from './frame/StatusBar.svelte';
  import Tooltip from './frame/Tooltip.svelte';
  import Workstation from './frame/Workstation.svelte';
  import Importer from './import/Importer.svelte';
  import Empty from './shared/Empty.svelte';
  import Notice from './shared/Notice.svelte';
  import { chooseFirstScreen } from './state/first-screen';
  import { updateStamps, session } from './state/session.svelte';
  import { loadView, saveView, view } from './state/view.svelte';

  /** On a switch of desk, saves the tickets to the old one and reloads on the new. */
  pageDesk.onSwitched = (): void => {
    pageDesk.onSwitched = undefined;
    document.body.inert = true;
    void saveView().then(() => bridge.reload());
  };

  bridge.listen((event) => {
    if (event.type === 'changed') void updateStamps(event.stamps);
    else if (event.type === 'switched') {
      if (event.desk !== pageDesk.desk) pageDesk.onSwitched?.();
    } else if (event.type === 'progress') {
      if (isOwnJob(event.job)) session.jobs[event.job] = event.share;
    } else if (event.action in ACTIONS && !document.querySelector('dialog[open]')) runOrBuffer(ACTIONS[event.action]);
  });

  let isReady = $state(false);

  async function start(): Promise<void> {
    session.catalogue = await call('start', null);
    pageDesk.desk = session.catalogue.desk;
    session.stamps = session.catalogue.stamps;
    session.shared = await call('sharedDesk', null);
    // Charts draw their text once, so the font must be there first.
    await Promise.all([loadView(), document.fonts.load('1em "Inter Variable"')]);
    await chooseFirstScreen();
    isReady = true;
  }

  let shared = $state(false);

  async function onStartFailure(error: unknown): Promise<never> {
    discardEarlyInput();
    shared = (await call('whichDesk', null).catch(() => undefined))?.shared ?? false;
    if (shared) session.dialog = 'connect';
    throw error;
  }

  let started = $state.raw(start().catch(onStartFailure));
  let offersRestore = $state(true);

  const retry = (): void => void (started = start().catch(onStartFailure));

  $effect.pre(() => {
    document.documentElement.dataset.theme = view.theme;
  });
</script>

<svelte:window onkeydown={bufferEarlyKey} />

{#await started then}
  <Workstation />
  <UnreadableRecords />
{:catch error}
  {@const failure = failureOf(error)}
  {@const { message, problem } = failure}
  <main>
    <Empty title="Caplet Desk cannot open {shared ? 'the shared desk' : 'its database'}">
      <Notice text={message} />
      <div class="row">
        <button type="button" onclick={retry}>Try again</button>
        {#if problem === 'corrupt'}<button type="button" onclick={() => (offersRestore = true)}>
            Restore a backup…
          </button>{/if}
        <button type="button" onclick={() => ACTIONS.connect.run()}>Connect to a shared desk…</button>
        {#if shared}
          <button type="button" onclick={() => ACTIONS['own-desk'].run()}>Use this computer’s desk</button>
        {/if}
      </div>
    </Empty>
  </main>
  {#if session.dialog === 'connect'}
    <Connect cause={shared ? failure : undefined} onclose={() => (session.dialog = undefined)} />
  {/if}
  {#if problem === 'corrupt' && offersRestore}<Backups
      corrupt={message}
      onclose={() => {
        offersRestore = false;
        retry();
      }}
    />{/if}
{/await}
<Importer {isReady} />
<StatusBar />
<Tooltip />
