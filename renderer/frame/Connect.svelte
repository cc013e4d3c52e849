<!-- Moves every window to a shared desk, or back to this computer's. What is typed here is kept nowhere. -->
<script lang="ts">
  import { call, failureOf, type Failure, type Input } from '../client/api';
  import Dialog from '../shared/Dialog.svelte';
  import Field from '../shared/Field.svelte';
  import Notice from '../shared/Notice.svelte';
  import { saveView } from '../state/view.svelte';

  /** `cause` is why the desk in use would not open. */
  const { cause, onclose }: { cause?: Failure; onclose: () => void } = $props();
  let address = $state('');
  let password = $state('');
  let shared = $state(false);
  let busy = $state(false);
  let failure = $derived(cause);
  let localFailure = $state<string>();
  const isPasswordError = $derived(failure?.problem === 'login' && /password/i.test(failure.message));

  call('whichDesk', null).then(
    (which) => {
      shared = which.shared;
      address ||= which.address;
    },
    (error: unknown) => (failure = failureOf(error)),
  );
  $effect(() => {
    if (isPasswordError) document.querySelector<HTMLElement>('dialog [type=password]')?.focus();
  });

  async function switchDesk(to: Input<'connectDesk'>): Promise<false | undefined> {
    busy = true;
    failure = undefined;
    localFailure = undefined;
    try {
      await saveView();
      await call('connectDesk', to);
      onclose();
      return undefined;
    } catch (error) {
      if (to) failure = failureOf(error);
      else localFailure = failureOf(error).message;
      return false;
    } finally {
      busy = false;
    }
  }
</script>

<Dialog
  title="Connect to a shared desk"
  action={busy ? 'Connecting…' : 'Connect'}
  width={38}
  disabled={busy}
  submit={() => switchDesk({ address, password })}
  {onclose}
>
  <Field
    label="Address"
    placeholder="postgres://user@host:5432/database"
    error={isPasswordError ? undefined : failure?.message}
    bind:value={address}
  />
  <Field
    label="Password"
    type="password"
    placeholder="If the server wants one"
    error={isPasswordError ? failure?.message.replace(/ A command takes .*/, '') : undefined}
    bind:value={password}
  />
  <p class="muted small">
    The address is remembered. The password is not: it is held only until Caplet Desk closes. Every window moves to the
    other desk, and your tickets stay with the desk that they were typed on.
  </p>
  {#if shared}
    <div><button type="button" disabled={busy} onclick={() => switchDesk(null)}>Use this computer’s desk</button></div>
    <Notice text={localFailure} />
  {/if}
</Dialog>
