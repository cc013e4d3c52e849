<!-- Messages and progress have a line of their own under the screen, so that they cover no figure. -->
<script lang="ts">
  import { capitalise, pluralise, timeOrDate } from '../locale/format';
  import Dialog from '../shared/Dialog.svelte';
  import Jobs from '../shared/Jobs.svelte';
  import Scroll from '../shared/Scroll.svelte';
  import { dismiss, session, type Toast } from '../state/session.svelte';

  const SUCCESS_MS = 4500;
  const ERROR_MS = 20_000;
  const HOVER_POLL_MS = 1000;

  let showsLog = $state(false);
  /** The errors that timed out since the log was last opened. */
  let missedErrors = $state(0);

  const expire =
    ({ id, bad }: Toast) =>
    (element: HTMLElement): (() => void) => {
      let timer = setTimeout(leave, bad ? ERROR_MS : SUCCESS_MS);
      function leave(): void {
        if (element.matches(':hover, :focus-within')) timer = setTimeout(leave, HOVER_POLL_MS);
        else {
          if (bad) missedErrors++;
          dismiss(id);
        }
      }
      return () => clearTimeout(timer);
    };

  function openLog(): void {
    showsLog = true;
    missedErrors = 0;
  }
</script>

<footer class="row">
  <aside class="row flow grow" aria-label="Messages" aria-live="polite">
    {#each session.toasts as shown (shown.id)}
      <div class="row toast {shown.bad ? 'bad' : 'good'}" role={shown.bad ? 'alert' : 'status'} {@attach expire(shown)}>
        <span>{capitalise(shown.text)}</span>
        <button type="button" class="plain" aria-label="Dismiss" onclick={() => dismiss(shown.id)}>✕</button>
      </div>
    {/each}
    <div class="row jobs muted small"><Jobs /></div>
  </aside>
  <button type="button" class="plain small {missedErrors > 0 ? 'bad' : 'muted'}" onclick={openLog}>
    Recent messages{missedErrors > 0 ? ` (${pluralise(missedErrors, 'error')})` : ''}
  </button>
</footer>

{#if showsLog}
  <Dialog title="Recent messages" width={54} onclose={() => (showsLog = false)}>
    <Scroll label="Log">
      {#each session.messageLog as { id, at, text, bad } (id)}
        <p class="entry">
          <span class="muted">{timeOrDate(new Date(at).toISOString())}</span>
          <span class:bad>{bad ? 'Error: ' : ''}{capitalise(text)}</span>
        </p>
      {:else}
        <p class="muted">There have been none since this window was opened.</p>
      {/each}
    </Scroll>
  </Dialog>
{/if}

<style>
  footer {
    flex: none;
    align-items: end;
    gap: 1rem;
    margin-top: auto;
    padding-right: 0.7rem;
    border-top: 1px solid var(--line);
    background: var(--panel);
    line-height: 1.6rem;
  }
  aside {
    gap: 1px;
  }
  .toast {
    gap: 0.7rem;
    padding: 0.15rem 0.7rem;
    border-left: 3px solid;
    background: color-mix(in srgb, currentcolor 16%, transparent);
    line-height: 1.3rem;
    overflow-wrap: anywhere;
  }
  .toast span {
    color: var(--text);
  }
  .jobs {
    gap: 1rem;
    margin-left: auto;
  }
  .jobs :global(button) {
    height: 1.35rem;
    line-height: 1;
  }
  .entry {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 0.8rem;
    padding: 0.3rem 0;
    border-bottom: 1px solid var(--line);
    overflow-wrap: anywhere;
  }
</style>
