<!-- Which shared desk this is, as whom, and whether its server answers. -->
<script lang="ts">
  import { session } from '../state/session.svelte';
</script>

{#if session.shared}
  {@const { name, address, user, right, outage } = session.shared}
  {@const connectionStatus = outage ? 'Not connected' : 'Connected'}
  <button
    type="button"
    class="plain small"
    data-testid="desk-badge"
    data-tip="{connectionStatus} to the shared desk {address}. Click to change desk."
    onclick={() => (session.dialog = 'connect')}
  >
    <span class="line">
      <span class={outage ? 'bad' : 'good'} aria-hidden="true">{outage ? '✕' : '●'}</span>
      <strong class:bad={outage}>{name}</strong>
      <span class="unseen">{connectionStatus}</span>
    </span>
    <span class="line muted">
      <span class="user">{user}</span>
      {#if right}<span>· {right}</span>{/if}
    </span>
  </button>
{/if}

<style>
  button {
    line-height: 1.15;
  }
  .line {
    display: flex;
    gap: 0.3rem;
  }
  .user {
    max-width: 5rem;
  }
  strong {
    max-width: 8rem;
  }
  strong,
  .user {
    overflow: hidden;
    text-overflow: ellipsis;
  }
</style>
