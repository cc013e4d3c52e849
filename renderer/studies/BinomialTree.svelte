<script lang="ts">
  import { fixed, percent } from '../locale/format';
  import type { StudyView } from './units';

  const { tree }: { tree: NonNullable<StudyView['tree']> } = $props();
  const NODE_POSITIONS = [
    ['now', 2, 62],
    ['up', 178, 2],
    ['down', 178, 122],
  ] as const;
</script>

<div class="column">
  <h2 class="caption">One step, for the floor</h2>
  <svg
    class="grow"
    viewBox="0 0 310 190"
    role="img"
    aria-label="A tree with the rate, the contract and the floor, today and in each state"
  >
    <path d="M132 95 178 35M132 95 178 155" />
    {#each NODE_POSITIONS as [name, x, y] (name)}
      <g transform="translate({x} {y})">
        <rect width="130" height="66" rx="5" />
        <text x="9" y="19" class="rate">Rate {percent(tree[name].rate, 2)}</text>
        <text x="9" y="38">Contract {fixed(tree[name].contract, 3)}</text>
        <text x="9" y="56">Floor {fixed(tree[name].option, 3)}</text>
      </g>
    {/each}
  </svg>
</div>

<style>
  path,
  rect {
    stroke: var(--edge);
    fill: var(--raised);
  }
  text {
    fill: var(--text);
    font-size: 12px;
  }
  .rate {
    fill: var(--accent);
    font-weight: 600;
  }
</style>
