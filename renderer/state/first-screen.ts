/** Which screen a window starts on. */
import { NEW_TICKET } from '../../electron/runtime/protocol';
import { query } from '../client/api';
import { ownWindowFor } from './own-window';
import { session } from './session.svelte';
import { serialiseForm, view } from './view.svelte';

/** Session storage outlives a reload, and not the window. */
const OPEN_DESK = 'open desk';

/** Whether the screen that was left holds something typed and not saved. */
function wasLeftMidEdit(): boolean {
  if (view.screen === 'loans') return Object.keys(view.loanDrafts).length > 0;
  const saved = view.kept || serialiseForm({ ...NEW_TICKET, side: view.form.side });
  return view.screen === 'ticket' && (view.amending !== null || serialiseForm(view.form) !== saved);
}

/** A desk with deals opens on Today. A reload, a screen's own window and unsaved typing keep their screen. */
export async function chooseFirstScreen(): Promise<void> {
  const { desk } = session.catalogue;
  const isReload = sessionStorage.getItem(OPEN_DESK) === desk;
  sessionStorage.setItem(OPEN_DESK, desk);
  if (isReload || ownWindowFor || wasLeftMidEdit()) return;
  // While its server is away, a shared desk can still price on the ticket.
  const holdsDeals = !session.shared?.outage && (await query('holdsDeals', null).catch(() => false));
  if (holdsDeals) view.screen = 'today';
  else if (view.screen === 'today') view.screen = 'ticket';
}
