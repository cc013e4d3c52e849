<!-- Whether the mapping in use is a remembered one, or will be. -->
<script lang="ts">
  import { call } from '../client/api';
  import { runAction } from '../state/session.svelte';
  import type { TableView } from './mapping';
  import type { ReadingChoices } from './reading-choices.svelte';

  const { table, choices }: { table: TableView; choices: ReadingChoices } = $props();

  const forget = (id: string): Promise<void> =>
    runAction(async () => {
      await call('forgetMapping', { id });
      choices.detectIn(undefined);
      return 'The mapping is forgotten.';
    });
</script>

{#if table.rememberedId && !choices.mapping}
  {@const id = table.rememberedId}
  <div class="row notice good">
    <span class="grow">Read by your remembered mapping.</span>
    <button type="button" onclick={() => forget(id)}>Forget it</button>
  </div>
{:else if choices.canRemember(table)}
  <label class="row">
    <input
      type="checkbox"
      checked={choices.remember}
      onchange={({ currentTarget }) => choices.setRemember(currentTarget.checked)}
    />
    Remember for these headings
  </label>
{:else if choices.isChanged && table.mapping?.headerRow === null}
  <p class="small muted">A table with no header row is not remembered.</p>
{/if}
