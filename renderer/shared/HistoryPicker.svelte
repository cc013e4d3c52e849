<!-- The one choice of history, shared by every screen that needs one. -->
<script lang="ts" module>
  import { live } from '../state/live.svelte';
  import { persistedChoice } from '../state/view.svelte';

  export interface ChosenHistory {
    options: [string, string][];
    /** Why the histories could not be listed. */
    readonly error: string | undefined;
    value: string;
    readonly id: number | undefined;
  }

  /** Call while a component is being set up. */
  export function chosenHistory(): ChosenHistory {
    const histories = live('histories', () => null, ['library']);
    const selected = persistedChoice('history', () => histories.value?.map(({ id }) => String(id)) ?? []);
    return {
      get options() {
        return histories.value?.map(({ id, name }): [string, string] => [String(id), name]) ?? [];
      },
      get error() {
        return histories.error?.message;
      },
      get value() {
        return selected.value;
      },
      set value(id) {
        selected.value = id;
      },
      get id() {
        return histories.value && Number(selected.value);
      },
    };
  }
</script>

<script lang="ts">
  import { session } from '../state/session.svelte';
  import Field from './Field.svelte';

  const { history }: { history: ChosenHistory } = $props();
</script>

<Field label="History" options={history.options} bind:value={() => history.value, (id) => (history.value = id ?? '')} />
{#if history.id === 0}
  <button
    type="button"
    class="warn"
    data-tip="This history is made up. Import your own: a date column, and a column of rates for each tenor."
    onclick={() => (session.importing = { options: { as: 'history' } })}
  >
    Import a real one…
  </button>
{/if}
