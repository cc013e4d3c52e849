<!-- Asks about a change to the market that a check has warned of. -->
<script lang="ts">
  import Dialog from '../shared/Dialog.svelte';
  import ConfirmWarnings from '../shared/ConfirmWarnings.svelte';

  const { warnings, answer }: { warnings: readonly string[]; answer: (agreed: boolean) => void } = $props();
  let confirmed = $state<string[]>([]);
  let agreed = false;

  function agree(): Promise<void> {
    agreed = true;
    return Promise.resolve();
  }
</script>

<Dialog
  title="Confirm this change to the market"
  action="Change the market"
  width={40}
  disabled={warnings.some((warning) => !confirmed.includes(warning))}
  submit={agree}
  onclose={() => answer(agreed)}
>
  <ConfirmWarnings {warnings} bind:confirmed />
</Dialog>
