<!-- Dealer, or borrower and adviser: asked above the ticket and the loans until it is answered, and in a dialog after that. -->
<script lang="ts">
  import { call, type Input } from '../client/api';
  import Dialog from '../shared/Dialog.svelte';
  import { live } from '../state/live.svelte';
  import { runAction, session } from '../state/session.svelte';
  import { defaultSide, view } from '../state/view.svelte';

  type Role = Input<'chooseRole'>['role'];
  const ROLES: { role: Role; label: string; means: string }[] = [
    { role: 'dealer', label: 'Dealer', means: 'We make the price: we sell at the offer and buy at the bid.' },
    {
      role: 'borrower',
      label: 'Borrower or adviser',
      means: 'We take a bank’s price: we buy at its offer and sell at its bid.',
    },
  ];

  // Another window may answer.
  const stored = live('role', () => null, ['market']);
  $effect(() => {
    if (stored.value !== undefined) session.catalogue.role = stored.value;
  });
  let picked = $derived<Role>(session.catalogue.role ?? 'dealer');

  async function choose(role: Role): Promise<string | undefined> {
    const before = defaultSide();
    await call('chooseRole', { role });
    session.catalogue.role = role;
    // The same deal, seen from the other side. A stored deal or quote keeps the side that it has.
    if (view.form.side === before && !view.amending && !view.form.requoteOf && !view.form.example)
      view.form.side = defaultSide();
    return `${ROLES.find((each) => each.role === role)?.means} To change it, press Ctrl+K and type “whose side”.`;
  }
</script>

{#if session.catalogue.role === null && (view.screen === 'ticket' || view.screen === 'loans')}
  <aside class="row small" aria-label="Whose side are we on?">
    <span>Whose side are we on?</span>
    {#each ROLES as { role, label, means } (role)}
      <button type="button" data-tip={means} onclick={() => runAction(() => choose(role))}>{label}</button>
    {/each}
  </aside>
{/if}
{#if session.dialog === 'role'}
  <Dialog
    title="Whose side are we on?"
    action="Save"
    submit={() => choose(picked)}
    onclose={() => (session.dialog = undefined)}
  >
    {#each ROLES as { role, label, means } (role)}
      <label>
        <input type="radio" name="role" value={role} bind:group={picked} />
        {label}<span class="muted small">{means}</span>
      </label>
    {/each}
    <p class="muted small">
      It holds for {session.shared ? 'you alone, on this computer' : 'everyone who uses this database'}. Deals and saved
      quotes keep their figures.
    </p>
  </Dialog>
{/if}

<style>
  aside {
    justify-content: end;
    padding: 0.2rem 0.7rem;
    border-bottom: 1px solid var(--line);
    white-space: nowrap;
  }
  label {
    display: grid;
    grid-template-columns: auto 1fr;
    align-items: center;
    column-gap: 0.5rem;
  }
  input {
    width: 1rem;
    height: 1rem;
    min-height: 0;
    margin: 0;
  }
  label span {
    grid-column: 2;
  }
</style>
