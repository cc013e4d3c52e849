<!-- Long work under way, with its progress and a way to stop it. -->
<script lang="ts">
  import { bridge } from '../client/api';
  import { session } from '../state/session.svelte';
</script>

{#each Object.entries(session.jobs).filter(([job]) => !job.startsWith('#')) as [job, share] (job)}
  {@const label = job.split('#')[0]}
  <div class="row">
    <span>{label}</span>
    <progress value={share} aria-label={label}></progress>
    <button type="button" onclick={() => bridge.cancel(job)}>Stop</button>
  </div>
{/each}
