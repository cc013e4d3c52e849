<script lang="ts" generics="T extends string">
  interface Props {
    label: string;
    tabs: Readonly<Record<T, string>>;
    value: T;
  }

  let { label, tabs, value = $bindable() }: Props = $props();
  const names = $derived(Object.keys(tabs) as T[]);

  function step(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const move = { ArrowRight: 1, ArrowLeft: names.length - 1 }[event.key];
    if (move === undefined) return;
    const next = (names.indexOf(value) + move) % names.length;
    value = names[next];
    (event.currentTarget.parentElement?.children[next] as HTMLElement).focus();
  }
</script>

<div role="tablist" aria-label={label}>
  {#each names as name (name)}
    <button
      type="button"
      role="tab"
      aria-selected={name === value}
      tabindex={name === value ? 0 : -1}
      onclick={() => (value = name)}
      onkeydown={step}
    >
      {tabs[name]}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    gap: 0.1rem;
  }
  button {
    padding: 0 0.65rem;
    border: 0;
    border-bottom: 2px solid transparent;
    border-radius: 0;
    background: none;
    color: var(--muted);
    font-weight: 500;
  }
  button[aria-selected='true'] {
    border-color: var(--accent);
    color: var(--text);
  }
</style>
