<script lang="ts">
  import { capitalise } from '../locale/format';

  const { text, kind = 'bad' }: { text: string | null | undefined; kind?: 'bad' | 'warn' | 'good' } = $props();
</script>

{#if text}<p class="notice {kind}" role={kind === 'bad' ? 'alert' : 'status'}>{capitalise(text)}</p>{/if}
