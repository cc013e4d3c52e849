<!-- On every screen, for as long as the Excel link cannot be written. -->
<script lang="ts">
  import { timeOrDate } from '../locale/format';
  import { live } from '../state/live.svelte';
  import { session } from '../state/session.svelte';

  const link = live('excelLink', () => (session.stamps.excelLink ? null : undefined), ['excelLink']);
</script>

{#if link.value?.error}
  {@const { name, writtenAt, error } = link.value}
  <div class="row notice bad" role="alert">
    <span class="grow">
      <strong>{name} is out of date{writtenAt ? `, and was last written ${timeOrDate(writtenAt)}` : ''}.</strong>
      The desk keeps trying. {error}
    </span>
    <button type="button" onclick={() => (session.dialog = 'excel-link')}>Excel link…</button>
  </div>
{/if}
