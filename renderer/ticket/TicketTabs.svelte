<!-- The ticket screen: the tab in front, under a strip of them all once there are two. -->
<script lang="ts">
  import { SvelteMap } from 'svelte/reactivity';
  import Dialog from '../shared/Dialog.svelte';
  import type { Live } from '../state/live.svelte';
  import {
    activateTab,
    closeTab,
    closePrompt,
    discardTab,
    activeTab,
    openTicketTab,
    stepTab,
    withTabs,
  } from '../state/tabs.svelte';
  import { view, type Tab } from '../state/view.svelte';
  import Package from './Package.svelte';
  import PackageLabel from './PackageLabel.svelte';
  import Restructure from './Restructure.svelte';
  import Ticket from './Ticket.svelte';
  import TicketLabel from './TicketLabel.svelte';
  import type { TicketView } from './types';

  /** Each ticket is priced once, by its label, so a tab comes to the front with its price. */
  const prices = new SvelteMap<number, Live<TicketView>>();
  const active = $derived(activeTab());
  const several = $derived(view.tabs.length > 1);

  function press({ key }: KeyboardEvent): void {
    if (key === 'ArrowRight' || key === 'ArrowLeft') withTabs(() => stepTab(key === 'ArrowRight' ? 1 : -1));
    if (key === 'Delete') withTabs(closeTab);
  }

  /** `tab` is passed by value, since the prompt is gone by the time that the command runs. */
  function discard(tab: Tab): Promise<void> {
    withTabs(() => discardTab(tab));
    return Promise.resolve();
  }

  $effect(() => document.getElementById(`ticket-tab-${active.id}`)?.scrollIntoView({ block: 'nearest' }));
</script>

<div class="tabs">
  <div id="ticket-tabs" class="row" class:alone={!several}>
    <div role="tablist" aria-label="Tickets">
      {#each view.tabs as tab (tab.id)}
        <button
          type="button"
          role="tab"
          id="ticket-tab-{tab.id}"
          aria-selected={tab.id === active.id}
          tabindex={tab.id === active.id ? 0 : -1}
          onclick={() => withTabs(() => activateTab(tab))}
          onkeydown={press}
        >
          {#if tab.kind === 'package'}<PackageLabel {tab} />{:else}<TicketLabel {tab} {prices} shown={several} />{/if}
        </button>
      {/each}
    </div>
    {#if several}
      <button
        type="button"
        class="plain"
        aria-label="Open a tab"
        data-tip="Open a tab (Alt+O), or duplicate this one (Alt+U)"
        onclick={() => withTabs(openTicketTab)}
      >
        +
      </button>
      <button
        type="button"
        class="plain"
        aria-label="Close the tab"
        data-tip="Close the tab in front (Alt+W)"
        onclick={() => withTabs(closeTab)}
      >
        ✕
      </button>
    {/if}
  </div>
  <div id="front-tab" class="column grow" role="tabpanel" aria-label="Ticket in front" tabindex="-1">
    {#each [active] as tab (tab.id)}
      {@const ticket = prices.get(tab.id)}
      {#if tab.kind === 'package'}<Package id={tab.id} />{:else if view.amending?.restructure}<Restructure
          id={view.amending.id}
          version={view.amending.version}
          bind:form={view.amending.restructure}
        />{:else if ticket}<Ticket {ticket} />{/if}
    {/each}
  </div>
</div>

{#if closePrompt.pending}
  {@const { tab, loses } = closePrompt.pending}
  <Dialog
    title="Close the tab?"
    action="Discard"
    submit={() => discard(tab)}
    onclose={() => {
      closePrompt.pending = undefined;
      if (document.activeElement === document.body) document.getElementById('front-tab')?.focus();
    }}
  >
    <p>It holds {loses}. Cancel keeps your work there.</p>
  </Dialog>
{/if}

<style>
  .tabs {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  #ticket-tabs {
    gap: 0.1rem;
    padding: 0 0.6rem;
    border-bottom: 1px solid var(--line);
  }
  .plain {
    flex: none;
    width: 2rem;
    text-align: center;
  }
  .alone {
    display: none;
  }
  #front-tab {
    outline: none;
  }
  [role='tablist'] {
    display: flex;
    overflow-x: auto;
    scrollbar-width: thin;
  }
  [role='tab'] {
    display: grid;
    flex: 0 1 auto;
    min-width: 7.5rem;
    max-width: 19rem;
    height: auto;
    padding: 0.15rem 0.6rem;
    border: 0;
    border-right: 1px solid var(--line);
    border-bottom: 2px solid transparent;
    border-radius: 0;
    outline-offset: -2px;
    background: none;
    color: var(--muted);
    font-size: 0.85rem;
    line-height: 1.25;
    text-align: left;
  }
  [role='tab'] > :global(*) {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  [aria-selected='true'] {
    border-bottom-color: var(--accent);
    background: var(--panel);
    color: var(--text);
  }
</style>
