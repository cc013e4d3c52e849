<!-- Asks for a proxy's user name and password, which go to the main process's memory alone. -->
<script lang="ts">
  import type { ProxyLogin } from '../../electron/runtime/protocol';
  import Field from '../shared/Field.svelte';

  interface Props {
    proxy: string;
    busy: boolean;
    onlogin: (login: ProxyLogin) => void;
  }

  const { proxy, busy, onlogin }: Props = $props();
  let user = $state('');
  let password = $state('');
  let fields: HTMLElement;
  const ready = $derived(!busy && user.trim() !== '' && password !== '');

  $effect(() => {
    if (!busy) [...fields.querySelectorAll('input')].find(({ value }) => value === '')?.focus();
  });

  function logIn(): void {
    if (!ready) return;
    onlogin({ proxy, user: user.trim(), password });
    password = '';
  }

  /** The dialog's own form would take Enter, and close. */
  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    logIn();
  }
</script>

<p class="warn">The proxy {proxy} wants a user name and password. They are held only until Caplet Desk closes.</p>
<div class="row bottom" role="presentation" bind:this={fields} {onkeydown}>
  <Field label="Proxy user name" bind:value={user} />
  <Field label="Proxy password" type="password" bind:value={password} />
  <button type="button" disabled={!ready} onclick={logIn}>Log in and try again</button>
</div>
