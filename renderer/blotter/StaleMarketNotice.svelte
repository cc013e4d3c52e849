<!-- Warns that a change takes the date of a stale market. -->
<script lang="ts">
  import { live } from '../state/live.svelte';
  import { date } from '../locale/format';
  import Notice from '../shared/Notice.svelte';

  const { what }: { what: string } = $props();
  const status = live('marketStatus', () => null, ['market']);
</script>

{#if status.value?.stale}
  <Notice
    kind="warn"
    text="{what} belongs to {date(status.value.asOf)}, the date of the market in use, and not to today."
  />
{/if}
