<!-- Ctrl+Z on any screen. It asks first if the change was made elsewhere, or the user has since turned to other work. -->
<script lang="ts">
  import Dialog from '../shared/Dialog.svelte';
  import { dateTime, capitalise } from '../locale/format';
  import { keyName } from '../shared/keys';
  import { marketConfirmation } from '../state/market-confirm.svelte';
  import { recordTyping, onUndoKey, applyHistoryStep, undoPrompt } from '../state/market-undo.svelte';
  import { session } from '../state/session.svelte';
  import ConfirmChange from './ConfirmChange.svelte';

  const isPublication = (label: string): boolean =>
    Boolean(session.shared) && /^(Market published by |Published market$)/.test(label);
</script>

<svelte:window onkeydown={(event) => onUndoKey(event, keyName(event))} oninput={recordTyping} />

{#if undoPrompt.pending}
  {@const { direction, step } = undoPrompt.pending}
  <Dialog
    title="{capitalise(direction)} this change to the market?"
    action={capitalise(direction)}
    submit={() => applyHistoryStep(direction, step)}
    onclose={() => (undoPrompt.pending = undefined)}
  >
    <p><strong>{step.label}</strong></p>
    <p class="muted">
      {#if isPublication(step.label)}
        Your market moved to it on {dateTime(step.at)}. This changes your market alone: the desk’s stays as published.
        {#if direction === 'undo'}You stop following it until you take it again.{/if}
      {:else}
        {step.user}, {dateTime(step.at)}.{step.elsewhere ? ' It was not made in this window since it opened.' : ''}
      {/if}
    </p>
  </Dialog>
{/if}
{#if marketConfirmation.pending}{#key marketConfirmation.pending}<ConfirmChange
      {...marketConfirmation.pending}
    />{/key}{/if}
