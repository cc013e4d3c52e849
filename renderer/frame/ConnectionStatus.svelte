<!-- Under the header: a shared desk's lost connection, and a save whose reply was lost. -->
<script lang="ts">
  import { call } from '../client/api';
  import { inDoubtCalls } from '../client/in-doubt.svelte';
  import { dateTime } from '../locale/format';
  import { runAction, session } from '../state/session.svelte';

  const { outage, inDoubtCommit } = $derived(session.shared ?? { outage: null, inDoubtCommit: null });
  const inDoubtMessage = $derived(Object.values(inDoubtCalls).at(-1));
  const OUTCOMES = {
    unknown: 'may or may not have gone through. Caplet Desk will find out when the server is back.',
    saved: 'did go through, though its reply was lost. Do not enter it again.',
    unsaved: 'did not go through. Save it again if you still want it.',
  };
</script>

{#if outage}
  <div class="row notice bad" role="alert" data-testid="connection">
    <span class="grow" data-tip={outage.message}>
      <strong>Not connected since {dateTime(outage.since)}.</strong>
      {outage.problem === 'offline' ? 'Trying again.' : outage.message}
      Blotters, risk and limits are as they stood then, and nothing can be booked. You can still price, and change your own
      market.
    </span>
    {#if outage.problem === 'login'}
      <button type="button" onclick={() => (session.dialog = 'connect')}>Log in…</button>
    {/if}
  </div>
{/if}
{#if inDoubtCommit && inDoubtCommit.outcome !== 'sent'}
  <div class="row notice warn" role="alert" data-testid="doubt">
    <span class="grow">
      Your save of {inDoubtCommit.what}, {dateTime(inDoubtCommit.at)}, {OUTCOMES[inDoubtCommit.outcome]}
    </span>
    {#if inDoubtCommit.outcome !== 'unknown'}
      <button type="button" onclick={() => runAction(async () => void (await call('dismissInDoubtCommit', null)))}>
        Understood
      </button>
    {/if}
  </div>
{:else if inDoubtMessage}
  <div class="notice warn" role="alert" data-testid="doubt">
    {inDoubtMessage} The outcome of your last action is not yet known, so do not repeat it.
  </div>
{/if}

<style>
  div {
    flex: none;
    border-radius: 0;
  }
</style>
