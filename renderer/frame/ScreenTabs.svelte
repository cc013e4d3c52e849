<!-- The role's own screens as tabs, and the rest under one menu. One of the rest has a tab while it is showing. -->
<script lang="ts">
  import { SCREENS, type Screen } from '../../electron/runtime/protocol';
  import Menu from '../shared/Menu.svelte';
  import Tabs from '../shared/Tabs.svelte';
  import { session } from '../state/session.svelte';
  import { view } from '../state/view.svelte';
  import { ACTIONS } from './actions';

  const OWN_SCREENS: Record<'dealer' | 'borrower', Screen[]> = {
    dealer: ['today', 'ticket', 'blotter', 'hedge', 'pnl', 'market'],
    borrower: ['today', 'loans', 'ticket', 'implied', 'market'],
  };

  const own = $derived(OWN_SCREENS[session.catalogue.role ?? 'dealer']);
  const tabs = $derived(
    Object.fromEntries([...own, view.screen].map((screen) => [screen, SCREENS[screen].label])) as Record<
      Screen,
      string
    >,
  );
  const others = $derived(
    (Object.keys(SCREENS) as Screen[])
      .filter((screen) => !own.includes(screen))
      .map((screen) => ({ ...ACTIONS[screen], label: SCREENS[screen].label })),
  );
</script>

<nav class="row" aria-label="Screens">
  <Tabs label="Screens" {tabs} bind:value={view.screen} />
  <Menu label="More" items={others} />
</nav>

<style>
  nav {
    gap: 0.1rem;
  }
</style>
