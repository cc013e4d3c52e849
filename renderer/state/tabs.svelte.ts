/** The ticket screen's tabs. There is always a ticket among them. */
import { tick } from 'svelte';
import { NO_HISTORY } from '../../electron/runtime/protocol';
import { enqueueCommand } from './commands';
import { toast } from './session.svelte';
import {
  currentTicketTab,
  ticketDefaults,
  hasUnsavedWork,
  openTicket,
  quoteOnTicket,
  ticketIdle,
  serialiseForm,
  view,
  type Form,
  type PackageTab,
  type Tab,
  type Ticket,
  type TicketTab,
} from './view.svelte';

const MAX_TABS = 20;

export const ticketIn = (tab: TicketTab): Ticket => tab.parked ?? view;
const isTicket = (tab: Tab): tab is TicketTab => 'parked' in tab;
const activeIndex = (): number =>
  Math.max(
    0,
    view.tabs.findIndex(({ id }) => id === view.tab),
  );
export const activeTab = (): Tab => view.tabs[activeIndex()];

/** Parks the current ticket in its tab, and puts this one's in `view`. */
function makeCurrent(tab: TicketTab): void {
  if (!tab.parked) return;
  const { form, amending, kept, keptAs, dealers, dealersFor } = view;
  const last = currentTicketTab();
  if (last) last.parked = { form, amending, kept, keptAs, dealers, dealersFor };
  Object.assign(view, tab.parked);
  tab.parked = null;
}

export function activateTab(tab: Tab): void {
  if (isTicket(tab)) makeCurrent(tab);
  view.tab = tab.id;
  view.screen = 'ticket';
}

/** Opens a tab in front: at the end, unless given an index. */
function addTab(withId: (id: number) => Tab, index = view.tabs.length): void {
  if (view.tabs.length >= MAX_TABS) return toast(`At most ${MAX_TABS} tabs can be open. Close one first.`, true);
  view.tabs.splice(index, 0, withId(Math.max(...view.tabs.map(({ id }) => id)) + 1));
  activateTab(view.tabs[index]);
}

/** The banks keep their names from ticket to ticket. */
const ticketFor = (form: Form, kept = serialiseForm(form)): Ticket => ({
  form,
  amending: null,
  kept,
  keptAs: null,
  dealers: view.dealers.map(({ name }) => ({ name, premium: '' })),
  dealersFor: '',
});

export const openTicketTab = (form: Form = ticketDefaults()): void =>
  addTab((id) => ({ id, kind: 'ticket', parked: ticketFor(form) }));

export const reopenPackage = (saved: Omit<PackageTab, 'id' | 'kind'>): void =>
  addTab((id) => ({ ...saved, id, kind: 'package' }));

export function openPackageTab(): void {
  const { normalSpread, blackSpread } = ticketDefaults();
  addTab((id) => ({ id, kind: 'package', legs: [], shared: { normalSpread, blackSpread }, quotedAs: null }));
}

/** A copy is a new deal: it has no history, it corrects nothing, and booking it trades no quote. */
export function duplicateTab(): void {
  const active = activeTab();
  if (active.kind === 'package')
    return addTab((id) => ({ ...$state.snapshot(active), id, quotedAs: null }), activeIndex() + 1);
  const { form, kept } = ticketIn(active);
  addTab(
    (id) => ({ id, kind: 'ticket', parked: ticketFor({ ...form, ...NO_HISTORY, requoteOf: '' }, kept) }),
    activeIndex() + 1,
  );
}

/** Opens a quote or deal where it already is. Among several tabs it otherwise gets its own, and replaces none. */
export function openStored(form: Form, amending: Ticket['amending'] = null): void {
  const holds = (ticket: Ticket): boolean =>
    amending
      ? ticket.amending?.id === amending.id
      : Boolean(form.requoteOf) && quoteOnTicket(ticket) === form.requoteOf;
  const existing = view.tabs.filter(isTicket).find((tab) => holds(ticketIn(tab)));
  if (existing) activateTab(existing);
  if (existing || view.tabs.length === 1) openTicket(form, amending);
  else addTab((id) => ({ id, kind: 'ticket', parked: { ...ticketFor(form), amending } }));
  void tick().then(() => document.getElementById('front-tab')?.focus());
}

export const stepTab = (step: 1 | -1): void =>
  activateTab(view.tabs[(activeIndex() + step + view.tabs.length) % view.tabs.length]);

/** What closing a tab would lose that a line of shorthand would not bring back, in words. */
function describeUnsavedWork(tab: Tab): string | undefined {
  if (tab.kind === 'package')
    return tab.legs.length > 1 && !tab.quotedAs ? 'a package that has not been saved' : undefined;
  const ticket = ticketIn(tab);
  if (hasUnsavedWork(ticket))
    return ticket.amending
      ? `a ${ticket.amending.restructure ? 'restructure' : 'correction'} of ${ticket.amending.id} that has not been saved`
      : 'figures by period that have not been saved in a quote or a deal';
  const typed = ticket.dealers.some(({ premium }) => premium !== '' && premium !== ticket.form.premium);
  return typed ? 'banks’ premiums, which are kept nowhere else' : undefined;
}

/** The tab that will close if the user agrees. */
export const closePrompt = $state<{ pending?: { tab: Tab; loses: string } | undefined }>({});

/** The only ticket stays, and starts again. */
export function discardTab(tab: Tab): void {
  const other = view.tabs.filter(isTicket).find(({ id }) => id !== tab.id);
  if (!other) {
    if (isTicket(tab)) return void Object.assign(view, ticketFor(ticketDefaults()));
  } else if (tab.id === currentTicketTab()?.id) makeCurrent(other);
  const index = view.tabs.findIndex(({ id }) => id === tab.id);
  view.tabs.splice(index, 1);
  activateTab(view.tabs.find(({ id }) => id === view.tab) ?? view.tabs[Math.min(index, view.tabs.length - 1)]);
}

/** From another screen it only shows the tab, so that nothing is closed unseen. */
export function closeTab(tab: Tab = activeTab()): void {
  const loses = describeUnsavedWork(tab);
  if (view.screen !== 'ticket') view.screen = 'ticket';
  else if (loses) closePrompt.pending = { tab, loses };
  else discardTab(tab);
}

/** Changes the tabs once the current ticket's work is done. The focus stays in the field of the same name. */
export function withTabs(change: () => void): void {
  // A cell that is being edited is kept on leaving it, and must be kept in its own ticket.
  document.querySelector<HTMLElement>('td input:focus')?.blur();
  enqueueCommand(async () => {
    await ticketIdle();
    const from = document.activeElement;
    const field = from instanceof HTMLInputElement ? from.labels?.[0]?.textContent : undefined;
    change();
    await tick();
    if (closePrompt.pending) return;
    const panel = document.getElementById('front-tab');
    const same = [...(panel?.querySelectorAll('label') ?? [])].find(({ textContent }) => textContent === field);
    const onStrip = from?.closest('#ticket-tabs') && view.tabs.length > 1;
    (onStrip
      ? document.getElementById(`ticket-tab-${view.tab}`)
      : (same?.control ?? panel?.querySelector<HTMLElement>('#leg-line input') ?? panel)
    )?.focus();
  });
}
