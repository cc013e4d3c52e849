<!-- Which shared desk this is, as whom, and whether its server answers. -->
<script lang="ts">
  import { session } from '../state/session.svelte';
</script>

{#if session.shared}
  {@const { name, address, user, right, trouble } = session.shared}
  <button
    type="button"
    class="plain small"
    data-testid="desk-badge"
    data-tip="Shared desk {address}. Click to change desk."
    onclick={() => (session.dialog = 'connect')}
  >
    <span class="line">
      <strong>{name}</strong>
      <span class={trouble ? 'bad' : 'good'}>{trouble ? '○ Not connected' : '● Connected'}</span>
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
  strong,
  .user {
    max-width: 7rem;
    overflow: hidden;
    text-overflow: ellipsis;
  }
</style>
