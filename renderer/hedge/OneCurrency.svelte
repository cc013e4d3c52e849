<!-- In the place of a result that cannot be given for all currencies together. It offers each of them. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Empty from '../shared/Empty.svelte';
  import { view } from '../state/view.svelte';

  const { title, currencies, children }: { title: string; currencies: string[]; children: Snippet } = $props();
</script>

<Empty {title}>
  {@render children()}
  <div class="row flow">
    {#each currencies as currency (currency)}
      <button type="button" onclick={() => (view.choices['hedge-currency'] = currency)}>Show {currency}</button>
    {/each}
  </div>
</Empty>
