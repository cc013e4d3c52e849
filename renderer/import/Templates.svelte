<!-- A small table of each kind, to download and fill in. -->
<script lang="ts">
  import { call } from '../client/api';
  import { saveAs } from '../state/saving';
  import type { Mapping } from './mapping';
  import { KINDS, LOAN_TABLES } from './options';

  const templates = Object.entries({ ...KINDS, ...LOAN_TABLES }).filter(([kind]) => kind !== 'market') as [
    Mapping['as'],
    string,
  ][];
</script>

<p>Or start from a template:</p>
<div class="row flow" role="group" aria-label="Templates">
  {#each templates as [kind, label] (kind)}
    <button type="button" onclick={() => saveAs(() => call('tableTemplate', { kind }))}>{label}</button>
  {/each}
</div>

<style>
  div {
    justify-content: center;
  }
</style>
