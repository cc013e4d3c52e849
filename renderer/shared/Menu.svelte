<!-- A button that opens a list of commands. -->
<script lang="ts">
  import { tick } from 'svelte';
  import { withLocalKeys } from './keys';

  interface Props {
    label: string;
    items: { label: string; keys?: string; run(): void }[];
  }

  const { label, items }: Props = $props();
  let root: HTMLElement;
  let button: HTMLButtonElement;
  let isOpen = $state(false);

  const itemButtons = (): HTMLElement[] => [...root.querySelectorAll<HTMLElement>('[role="menuitem"]')];

  async function open(): Promise<void> {
    isOpen = true;
    await tick();
    itemButtons().at(0)?.focus();
  }

  function close(): void {
    button.focus();
    isOpen = false;
  }

  function press(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: items.length - 1 }[event.key];
    if (event.key === 'Escape') close();
    if (step === undefined) return;
    event.preventDefault();
    const buttons = itemButtons();
    if (isOpen) buttons[(buttons.indexOf(event.target as HTMLElement) + step) % buttons.length].focus();
    else void open();
  }

  function leave({ relatedTarget }: FocusEvent): void {
    if (!root.contains(relatedTarget as Node | null)) isOpen = false;
  }
</script>

<div class="menu" bind:this={root} onfocusout={leave}>
  <button
    type="button"
    bind:this={button}
    aria-haspopup="menu"
    aria-expanded={isOpen}
    onclick={() => (isOpen ? close() : open())}
    onkeydown={press}
  >
    {label}
    <span aria-hidden="true">▾</span>
  </button>
  {#if isOpen}
    <div class="panel" role="menu" aria-label={label}>
      {#each items as item (item.label)}
        <button
          type="button"
          class="row"
          role="menuitem"
          tabindex="-1"
          aria-label={item.label}
          onkeydown={press}
          onclick={() => {
            close();
            item.run();
          }}
        >
          <span class="grow">{item.label}</span>{#if item.keys}<kbd>{withLocalKeys(item.keys)}</kbd>{/if}
        </button>
      {/each}
    </div>
  {/if}
</div>

<style>
  .menu {
    position: relative;
  }
  button {
    padding: 0 0.65rem;
    border: 0;
    background: none;
  }
  .menu > button {
    padding-bottom: 2px;
    color: var(--muted);
    font-weight: 500;
  }
  [role='menu'] {
    position: absolute;
    z-index: 15;
    top: calc(100% + 0.3rem);
    padding: 0.25rem;
    border-color: var(--edge);
    box-shadow: 0 0.6rem 2rem #0007;
  }
  [role='menuitem'] {
    width: 100%;
    gap: 1.5rem;
    text-align: left;
  }
  [role='menuitem']:is(:hover, :focus) {
    background: color-mix(in srgb, var(--accent) 14%, transparent);
  }
</style>
