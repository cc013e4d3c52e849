<!-- A modal form. It stays open, with what was typed, until `submit` succeeds. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { failureOf } from '../client/api';
  import { inDoubtCalls } from '../client/in-doubt.svelte';
  import { toast } from '../state/session.svelte';
  import { permissionError } from '../state/sharing.svelte';
  import Jobs from './Jobs.svelte';
  import Notice from './Notice.svelte';

  interface Props {
    title: string;
    /** The main button's label. */
    action?: string;
    /** Returns what to tell the user, or false to stay open. */
    submit?: () => Promise<string | false | undefined | void>;
    disabled?: boolean;
    /** What the main button needs on a shared desk. */
    right?: 'trade' | 'manage' | undefined;
    width?: number;
    onclose: () => void;
    children: Snippet;
  }

  const { title, action, submit, disabled, right, width = 30, onclose, children }: Props = $props();
  let dialog: HTMLDialogElement;
  let error = $state<string>();
  let busy = $state(false);

  const inDoubtMessage = $derived(busy ? Object.values(inDoubtCalls).at(-1) : undefined);

  $effect(() => dialog.showModal());

  const refusal = $derived(right && permissionError(right));

  let isClosed = false;

  /** The browser's close event comes up to a frame late, when it would undo a key or a paste that had reopened the dialog. */
  function close(): void {
    if (isClosed || !dialog) return;
    isClosed = true;
    dialog.close();
    onclose();
  }

  /** A file picker's cancel event bubbles. */
  function cancel({ target }: Event): void {
    if (target === dialog) close();
  }

  async function run(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (busy || disabled || refusal) return;
    busy = true;
    error = undefined;
    try {
      const done = await submit?.();
      if (done === false) return;
      if (done) toast(done);
      close();
    } catch (failure) {
      error = failureOf(failure).message;
      if (!dialog?.open && failureOf(failure).kind !== 'cancelled') toast(error, true);
    } finally {
      busy = false;
    }
  }
</script>

<dialog bind:this={dialog} class="panel" aria-label={title} style:width="{width}rem" oncancel={cancel} onclose={close}>
  <form class="column" onsubmit={run}>
    <h2>{title}</h2>
    {@render children()}
    <Notice text={error} />
    <Notice kind="warn" text={inDoubtMessage ?? refusal} />
    <div class="row">
      <div class="grow">
        {#if busy}<Jobs />{/if}
      </div>
      <button type="button" onclick={close}>{action && !inDoubtMessage ? 'Cancel' : 'Close'}</button>
      {#if action}<button class="primary" disabled={busy || disabled || Boolean(refusal)}>{action}</button>{/if}
    </div>
  </form>
</dialog>

<style>
  dialog {
    max-width: 94vw;
    max-height: 94vh;
    padding: 1rem;
    border-color: var(--edge);
    color: inherit;
    box-shadow: 0 1rem 3rem #0007;
  }
  form {
    max-height: calc(94vh - 2.2rem);
  }

  form > :global(:not(.scroll, .grow)) {
    flex-shrink: 0;
  }

  form > :global(.scroll) {
    flex-basis: auto;
  }

  dialog::backdrop {
    background: #0008;
  }
</style>
